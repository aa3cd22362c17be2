/* Checks the daemon's certificate. libwebsockets' own check cannot take an IPv6 address, or say what failed.
 */
#pragma once

#include <openssl/ssl.h>

#include "ctl/target.h"

struct trust {
    SSL_CTX *context;
    const char *host;
    /* Why the certificate was refused, or NULL. */
    const char *objection;
};

/* `trust` must stay where it is, and `target` must outlast it. */
int trust_init(struct trust *trust, const struct target *target, struct error *error);
void trust_finish(struct trust *trust);
