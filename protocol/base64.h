/* Base64, as in RFC 4648. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* Padded, in the standard alphabet. The caller frees it. NULL without memory. */
char *base64_encode(const void *data, size_t size);

/*
 * Takes what tools write: the standard or the URL-safe alphabet, with or without padding, and broken into
 * lines. The caller frees `*data`.
 */
int base64_decode(const char *text, uint8_t **data, size_t *size, struct error *error);
