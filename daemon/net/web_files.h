/* The files under web/, which embed_web.cmake compiles into the program. */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct web_file {
    /* From the root, with its first slash. */
    const char *path;
    /* A digest of the content, in quotes. */
    const char *etag;
    size_t size;
    const uint8_t *gzip;
    size_t gzip_size;
};

/* Ends with {0}. */
extern const struct web_file web_files[];
