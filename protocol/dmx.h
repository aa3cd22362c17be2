/* What sACN and Art-Net have in common: both carry universes of DMX512. */
#pragma once

#include <stdint.h>

enum { DMX_SLOTS = 512 };

/*
 * How far a packet's sequence number lies behind the last one taken: 0 for a repeat, up to 19 for a packet
 * that was overtaken, and -1 for a new one. A longer step back is a sender that has started again.
 */
static inline int dmx_sequence_lag(uint8_t last, uint8_t next)
{
    uint8_t lag = (uint8_t)(last - next);
    return lag < 20 ? lag : -1;
}
