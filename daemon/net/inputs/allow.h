/* The `allow` setting: the addresses and networks that an input listens to. */
#pragma once

#include "protocol/address.h"
#include "protocol/json.h"

enum { ALLOW_MAX = 64 };

/* An empty list allows everybody. */
struct allow_list {
    size_t count;
    struct allowed {
        /* As address_host() gives it. */
        struct in6_addr network;
        int bits;
    } entries[ALLOW_MAX];
};

/* Reads "192.0.2.7", "192.0.2.0/24" or "2001:db8::/32", or a list of these. NULL gives an empty list. */
int allow_list_read(struct allow_list *list, const cJSON *json, struct error *error);

bool allow_list_has(const struct allow_list *list, const union address *address);
