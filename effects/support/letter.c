#include "effects/support/letter.h"

#include <string.h>

#include "base/text.h"

/* U+00C0 to U+00FF as a base letter and an enum accent. A dash has a glyph of its own. */
static const char latin_bases[] = "AAAAAA-CEEEEIIII-NOOOOO--UUUUY--aaaaaa-ceeeeiiii-nooooo--uuuuy-y";
static const char latin_accents[] = "1234560712351235041234500123520012345607123512350412345001235205";

static const struct {
    uint16_t first, last;
    uint8_t glyph;
} stand_ins[] = {
    {0x0000, 0x001f, ' '},         {0x00a0, 0x00a0, ' '},
    {0x00b4, 0x00b4, '\''},        {0x03bc, 0x03bc, 0xb5},
    {0x2000, 0x200a, ' '},         {0x2010, 0x2015, '-'},
    {0x2018, 0x201b, '\''},        {0x201c, 0x201f, '"'},
    {0x2022, 0x2022, 0xb7},        {0x2026, 0x2026, GLYPH_ELLIPSIS},
    {0x202f, 0x202f, ' '},         {0x20ac, 0x20ac, GLYPH_EURO},
    {0x2190, 0x2190, GLYPH_LEFT},  {0x2191, 0x2191, GLYPH_UP},
    {0x2192, 0x2192, GLYPH_RIGHT}, {0x2193, 0x2193, GLYPH_DOWN},
    {0x2212, 0x2212, '-'},         {0x2665, 0x2665, GLYPH_HEART},
    {0x2764, 0x2764, GLYPH_HEART},
};

static struct letter letter_of(uint32_t code)
{
    if (code >= ' ' && code <= '~')
        return (struct letter){code, ACCENT_NONE};
    if (code >= 0xc0 && code <= 0xff && latin_bases[code - 0xc0] != '-')
        return (struct letter){latin_bases[code - 0xc0], latin_accents[code - 0xc0] - '0'};
    for (size_t i = 0; i < ARRAY_SIZE(stand_ins); i++) {
        if (code >= stand_ins[i].first && code <= stand_ins[i].last)
            return (struct letter){stand_ins[i].glyph, ACCENT_NONE};
    }
    return (struct letter){code > 0xa0 && code <= 0xff ? code : GLYPH_FALLBACK, ACCENT_NONE};
}

/* Combining marks, soft hyphens, joiners, variation selectors and byte-order marks. */
static bool takes_no_room(uint32_t code)
{
    return (code >= 0x300 && code <= 0x36f) || code == 0xad || (code >= 0x200b && code <= 0x200f) ||
           (code >= 0xfe00 && code <= 0xfe0f) || code == 0xfeff;
}

bool letter_next(const char **text, struct letter *letter)
{
    static const uint16_t marks[ACCENT_COUNT] = {0, 0x300, 0x301, 0x302, 0x303, 0x308, 0x30a, 0x327};
    bool found = false;
    while (**text) {
        uint32_t code = (uint8_t) * *text;
        size_t size = code < 0x80 ? 1 : utf8_decode(*text, strnlen(*text, 4), &code);
        if (size == 0 || !takes_no_room(code)) {
            if (found)
                break;
            *letter = letter_of(size ? code : GLYPH_FALLBACK);
            found = true;
        } else {
            for (int accent = ACCENT_GRAVE; found && accent < ACCENT_COUNT; accent++)
                letter->accent = code == marks[accent] ? (enum accent)accent : letter->accent;
        }
        *text += MAX(size, 1);
    }
    return found;
}
