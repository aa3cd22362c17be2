/* A command line that is still being typed in bash. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { SHELL_WORDS_MAX = 128 };

struct shell_line {
    /* Without their quotes. The last is the one being typed, and may be empty. */
    char *words[SHELL_WORDS_MAX];
    size_t count;
    /* How much of the last word bash keeps: up to an open quote, or else the last bare '=' or ':'. */
    size_t kept;
    /* The quote that is open, or 0. */
    char quote;
    char text[8192];
};

/* Expands nothing but "~/". False if the line is too long. */
bool shell_split(struct shell_line *line, const char *text);

/* Prints what bash must insert to make the last word into `word`, if that starts with it and can be typed. */
void shell_offer(const struct shell_line *line, const char *word, FILE *out);
