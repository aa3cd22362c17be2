/* Work for libuv's pool. Use it in place of uv_queue_work(): it wakes a real-time loop safely. */
#pragma once

#include <uv.h>

struct pool_task {
    /* On the pool. */
    void (*work)(struct pool_task *task);
    /* Then on the loop. It may free the task, or submit it again. */
    void (*done)(struct pool_task *task);
    void *data;
    uv_work_t request;
};

void pool_submit(uv_loop_t *loop, struct pool_task *task);
