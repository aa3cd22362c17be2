/* A chip's share of a frame, on its way from linear light to PWM values. All levels are on a scale to 65535.
 */
#pragma once

#include "chip/chip.h"

struct levels {
    /* What the picture asks for. */
    uint16_t asked[MAX_DOTS];
    /* What the chip gets: for 8 bits, a multiple of 257. */
    uint16_t given[MAX_DOTS];
    /* What it holds from the frame before. */
    uint16_t before[MAX_DOTS];
    /* The next frame will differ even if the picture does not. */
    bool unsettled;
};

/* Fills `asked` and `before`. */
void levels_take(struct levels *levels, const struct chip *chip, const struct rgb16 *frame);

/* Gives the nearest values, or with dithering those whose mean over 16 frames is nearest. */
void levels_round(struct levels *levels, const struct chip *chip, uint64_t frame_number);

/* Gives at most `scale` times what is asked. */
void levels_dim(struct levels *levels, const struct chip *chip, double scale);

/* Lets dots that get brighter go at most `share` of the way. */
void levels_slow_rises(struct levels *levels, const struct chip *chip, double share);

/* The chip's mean current with one of the arrays above. */
double levels_current_ma(const uint16_t *values, const struct chip *chip);

/* The most that any mixture of `before` and `given` draws. */
double levels_mixed_ma(const struct levels *levels, const struct chip *chip);

/* Stores `given` as the chip's PWM data, and marks in `changed` the dots that must be sent. */
void levels_store(const struct levels *levels, struct chip *chip, bool *changed);
