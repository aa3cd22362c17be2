#include "net/buffer.h"

#include <stdlib.h>
#include <string.h>

#include "base/macros.h"

bool buffer_reserve(struct buffer *buffer, size_t size)
{
    size_t needed = buffer->size + size;
    if (buffer->memory && buffer->start + needed <= buffer->capacity)
        return true;
    /* Moving no more than was consumed keeps the cost of a byte constant. */
    if (buffer->memory && buffer->start >= buffer->size) {
        memmove(buffer->memory, buffer->memory + buffer->start, buffer->size);
        buffer->start = 0;
        if (needed <= buffer->capacity)
            return true;
    }
    size_t capacity = MAX(buffer->start + needed, MAX(2 * buffer->capacity, 1024));
    uint8_t *memory = realloc(buffer->memory, capacity);
    if (!memory)
        return false;
    buffer->memory = memory;
    buffer->capacity = capacity;
    return true;
}

uint8_t *buffer_extend(struct buffer *buffer, size_t size)
{
    if (!buffer_reserve(buffer, size))
        return NULL;
    buffer->size += size;
    return buffer->memory + buffer->start + buffer->size - size;
}

bool buffer_append(struct buffer *buffer, const void *data, size_t size)
{
    uint8_t *room = buffer_extend(buffer, size);
    if (room && size)
        memcpy(room, data, size);
    return room != NULL;
}

void buffer_consume(struct buffer *buffer, size_t size)
{
    buffer->size -= size;
    buffer->start = buffer->size ? buffer->start + size : 0;
}

void buffer_finish(struct buffer *buffer)
{
    free(buffer->memory);
    *buffer = (struct buffer){0};
}
