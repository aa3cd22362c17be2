/* UTF-8, and the wording of messages about users' text. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/macros.h"

/* Decodes the character at `text`. Returns its length in bytes, or 0 if it is not well-formed UTF-8. */
size_t utf8_decode(const char *text, size_t size, uint32_t *code_point);

/* Writes one character, and returns its length. */
size_t utf8_encode(char out[4], uint32_t code_point);

bool utf8_is_valid(const char *text, size_t size);

/* Replaces every byte that is not UTF-8, such as the rest of a character that was cut, with '?'. */
void text_mend(char *text);

/* Copies text for a terminal or a log: control characters and stray bytes become \xNN. */
void text_escape(char *out, size_t size, const char *text);

/* Appends to a terminated string, and cuts what does not fit. */
void text_append(char *out, size_t size, const char *format, ...) PRINTF_LIKE(3);

/* Appends item `index` of `count` to a list that reads "a, b or c". */
void text_append_item(char *out, size_t size, const char *item, size_t index, size_t count);

/* Looks for the known word that a wrong one was meant to be. Start with `{.word = wrong}`. */
struct suggestion {
    const char *word;
    /* The nearest so far, or NULL while none is near. */
    const char *best;
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *known);
