/* Reads UTF-8 as the glyphs and accents that the fonts have. */
#pragma once

#include <stdbool.h>

#include "effects/support/font.h"

struct letter {
    uint8_t glyph;
    enum accent accent;
};

/* Takes the next letter, with its combining marks, from the front of `*text`. False at the end. */
bool letter_next(const char **text, struct letter *letter);
