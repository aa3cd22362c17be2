/* Chance without state: the same seed and place always give the same number. */
#pragma once

#include "effects/support/maths.h"

static inline uint32_t hash(uint32_t seed, uint32_t key)
{
    uint32_t bits = seed + (key + 1) * 0x9e3779b1U;
    bits = (bits ^ bits >> 16) * 0x85ebca6bU;
    bits = (bits ^ bits >> 13) * 0xc2b2ae35U;
    return bits ^ bits >> 16;
}

/* From 0 up to, but not including, 1. */
static inline float chance(uint32_t seed, uint32_t key)
{
    return (float)(int32_t)(hash(seed, key) >> 8) * 0x1p-24F;
}

/* Wanders smoothly between 0 and 1, through a new value at each whole `x`. */
static inline float noise1(uint32_t seed, struct split x)
{
    return mix(chance(seed, x.whole), chance(seed, x.whole + 1), x.part * x.part * (3 - 2 * x.part));
}

static inline float noise2(uint32_t seed, struct split x, struct split y)
{
    const uint32_t row_stride = 0x632be5abU;
    uint32_t row = seed + y.whole * row_stride;
    return mix(noise1(row, x), noise1(row + row_stride, x), y.part * y.part * (3 - 2 * y.part));
}
