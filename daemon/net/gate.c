#include "net/gate.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A token that is too long keeps a length that matches nothing. */
static void copy_token(struct token *token, const char *text, size_t size, bool is_encoded)
{
    for (size_t i = 0; i < size && token->length <= TOKEN_LENGTH_MAX; i++) {
        char byte = text[i];
        if (is_encoded && byte == '%' && i + 2 < size && isxdigit((unsigned char)text[i + 1]) &&
            isxdigit((unsigned char)text[i + 2])) {
            byte = (char)strtol((const char[]){text[i + 1], text[i + 2], '\0'}, NULL, 16);
            i += 2;
        }
        token->text[token->length++] = byte;
    }
}

static void find_in_list(struct token *token, const char *list, const char *prefix)
{
    static const char separators[] = ",; \t";
    size_t prefix_length = strlen(prefix);
    while (!token->length && *list) {
        size_t length = strcspn(list, separators);
        if (strncmp(list, prefix, prefix_length) == 0)
            copy_token(token, list + prefix_length, length - prefix_length, true);
        list += length + strspn(list + length, separators);
    }
}

void gate_find_token(struct token *token, const char *authorization, const char *subprotocols,
                     const char *cookies)
{
    static const char scheme[] = "Bearer ";
    *token = (struct token){0};
    if (strncasecmp(authorization, scheme, strlen(scheme)) == 0) {
        const char *text = authorization + strlen(scheme);
        text += strspn(text, " ");
        copy_token(token, text, strcspn(text, " \t"), false);
    }
    find_in_list(token, subprotocols, "bearer.");
    find_in_list(token, cookies, "lp586xd_token=");
}

/* Rebinding needs a name that the attacker's server answers for, and none of these can be one. */
static bool is_own_host(const char *host, const char *machine)
{
    struct in6_addr number;
    if (inet_pton(AF_INET, host, &number) == 1 || strchr(host, ':'))
        return true;
    const char *last_label = strrchr(host, '.');
    if (strcmp(last_label ? last_label + 1 : host, "localhost") == 0 || strcasecmp(host, machine) == 0)
        return true;
    size_t length = strcspn(machine, ".");
    return strncasecmp(host, machine, length) == 0 && (!host[length] || strcmp(host + length, ".local") == 0);
}

/* Behind a proxy that ends TLS the page is on https and the request is not, so either scheme will do. */
static bool is_same_site(const struct site *origin, const struct site *host, bool has_tls)
{
    bool is_https = strcmp(origin->scheme, "https") == 0;
    if (!is_https && (has_tls || strcmp(origin->scheme, "http") != 0))
        return false;
    return strcmp(origin->host, host->host) == 0 &&
           (origin->port == host->port || (!origin->port && host->port == (is_https ? 443 : 80)));
}

bool gate_is_guest(const struct access *access, const struct credentials *credentials)
{
    struct site origin;
    return site_parse(&origin, SITE_ORIGIN, credentials->origin) && site_list_has(&access->origins, &origin);
}

int gate_check_site(const struct access *access, const char *machine, const struct credentials *credentials,
                    struct error *error)
{
    bool has_origin = credentials->origin[0];
    /* Browsers always send a Host, and a program on the Unix socket makes one up. */
    if (!has_origin && (!credentials->host[0] || credentials->entrance == ENTRANCE_UNIX))
        return 0;
    struct site host;
    if (!site_parse(&host, SITE_HOST, credentials->host) ||
        !(is_own_host(host.host, machine) || site_list_has(&access->hosts, &host)))
        return error_set(error, -EACCES,
                         "the host \"%.100s\" is not one of this daemon's names; use its IP address, or add "
                         "the name to allowed_hosts",
                         credentials->host);
    struct site origin;
    if (!has_origin || gate_is_guest(access, credentials) ||
        (site_parse(&origin, SITE_ORIGIN, credentials->origin) &&
         is_same_site(&origin, &host, credentials->has_tls)))
        return 0;
    return error_set(error, -EACCES,
                     "pages from \"%.100s\" may not use this daemon; add the origin to allowed_origins",
                     credentials->origin);
}

enum right gate_right(const struct access *access, const struct credentials *credentials)
{
    if (credentials->entrance == ENTRANCE_UNIX)
        return RIGHT_CHANGE;
    /* A reload can take the token away from an address that stays open until a restart. */
    if (!access->token.length)
        return credentials->entrance == ENTRANCE_LOOPBACK || access->insecure ? RIGHT_CHANGE : RIGHT_NONE;
    bool may_change = token_matches(&access->token, &credentials->token);
    bool may_watch = token_matches(&access->read_token, &credentials->token);
    return may_change ? RIGHT_CHANGE : may_watch ? RIGHT_WATCH : RIGHT_NONE;
}
