/* Slow work for libuv's pool, one job at a time and in order, so that each sees what the last one did. */
#pragma once

#include <uv.h>

#include "base/error.h"
#include "pool.h"

struct job {
    /* On the loop, when its turn comes. A failure skips work(). May be NULL. */
    int (*begin)(struct job *job);
    /* On the pool. May be NULL. */
    int (*work)(struct job *job);
    /* On the loop, exactly once, and perhaps before job_queue_submit() returns. It may free the job. */
    void (*end)(struct job *job, int status);
    /* The memory that it holds while it waits. */
    size_t bytes;
    struct error error;
    struct job *next;
};

/* Start with `{.loop = loop}`. It holds nothing once the loop has run out. */
struct job_queue {
    uv_loop_t *loop;
    struct pool_task task;
    bool is_running;
    int status;
    struct job *first, *last;
    size_t count, bytes;
};

/* Ends the job with -EBUSY if too much waits. A job of no bytes is always taken. */
void job_queue_submit(struct job_queue *queue, struct job *job);
