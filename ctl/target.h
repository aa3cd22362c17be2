/* Where the daemon is, and what it takes to get in. */
#pragma once

#include <sys/un.h>

#include "ctl/options.h"
#include "protocol/address.h"

enum { TARGET_TOKEN_MAX = 512 };

struct target {
    /* For messages. */
    char name[HOST_SIZE + 16];
    /* Empty for TCP. */
    char socket_path[sizeof((struct sockaddr_un *)0)->sun_path];
    char host[HOST_SIZE];
    int port;
    bool tls;
    /* The path under which a proxy serves the daemon, without the last slash. */
    char prefix[256];
    /* Empty for none. */
    char token[TARGET_TOKEN_MAX + 1];
    /* NULL for the system's certificates. */
    const char *ca_file;
    int64_t timeout_ms;
    /* Why the service's socket was passed over, as an errno, or 0. */
    int socket_errno;
};

/* Reads HOST[:PORT], a URL, or a socket's path. */
int target_parse_address(struct target *target, const char *text, struct error *error);

/* From the options, then the environment, then the defaults. */
int target_init(struct target *target, const struct arguments *arguments, int64_t default_timeout_ms,
                struct error *error);

/* Tells why a connection cannot be made, by trying one. Returns 0 if it can. */
int target_diagnose(const struct target *target, struct error *error);
