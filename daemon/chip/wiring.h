/* Which pixel each dot of a chip shows. */
#pragma once

#include "base/color.h"
#include "chip/registers.h"

enum channel { CHANNEL_NONE, CHANNEL_RED, CHANNEL_GREEN, CHANNEL_BLUE, CHANNEL_LUMINANCE };

struct wiring {
    /* An enum channel. With none, no LED is fitted. */
    uint8_t channels[MAX_DOTS];
    /* The index on the canvas. */
    uint32_t pixels[MAX_DOTS];
};

/* Takes each dot's linear level from a frame. */
void wiring_pick(const struct wiring *wiring, const struct rgb16 *frame, size_t dots, uint16_t *levels);

/* The other way: puts into a frame the duty that an image of a chip's registers gives its LEDs. */
void wiring_show(const struct wiring *wiring, const uint8_t *registers, struct rgb16 *frame);
