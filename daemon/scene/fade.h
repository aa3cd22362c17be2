/* How far a change has come. */
#pragma once

#include "base/clock.h"
#include "base/param.h"

enum { FADE_MAX_MS = 24 * 60 * 60 * 1000 };

/* The entry for a `fade_ms` member. */
#define FADE_PARAM(owner)                                                                     \
    {                                                                                         \
        PARAM(owner, fade_ms, PARAM_INT), .max = FADE_MAX_MS, .fallback = "0", .unit = "ms",  \
                                          .help = "How long this change takes to cross-fade." \
    }

struct fade {
    struct instant start;
    int64_t duration_ns;
    /* Where it stops: 1, unless another change took over. */
    double limit;
};

/*
 * The time from `since` to `at`. It is read on the daemon's clock, so that gateways agree to the nanosecond,
 * unless that clock has stepped meanwhile.
 */
int64_t elapsed_ns(struct instant since, struct instant at);

struct fade fade_begin(struct instant start, int duration_ms);

/* From 0 to 1, evenly in time. */
double fade_progress(const struct fade *fade, struct instant at);

/* Makes the fade go no further than it is at `at`. */
void fade_interrupt(struct fade *fade, struct instant at);

/* The steady time at which the fade next moves, or TIME_NEVER. */
int64_t fade_next_ns(const struct fade *fade, struct instant at);
