/* Checks JSON's grammar before cJSON builds the tree, and knows where each value stands. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/*
 * Checks `text` against RFC 8259 and the depth limit. With `blanked`, a copy of the text, comments and
 * trailing commas are allowed, and are overwritten with spaces there.
 */
int json_scan(const char *text, size_t size, char *blanked, struct error *error);

/* Adds the line and column of the value with this number in document order, the root being 0. */
void json_scan_locate(const char *text, size_t size, size_t value_number, struct error *error);
