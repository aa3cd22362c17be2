/*
 * A folder of the process's own, which goes at exit. Every path that a configuration names is taken as
 * the file of that last name in this folder.
 */
#pragma once

#include <stddef.h>

const char *scratch_folder(void);

/* `file` may be in a folder, which is made. Returns the whole path, which lasts until the next call. */
const char *scratch_write(const char *file, const void *bytes, size_t size);

void scratch_clear(void);
