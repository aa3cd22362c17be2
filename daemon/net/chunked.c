#include "net/chunked.h"

#include <ctype.h>

static enum chunked_state read_size(struct chunked *chunked, uint8_t byte)
{
    if (isxdigit(byte) && chunked->remaining >> 28 == 0) {
        chunked->remaining =
            chunked->remaining << 4 | (isdigit(byte) ? byte - '0' : tolower(byte) - 'a' + 10);
        return CHUNKED_SIZE;
    }
    if (chunked->state == CHUNKED_SIZE_START)
        return CHUNKED_BROKEN;
    return byte == '\r' || byte == ';' || byte == ' ' ? CHUNKED_EXTENSION : CHUNKED_BROKEN;
}

static enum chunked_state next_state(struct chunked *chunked, uint8_t byte)
{
    switch (chunked->state) {
    case CHUNKED_SIZE_START:
    case CHUNKED_SIZE:
        return read_size(chunked, byte);
    case CHUNKED_EXTENSION:
        return byte != '\n' ? CHUNKED_EXTENSION : chunked->remaining ? CHUNKED_DATA : CHUNKED_TRAILER_START;
    case CHUNKED_DATA:
        return --chunked->remaining ? CHUNKED_DATA : CHUNKED_DATA_END;
    case CHUNKED_DATA_END:
        return byte == '\r' ? CHUNKED_DATA_END : byte == '\n' ? CHUNKED_SIZE_START : CHUNKED_BROKEN;
    case CHUNKED_TRAILER_START:
        return byte == '\r' ? CHUNKED_TRAILER_START : byte == '\n' ? CHUNKED_DONE : CHUNKED_TRAILER;
    case CHUNKED_TRAILER:
        return byte == '\n' ? CHUNKED_TRAILER_START : CHUNKED_TRAILER;
    default:
        return chunked->state;
    }
}

size_t chunked_decode(struct chunked *chunked, uint8_t *bytes, size_t size)
{
    size_t kept = 0;
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = bytes[i];
        if (chunked->state == CHUNKED_DATA)
            bytes[kept++] = byte;
        chunked->state = next_state(chunked, byte);
    }
    return kept;
}
