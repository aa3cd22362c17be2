/* Reading whole files. These calls block: use them at start-up or on libuv's pool. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/*
 * Reads at most `limit` bytes (-EFBIG past that) and adds a terminator that `size` does not count.
 * The caller frees `*data`. Messages name the path.
 */
int file_read(const char *path, size_t limit, char **data, size_t *size, struct error *error);

/* The same for text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. Gives UTF-8. */
int file_read_text(const char *path, size_t limit, char **text, size_t *size, struct error *error);

/* Resolves a path that the file `origin` names: a relative one starts in that file's folder. */
int file_resolve(char *out, size_t size, const char *origin, const char *path, struct error *error);
