/*
 * Drives a lighting input, through to the composed frame. An input's first byte chooses the settings. Each
 * part after it is a datagram, behind a byte whose low half chooses the sender and whose high half the pause.
 */
#pragma once

#include "net/inputs/settings.h"
#include "tests/fuzz/support/fuzz.h"

/* `settings` are members written with ' for ", in a list that ends with NULL. */
void datagrams_play(enum input_kind kind, const char *const *settings, const uint8_t *data, size_t size);
