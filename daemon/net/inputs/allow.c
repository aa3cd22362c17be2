#include "net/inputs/allow.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool parse_network(struct allowed *entry, const char *text)
{
    char host[INET6_ADDRSTRLEN];
    size_t length = strcspn(text, "/");
    if (length >= sizeof host)
        return false;
    snprintf(host, sizeof host, "%.*s", (int)length, text);
    union address address = {.any.sa_family = strchr(host, ':') ? AF_INET6 : AF_INET};
    bool is_v4 = address.any.sa_family == AF_INET;
    if (inet_pton(address.any.sa_family, host,
                  is_v4 ? (void *)&address.v4.sin_addr : (void *)&address.v6.sin6_addr) != 1)
        return false;
    *entry = (struct allowed){address_host(&address), 128};
    if (!text[length])
        return true;
    const char *digits = text + length + 1;
    char *end;
    long bits = strtol(digits, &end, 10);
    if (!isdigit((unsigned char)*digits) || *end || bits > (is_v4 ? 32 : 128))
        return false;
    entry->bits = (int)bits + (is_v4 ? 96 : 0);
    return true;
}

static int read_entry(struct allow_list *list, const cJSON *json, struct error *error)
{
    if (!cJSON_IsString(json) || !parse_network(&list->entries[list->count++], json->valuestring))
        return error_at(error, json,
                        "%s is not allowed; give an IP address or a network, such as \"192.168.1.7\" or "
                        "\"192.168.1.0/24\"",
                        json_brief(json).text);
    return 0;
}

int allow_list_read(struct allow_list *list, const cJSON *json, struct error *error)
{
    list->count = 0;
    if (!cJSON_IsArray(json))
        return json ? read_entry(list, json, error) : 0;
    int count = cJSON_GetArraySize(json);
    if (count < 1 || count > ALLOW_MAX)
        return error_at(error, json,
                        "%d addresses are not allowed; give 1 to %d, or leave it out for anybody", count,
                        ALLOW_MAX);
    int index = 0;
    for (const cJSON *item = json->child; item; item = item->next, index++) {
        int status = read_entry(list, item, error);
        if (status < 0)
            return error_within(error, status, "[%d]", index);
    }
    return 0;
}

static bool covers(const struct allowed *entry, const uint8_t *ip)
{
    const uint8_t *network = entry->network.s6_addr;
    size_t whole = (size_t)entry->bits / 8;
    int rest = entry->bits % 8;
    return memcmp(network, ip, whole) == 0 && (!rest || (network[whole] ^ ip[whole]) >> (8 - rest) == 0);
}

bool allow_list_has(const struct allow_list *list, const union address *address)
{
    struct in6_addr ip = address_host(address);
    for (size_t i = 0; i < list->count; i++) {
        if (covers(&list->entries[i], ip.s6_addr))
            return true;
    }
    return list->count == 0;
}
