/* Time, as signed nanoseconds. Only the edges of the daemon read a clock; the rest is told the time. */
#pragma once

#include <stdint.h>
#include <time.h>

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S INT64_C(1000000000)
#define TIME_NEVER INT64_MAX

/* What the daemon's clock follows: the `clock` setting. */
enum clock_kind { CLOCK_KIND_MONOTONIC, CLOCK_KIND_REALTIME };

/* One moment on three clocks. */
struct instant {
    /* Never steps: for fades, time-outs and lifetimes. */
    int64_t steady_ns;
    /* The daemon's clock, which clients see: for effect time, timed frames and acks. It may step. */
    int64_t clock_ns;
    /* Since 1970, for showing the time of day. */
    int64_t wall_ns;
};

int64_t clock_steady_ns(void);

/* The processor time that the calling thread has used. */
int64_t clock_thread_ns(void);

struct instant clock_now(enum clock_kind kind);
struct instant instant_after(struct instant from, int64_t duration_ns);
struct timespec clock_timespec(int64_t ns);

/* Blocks until the steady clock reaches `steady_ns`. Not for the loop's thread. */
void clock_sleep_until(int64_t steady_ns);
