/* Turns text into columns of dots. In a column, bit 0 is the top row. */
#pragma once

#include "effects/support/font.h"

/* The most that one byte of text can take, with the gap after it: a zero in Morse code. */
enum { TYPESET_COLUMNS_PER_BYTE = 22 };

/*
 * Writes the columns of a text and returns how many there are. Those outside `first` to `last` may be left
 * unwritten. A NULL font is Morse code, one row high.
 */
int typeset(const struct font *font, const char *text, int first, int last, uint8_t *columns);
