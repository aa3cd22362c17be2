/* The settings that say where the daemon listens and who may come in. */
#pragma once

#include "base/param.h"
#include "protocol/json.h"

/* The top-level keys as they stand in the file. */
struct access_keys {
    char listen[288];
};

/* For PARAM_INCLUDE. */
extern const struct param access_params[];

/* The same, checked, with the files that they name read. */
struct access;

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
