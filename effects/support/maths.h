/* Arithmetic that is cheap enough for every pixel. Angles and phases are in turns. */
#pragma once

#include <math.h>
#include <stdint.h>

static inline float lesser(float a, float b)
{
    return a < b ? a : b;
}

static inline float greater(float a, float b)
{
    return a > b ? a : b;
}

/* Clamps to the range from 0 to 1. */
static inline float unit(float x)
{
    return lesser(greater(x, 0), 1);
}

static inline float mix(float from, float to, float amount)
{
    return from + (to - from) * amount;
}

/* Rises from 0 to 1, and is level at both ends. */
static inline float smooth(float x)
{
    x = unit(x);
    return x * x * (3 - 2 * x);
}

/* floorf() is a library call on x86-64 and ARMv7. `x` must fit an int32_t. */
static inline int32_t round_down(float x)
{
    int32_t whole = (int32_t)x;
    return whole - (x < (float)whole);
}

static inline float fraction(float x)
{
    return x - (float)round_down(x);
}

/* Rises from 0 to 1 in half a turn, and falls back in the other half. */
static inline float zigzag(float turns)
{
    return 1 - fabsf(2 * fraction(turns) - 1);
}

/* Within 0.0002, and exact at every quarter turn. */
static inline float cosine(float turns)
{
    float x = 1 - 2 * zigzag(turns);
    float square = x * x;
    return x * (1 + (1 - square) * (0.570243F - 0.07146F * square));
}

static inline float sine(float turns)
{
    return cosine(turns - 0.25F);
}

/* A cosine that rises from 0 to 1 and falls back. */
static inline float swell(float turns)
{
    return unit(0.5F - 0.5F * cosine(turns));
}

static inline float magnitude(float x, float y)
{
    return sqrtf(x * x + y * y);
}

/* The direction of (x, y), where y grows downwards: 0 to 1, clockwise from the top, within 0.0003. */
static inline float bearing(float x, float y)
{
    float across = fabsf(x);
    float down = fabsf(y);
    float ratio = lesser(across, down) / greater(greater(across, down), 1e-9F);
    float turns = ratio * (0.125F + (1 - ratio) * (0.03895F + 0.01055F * ratio));
    turns = across > down ? 0.25F - turns : turns;
    turns = y > 0 ? 0.5F - turns : turns;
    return x < 0 ? 1 - turns : turns;
}

/* A coordinate that keeps its precision however far time carries it. `whole` wraps round. */
struct split {
    uint32_t whole;
    float part;
};

/* This and phase() are how a time becomes a float. They are for each frame, not for each pixel. */
static inline struct split split(double value)
{
    double whole = floor(value);
    return (struct split){(uint32_t)(int64_t)fmod(whole, 0x1p32), (float)(value - whole)};
}

static inline struct split split_add(struct split from, float offset)
{
    float sum = from.part + offset;
    int32_t carry = round_down(sum);
    return (struct split){from.whole + (uint32_t)carry, sum - (float)carry};
}

/* How far through its present cycle something is, from 0 to 1. */
static inline float phase(double cycles)
{
    return (float)(cycles - floor(cycles));
}

/* The remainder that is never negative, and always less than `period`. */
static inline double wrap(double value, double period)
{
    double rest = fmod(value, period);
    return rest < 0 ? fmod(rest + period, period) : rest;
}
