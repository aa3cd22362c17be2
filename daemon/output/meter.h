/* What the output has done: totals since the start, and figures for the last moments. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/limits.h"

enum { LATENESS_BUCKETS = 10 };

/* The upper bounds of the histogram; what is later still is in `shown` alone. */
extern const int64_t lateness_bounds_us[LATENESS_BUCKETS];

struct meter_window {
    int64_t start_ns, length_ns;
    uint64_t frames, overloaded_frames;
    int64_t lateness_ns, worst_lateness_ns;
    int64_t busy_ns[LIMIT_CHIPS];
};

struct meter {
    uint64_t shown, missed;
    uint64_t lateness_counts[LATENESS_BUCKETS];
    int64_t lateness_ns;
    /* For each chip. */
    int64_t busy_ns[LIMIT_CHIPS];
    struct meter_window open, closed;
};

void meter_add_bus_time(struct meter *meter, size_t chip, size_t bus, int64_t busy_ns);

/* `overloaded` says that its upload did not fit in a period. Returns whether a window has closed. */
bool meter_add_frame(struct meter *meter, int64_t at_ns, int64_t lateness_ns, bool overloaded);

/* The last half second or so; all zero once frames have stopped. */
struct meter_window meter_recent(const struct meter *meter, int64_t now_ns);

double meter_window_fps(const struct meter_window *window);
bool meter_window_is_overloaded(const struct meter_window *window);
