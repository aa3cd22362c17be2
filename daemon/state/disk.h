/* File operations that survive a kill or a power cut. They block, and return 0 or a negative errno. */
#pragma once

#include <stddef.h>

/* What a file is called while it is being written. */
#define DISK_UNFINISHED_SUFFIX ".tmp"

/* Makes a folder, and those above it. */
int disk_make_folder(const char *path);

/* Replaces a file, whole or not at all, with a line of text and then `payload`. Makes its folder if need be.
 */
int disk_replace(const char *path, const char *text, const void *payload, size_t payload_size);

/* A file that is already missing counts as removed. */
int disk_remove(const char *path);

/* Renames a file to PATH.aside-N, with the lowest N that is free, and returns N. */
int disk_set_aside(const char *path);
