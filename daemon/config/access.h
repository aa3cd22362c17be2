/* The settings that say where the daemon listens and who may come in. */
#pragma once

#include <sys/types.h>
#include <sys/un.h>

#include "base/param.h"
#include "config/certificate.h"
#include "config/site_list.h"
#include "config/token.h"
#include "protocol/address.h"
#include "protocol/json.h"

/* The top-level keys as they stand in the file. */
struct access_keys {
    char listen[288];
    char token_file[ACCESS_PATH_SIZE];
    char read_token_file[ACCESS_PATH_SIZE];
    bool insecure;
    const cJSON *allowed_origins;
    const cJSON *allowed_hosts;
    const cJSON *tls;
    char unix_socket[ACCESS_PATH_SIZE];
    char unix_socket_group[64];
    int client_timeout_ms;
};

/* For PARAM_INCLUDE. */
extern const struct param access_params[];

/* The same, checked, with the files that they name read. */
struct access {
    union address listen;
    bool insecure;
    struct token token, read_token;
    struct site_list origins, hosts;
    /* Both empty without TLS. */
    struct access_tls tls;
    /* The path is empty without a Unix socket. */
    struct sockaddr_un unix_socket;
    /* -1 for the daemon's own. */
    gid_t unix_socket_group;
    int client_timeout_ms;
};

/*
 * `root` is the configuration, for the places of errors. `origin` is its path, from which relative paths
 * start, or NULL. `listen` is the value of --listen, or NULL.
 */
int access_create(struct access **access, const struct access_keys *keys, const cJSON *root,
                  const char *origin, const char *listen, struct error *error);
void access_destroy(struct access *access);

/* One line for --check: the address, and what guards it. */
void access_summarize(const struct access *access, char *out, size_t size);

/* Appends to `keys`, as ", name", each setting that differs between the two and needs a restart. */
void access_compare(const struct access *running, const struct access *loaded, char *keys, size_t size);

/* Refuses an address that other machines can reach, unless a token guards it or `insecure` is set. */
int access_check_exposure(const struct access *access, const union address *address, struct error *error);
