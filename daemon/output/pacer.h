/*
 * Decides when frames are composed and latched. Slot n is at n / fps seconds on the daemon's clock, so
 * nothing drifts, and gateways whose clocks agree latch together. Its answers are on the steady clock: a step
 * of the daemon's clock only moves the slots.
 */
#pragma once

#include <stdbool.h>

#include "base/clock.h"

enum pacing { PACING_FIXED, PACING_ADAPTIVE };

struct pacer {
    enum pacing pacing;
    int64_t rate_mhz;
    /* Of the last frame: when it was meant to be latched, and when it was. */
    int64_t slot_ns, pulse_ns;
    bool has_pulsed;
};

struct frame_request {
    /* When the picture next changes: any time that has passed if it has, TIME_NEVER if it stays. */
    int64_t change_ns;
    /* Pulses must go on all the same. */
    bool keep_pulsing;
    /* From the start of composing to the end of the upload. */
    int64_t lead_ns;
};

struct frame_plan {
    /* TIME_NEVER while the clock is stopped. */
    int64_t compose_ns;
    int64_t slot_ns;
    /* It is to follow the last frame with no slot between. */
    bool continues;
};

void pacer_set_rate(struct pacer *pacer, double fps);
int64_t pacer_period_ns(const struct pacer *pacer);

/* With adaptive pacing, the time between pulses while the picture stays. */
int64_t pacer_repeat_ns(const struct pacer *pacer);

struct frame_plan pacer_plan(const struct pacer *pacer, struct instant now,
                             const struct frame_request *request);

/* Records a frame's pulse, and returns how many slots went by without one. */
int64_t pacer_pulsed(struct pacer *pacer, const struct frame_plan *plan, int64_t pulse_ns,
                     struct instant now);
