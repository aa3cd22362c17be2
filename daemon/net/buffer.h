/* A queue of bytes that keeps its memory, so that steady traffic allocates nothing. All zero is empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct buffer {
    uint8_t *memory;
    size_t capacity;
    size_t start, size;
};

static inline uint8_t *buffer_data(const struct buffer *buffer)
{
    return buffer->memory ? buffer->memory + buffer->start : NULL;
}

/* Makes room for `size` more bytes. Like the next two, it fails only without memory. */
bool buffer_reserve(struct buffer *buffer, size_t size);

/* Adds `size` bytes for the caller to fill. */
uint8_t *buffer_extend(struct buffer *buffer, size_t size);
bool buffer_append(struct buffer *buffer, const void *data, size_t size);

/* Takes bytes off the front. */
void buffer_consume(struct buffer *buffer, size_t size);

/* Leaves it empty, and fit for use. */
void buffer_finish(struct buffer *buffer);
