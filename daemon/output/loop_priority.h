/*
 * The loop composes each frame just before it is due, so on a busy machine it needs real-time priority as
 * much as the output threads do. But clients can keep it busy, and must not starve the machine that way: it
 * has that priority only while it uses less than half a core, and otherwise merely a better nice value. Where
 * neither is permitted, nothing changes.
 */
#pragma once

#include <stdbool.h>
#include <uv.h>

struct loop_priority {
    uv_prepare_t before_poll;
    bool is_real_time;
    /* The start of the present measurement, on the steady clock and the thread's own. */
    int64_t since_ns, since_cpu_ns;
};

/* On the loop's thread. Threads that it starts later have ordinary priority. */
void loop_priority_start(struct loop_priority *priority, uv_loop_t *loop);

/* Safe on one that is all zero. */
void loop_priority_stop(struct loop_priority *priority);
