#include "tests/fuzz/support/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool parts_next(struct parts *parts)
{
    parts_finish(parts);
    if (!parts->rest)
        return false;
    const uint8_t *end = memmem(parts->rest, parts->rest_size, PART_SEPARATOR, strlen(PART_SEPARATOR));
    parts->size = end ? (size_t)(end - parts->rest) : parts->rest_size;
    parts->bytes = malloc(MAX(parts->size, 1));
    parts->text = calloc(parts->size + 1, 1);
    require(parts->bytes && parts->text);
    memcpy(parts->bytes, parts->rest, parts->size);
    memcpy(parts->text, parts->rest, parts->size);
    parts->rest = end ? end + strlen(PART_SEPARATOR) : NULL;
    parts->rest_size -= parts->size + (end ? strlen(PART_SEPARATOR) : 0);
    return true;
}

void parts_finish(struct parts *parts)
{
    free(parts->bytes);
    free(parts->text);
    parts->bytes = NULL;
    parts->text = NULL;
    parts->size = 0;
}

void fuzz_fail(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
    abort();
}

bool succeeded(int status, const struct error *error)
{
    require(status == 0 || (status < 0 && error->message[0]));
    return status == 0;
}
