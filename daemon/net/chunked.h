/* HTTP's chunked transfer coding, which libwebsockets hands to a server undecoded. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Starts all zero. */
struct chunked {
    enum chunked_state {
        CHUNKED_SIZE_START,
        CHUNKED_SIZE,
        CHUNKED_EXTENSION,
        CHUNKED_DATA,
        CHUNKED_DATA_END,
        CHUNKED_TRAILER_START,
        CHUNKED_TRAILER,
        CHUNKED_DONE,
        CHUNKED_BROKEN,
    } state;
    uint32_t remaining;
};

/* Decodes the next piece in place, and returns how many bytes of the body it held. */
size_t chunked_decode(struct chunked *chunked, uint8_t *bytes, size_t size);
