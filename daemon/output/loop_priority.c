#include "output/loop_priority.h"

#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/priority.h"

enum { NICE = -10 };
#define WINDOW_NS (100 * NS_PER_MS)

static bool set_real_time(bool on)
{
    return priority_set(on ? PRIORITY_LOWEST_REAL_TIME : PRIORITY_ORDINARY);
}

static void review(uv_prepare_t *handle)
{
    struct loop_priority *priority = handle->data;
    int64_t now_ns = clock_steady_ns();
    if (now_ns - priority->since_ns < WINDOW_NS)
        return;
    int64_t cpu_ns = clock_thread_ns();
    bool is_light = 2 * (cpu_ns - priority->since_cpu_ns) < now_ns - priority->since_ns;
    if (is_light != priority->is_real_time && set_real_time(is_light))
        priority->is_real_time = is_light;
    priority->since_ns = now_ns;
    priority->since_cpu_ns = cpu_ns;
}

void loop_priority_start(struct loop_priority *priority, uv_loop_t *loop)
{
    *priority = (struct loop_priority){.since_ns = clock_steady_ns(), .since_cpu_ns = clock_thread_ns()};
    /* A policy or a nice value that the administrator chose stands. */
    if (syscall(SYS_sched_getscheduler, 0) != SCHED_OTHER)
        return;
    if (set_real_time(false) && getpriority(PRIO_PROCESS, 0) == 0)
        setpriority(PRIO_PROCESS, 0, NICE);
    priority->is_real_time = set_real_time(true);
    if (!priority->is_real_time)
        return;
    uv_prepare_init(loop, &priority->before_poll);
    priority->before_poll.data = priority;
    uv_prepare_start(&priority->before_poll, review);
}

void loop_priority_stop(struct loop_priority *priority)
{
    if (!priority->before_poll.data)
        return;
    set_real_time(false);
    uv_close((uv_handle_t *)&priority->before_poll, NULL);
}
