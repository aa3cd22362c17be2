#include "effects/support/typeset.h"

#include <string.h>

#include "base/macros.h"
#include "effects/support/letter.h"

static int width_of(const char *drawing)
{
    int width = 0;
    while (drawing[width] > ' ')
        width++;
    return width;
}

/* Adds a drawing, stretched or narrowed to `width` columns. */
static void stamp(const char *drawing, int width, uint8_t *columns)
{
    int own = width_of(drawing);
    for (int x = 0; x < width; x++) {
        int from = (2 * x + 1) * own / (2 * width);
        const char *row = drawing;
        for (int y = 0; row; y++, row = row[own] ? row + own + 1 : NULL)
            columns[x] |= (row[from] == '#') << y;
    }
}

/* Takes the spare rows out, and lets those above them drop. */
static uint8_t squash(const struct font *font, unsigned column)
{
    for (int y = 0; y < font->rows; y++) {
        unsigned above = (1U << y) - 1;
        if (font->spare_rows >> y & 1)
            column = (column & above) << 1 | (column & ~(above << 1 | 1));
    }
    return column;
}

static const char *drawing_of(const struct font *font, struct letter letter)
{
    const char *drawing = font->glyphs[letter.glyph == 'i' && letter.accent ? GLYPH_DOTLESS_I : letter.glyph];
    return drawing ? drawing : font->glyphs[GLYPH_FALLBACK];
}

static void set_letter(const struct font *font, struct letter letter, int width, uint8_t *columns)
{
    memset(columns, 0, width + 1);
    stamp(drawing_of(font, letter), width, columns);
    if (letter.accent == ACCENT_NONE)
        return;
    bool capital = letter.glyph >= 'A' && letter.glyph <= 'Z';
    for (int x = 0; letter.accent != ACCENT_CEDILLA && x < width; x++) {
        unsigned column = capital ? squash(font, columns[x]) : columns[x];
        columns[x] = font->sinks && letter.glyph != 'y' ? column << 1 : column;
    }
    stamp(font->accents[letter.accent], width, columns);
}

/* From ITU-R M.1677-1. What has no code is sent as a question mark. */
static const char *morse_of(uint8_t glyph)
{
    static const char *const letters[] = {
        ".-", "-...", "-.-.", "-..",  ".",   "..-.", "--.", "....", "..",   ".---", "-.-",  ".-..", "--",
        "-.", "---",  ".--.", "--.-", ".-.", "...",  "-",   "..-",  "...-", ".--",  "-..-", "-.--", "--.."};
    static const char *const from_plus[] = {".-.-.", "--..--", "-....-", ".-.-.-", "-..-.", "-----",
                                            ".----", "..---",  "...--",  "....-",  ".....", "-....",
                                            "--...", "---..",  "----.",  "---..."};
    unsigned lower = glyph | 0x20;
    if (lower >= 'a' && lower <= 'z')
        return letters[lower - 'a'];
    return glyph >= '+' && glyph <= ':' ? from_plus[glyph - '+'] : "..--..";
}

/* A dot is one column and a dash three. Marks are one apart, letters three and words seven. */
static int typeset_morse(const char *text, uint8_t *columns)
{
    int count = 0;
    for (struct letter letter; letter_next(&text, &letter);) {
        bool space = letter.glyph == ' ';
        for (const char *mark = space ? "" : morse_of(letter.glyph); *mark; mark++) {
            for (int lit = *mark == '-' ? 3 : 1; lit >= 0; lit--)
                columns[count++] = lit > 0;
        }
        for (int gap = space ? 4 : 2; gap > 0; gap--)
            columns[count++] = 0;
    }
    return MAX(count - 3, 0);
}

int typeset(const struct font *font, const char *text, int first, int last, uint8_t *columns)
{
    if (!font)
        return typeset_morse(text, columns);
    int count = 0;
    for (struct letter letter; letter_next(&text, &letter);) {
        int width = width_of(drawing_of(font, letter));
        if (count + width >= first && count <= last)
            set_letter(font, letter, width, columns + count);
        count += width + 1;
    }
    return MAX(count - 1, 0);
}
