/* Who may come in. It judges what a request says against the settings, and keeps no state. */
#pragma once

#include "config/access.h"

enum entrance {
    ENTRANCE_LOOPBACK,
    ENTRANCE_NETWORK,
    ENTRANCE_UNIX,
};

/* What a request says of itself. A header that is absent is empty. */
struct credentials {
    enum entrance entrance;
    bool has_tls;
    char host[HOST_SIZE + 16];
    char origin[HOST_SIZE + 64];
    struct token token;
};

enum right { RIGHT_NONE, RIGHT_WATCH, RIGHT_CHANGE };

/*
 * Finds the token in the first of these headers that has one: "Bearer TOKEN", the subprotocol bearer.TOKEN,
 * the cookie lp586xd_token=TOKEN. In the last two it is percent-encoded.
 */
void gate_find_token(struct token *token, const char *authorization, const char *subprotocols,
                     const char *cookies);

/* Keeps out other sites' pages, by Host and Origin. `machine` is this machine's name. */
int gate_check_site(const struct access *access, const char *machine, const struct credentials *credentials,
                    struct error *error);

/* Whether the page that asks is another site's, and listed in allowed_origins. */
bool gate_is_guest(const struct access *access, const struct credentials *credentials);

enum right gate_right(const struct access *access, const struct credentials *credentials);
