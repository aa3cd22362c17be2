/* The project's own proportional fonts. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum accent {
    ACCENT_NONE,
    ACCENT_GRAVE,
    ACCENT_ACUTE,
    ACCENT_CIRCUMFLEX,
    ACCENT_TILDE,
    ACCENT_DIAERESIS,
    ACCENT_RING,
    ACCENT_CEDILLA,
    ACCENT_COUNT,
};

/* Glyphs sit at their Latin-1 codes, and these in its unused ones. */
enum {
    GLYPH_FALLBACK = 0x7f,
    GLYPH_EURO,
    GLYPH_ELLIPSIS,
    GLYPH_HEART,
    GLYPH_LEFT,
    GLYPH_UP,
    GLYPH_RIGHT,
    GLYPH_DOWN,
    GLYPH_DOTLESS_I,
    GLYPH_COUNT = 0x100,
};

/* A drawing is its rows from the top, with a space between them and # for a lit pixel. */
struct font {
    /* The last row is for descenders. */
    int rows;
    /* A bit for each row that a capital gives up to make room for its accent. */
    unsigned spare_rows;
    /* Accented letters move down into the last row, since an accent that touches them cannot be read. */
    bool sinks;
    const char *accents[ACCENT_COUNT];
    const char *glyphs[GLYPH_COUNT];
};

/* 6 rows and 8 rows. */
extern const struct font font_small, font_large;
