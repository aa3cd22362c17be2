#include "config/site_list.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SITES_MAX = 64 };

/* Lowers its case and takes off the root's dot. */
static bool tidy_host(char *host)
{
    size_t length = strlen(host);
    if (length && host[length - 1] == '.')
        host[--length] = '\0';
    for (size_t i = 0; i < length; i++) {
        host[i] = (char)tolower((unsigned char)host[i]);
        bool is_wildcard = i == 0 && host[0] == '*' && (length == 1 || host[1] == '.');
        if (!isalnum((unsigned char)host[i]) && !strchr("-._:%", host[i]) && !is_wildcard)
            return false;
    }
    return length > 0;
}

bool site_parse(struct site *site, enum site_kind kind, const char *text)
{
    *site = (struct site){0};
    if (kind == SITE_ORIGIN) {
        const char *mark = strstr(text, "://");
        if (!mark || mark == text || (size_t)(mark - text) >= sizeof site->scheme)
            return false;
        for (size_t i = 0; text + i < mark; i++)
            site->scheme[i] = (char)tolower((unsigned char)text[i]);
        text = mark + strlen("://");
    }
    /* An origin that was copied from an address bar ends in a slash. */
    size_t length = strlen(text);
    length -= kind == SITE_ORIGIN && length && text[length - 1] == '/';
    char authority[HOST_SIZE + sizeof "[]:65535"];
    if (length >= sizeof authority)
        return false;
    snprintf(authority, sizeof authority, "%.*s", (int)length, text);
    struct error error;
    if (address_split(authority, 0, site->host, &site->port, &error) < 0)
        return false;
    if (strcmp(site->scheme, site->port == 80 ? "http" : site->port == 443 ? "https" : "none") == 0)
        site->port = 0;
    return tidy_host(site->host);
}

static int read_site(struct site *site, enum site_kind kind, const cJSON *json, struct error *error)
{
    if (cJSON_IsString(json) && site_parse(site, kind, json->valuestring) &&
        (kind == SITE_HOST || strcmp(site->host, "*") != 0))
        return 0;
    return error_at(error, json, "%s is not allowed; give %s", json_brief(json).text,
                    kind == SITE_ORIGIN
                        ? "a scheme and a host with no path, such as \"https://example.org:8443\""
                        : "a host name, such as \"leds.example.org\" or \"*.example.org\"");
}

int site_list_init(struct site_list *list, enum site_kind kind, const cJSON *json, struct error *error)
{
    *list = (struct site_list){0};
    size_t count = cJSON_IsArray(json) ? cJSON_GetArraySize(json) : json != NULL;
    if (count == 0)
        return 0;
    if (count > SITES_MAX)
        return error_at(error, json, "%zu entries are past the limit of %d", count, SITES_MAX);
    list->sites = calloc(count, sizeof *list->sites);
    if (!list->sites)
        return error_no_memory(error);
    const cJSON *item = cJSON_IsArray(json) ? json->child : json;
    for (; list->count < count; list->count++, item = item->next) {
        int status = read_site(&list->sites[list->count], kind, item, error);
        if (status < 0)
            return item == json ? status : error_within(error, status, "[%zu]", list->count);
    }
    return 0;
}

void site_list_finish(struct site_list *list)
{
    free(list->sites);
    *list = (struct site_list){0};
}

static bool host_matches(const char *pattern, const char *host)
{
    if (pattern[0] != '*')
        return strcmp(pattern, host) == 0;
    size_t ending = strlen(pattern + 1);
    size_t length = strlen(host);
    return length > ending && strcmp(pattern + 1, host + length - ending) == 0;
}

bool site_list_has(const struct site_list *list, const struct site *site)
{
    for (size_t i = 0; i < list->count; i++) {
        const struct site *listed = &list->sites[i];
        if (host_matches(listed->host, site->host) && strcmp(listed->scheme, site->scheme) == 0 &&
            (!site->scheme[0] || listed->port == site->port))
            return true;
    }
    return false;
}
