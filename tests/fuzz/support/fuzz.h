/* What every target shares: libFuzzer's entry points, inputs of several parts, and checks that abort. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

#define FUZZ_ENTRY __attribute__((visibility("default")))
FUZZ_ENTRY int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define PART_SEPARATOR "\n--\n"

/* Start with `{data, size}`. */
struct parts {
    const uint8_t *rest;
    size_t rest_size;
    /* The present part, in a block of exactly its size, so that reading past it is caught. */
    uint8_t *bytes;
    size_t size;
    /* The same with a terminator. */
    char *text;
};

/* Moves on to the next part. After the last it frees what it holds, and returns false. */
bool parts_next(struct parts *parts);

/* For leaving before the last part. */
void parts_finish(struct parts *parts);

#define require(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

/* Returns whether a call succeeded, and requires a message if it did not. Start with `error` all zero. */
bool succeeded(int status, const struct error *error);
