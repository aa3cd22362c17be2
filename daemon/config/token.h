/* A secret that clients show, read from a file. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

enum { TOKEN_LENGTH_MIN = 16, TOKEN_LENGTH_MAX = 512 };

#define TOKEN_RECIPE "(umask 077; od -An -N32 -tx1 /dev/urandom | tr -d ' \\n' > FILE)"

/* All zero is no token, which nothing matches. */
struct token {
    size_t length;
    /* Zero after its length. */
    char text[TOKEN_LENGTH_MAX + 1];
};

/* Takes the file's one word, in any encoding of file_read_text(). No message shows what the file holds. */
int token_load(struct token *token, const char *path, struct error *error);

/* Takes a time that depends on neither the token nor its length. */
bool token_matches(const struct token *token, const struct token *offered);
