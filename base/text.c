#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

size_t utf8_decode(const char *text, size_t size, uint32_t *code_point)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (size == 0)
        return 0;
    if (bytes[0] < 0x80) {
        *code_point = bytes[0];
        return 1;
    }
    size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > size)
        return 0;
    uint32_t value = bytes[0] & (0x7F >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3F);
    }
    if (value < smallest[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *code_point = value;
    return length;
}

size_t utf8_encode(char out[4], uint32_t code_point)
{
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code_point >>= 6)
        out[i] = (char)(0x80 | (code_point & 0x3F));
    out[0] = (char)(lead[length] | code_point);
    return length;
}

bool utf8_is_valid(const char *text, size_t size)
{
    uint32_t code_point;
    for (size_t at = 0, length; at < size; at += length) {
        length = utf8_decode(text + at, size - at, &code_point);
        if (!length)
            return false;
    }
    return true;
}

void text_mend(char *text)
{
    uint32_t code_point;
    for (const char *end = text + strlen(text); text < end;) {
        size_t length = utf8_decode(text, end - text, &code_point);
        if (!length)
            *text = '?';
        text += MAX(length, 1);
    }
}

void text_escape(char *out, size_t size, const char *text)
{
    enum { LONGEST_PIECE = 4 };
    size_t used = 0;
    for (const char *end = text + strlen(text); text < end && used + LONGEST_PIECE < size;) {
        uint32_t code_point = 0;
        size_t length = utf8_decode(text, end - text, &code_point);
        if (code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0)) {
            used += snprintf(out + used, size - used, "\\x%02x", (uint8_t)*text++);
        } else {
            memcpy(out + used, text, length);
            used += length;
            text += length;
        }
    }
    out[used] = '\0';
}

void text_append(char *out, size_t size, const char *format, ...)
{
    size_t used = strlen(out);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out + used, size - used, format, arguments);
    va_end(arguments);
}

void text_append_item(char *out, size_t size, const char *item, size_t index, size_t count)
{
    text_append(out, size, "%s%s", index == 0 ? "" : index + 1 == count ? " or " : ", ", item);
}

enum { LONGEST_WORD = 48 };

/* Edits that turn one word into the other, ignoring case. Swapping two neighbours is one edit. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    uint8_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int best = cost[i - 1][j - 1] + (tolower((uint8_t)a[i - 1]) != tolower((uint8_t)b[j - 1]));
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *known)
{
    size_t length = strnlen(suggestion->word, LONGEST_WORD);
    size_t known_length = strnlen(known, LONGEST_WORD);
    size_t distance = edit_distance(suggestion->word, length, known, known_length);
    bool is_part = length >= 3 && strcasestr(known, suggestion->word);
    if (is_part)
        distance = MIN(distance, 2);
    else if (distance > (MAX(length, known_length) + 1) / 3)
        return;
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}
