#include "base/clock.h"

#include <errno.h>

enum { READ_ATTEMPTS = 3, READ_GAP_MAX_NS = 5000 };

static int64_t read_ns(clockid_t id)
{
    struct timespec now;
    clock_gettime(id, &now);
    return now.tv_sec * NS_PER_S + now.tv_nsec;
}

int64_t clock_steady_ns(void)
{
    return read_ns(CLOCK_MONOTONIC);
}

int64_t clock_thread_ns(void)
{
    return read_ns(CLOCK_THREAD_CPUTIME_ID);
}

struct instant clock_now(enum clock_kind kind)
{
    struct instant now = {0};
    /* A preemption between the two would shift the slots of the realtime clock, so they are read again. */
    for (int attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
        now.steady_ns = read_ns(CLOCK_MONOTONIC);
        now.wall_ns = read_ns(CLOCK_REALTIME);
        if (kind != CLOCK_KIND_REALTIME || read_ns(CLOCK_MONOTONIC) - now.steady_ns < READ_GAP_MAX_NS)
            break;
    }
    now.clock_ns = kind == CLOCK_KIND_REALTIME ? now.wall_ns : now.steady_ns;
    return now;
}

struct instant instant_after(struct instant from, int64_t duration_ns)
{
    return (struct instant){from.steady_ns + duration_ns, from.clock_ns + duration_ns,
                            from.wall_ns + duration_ns};
}

struct timespec clock_timespec(int64_t ns)
{
    return (struct timespec){.tv_sec = (time_t)(ns / NS_PER_S), .tv_nsec = (long)(ns % NS_PER_S)};
}

void clock_sleep_until(int64_t steady_ns)
{
    struct timespec until = clock_timespec(steady_ns);
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
        continue;
}
