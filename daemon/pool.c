#include "pool.h"

#include "base/priority.h"

/* libuv wakes the loop as soon as this returns. */
static void work(uv_work_t *request)
{
    struct pool_task *task = request->data;
    priority_restore();
    task->work(task);
    priority_match_loop();
}

static void after_work(uv_work_t *request, int cancelled)
{
    (void)cancelled;
    struct pool_task *task = request->data;
    task->done(task);
}

void pool_submit(uv_loop_t *loop, struct pool_task *task)
{
    task->request.data = task;
    uv_queue_work(loop, &task->request, work, after_work);
}
