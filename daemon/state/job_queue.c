#include "state/job_queue.h"

enum { WAITING_MAX = 512, WAITING_MAX_BYTES = 32 * 1024 * 1024 };

static void run_next(struct job_queue *queue);

static void end_first(struct job_queue *queue, int status)
{
    struct job *job = queue->first;
    queue->first = job->next;
    queue->count--;
    queue->bytes -= job->bytes;
    job->end(job, status);
}

static void work(struct pool_task *task)
{
    struct job_queue *queue = CONTAINER_OF(task, struct job_queue, task);
    struct job *job = task->data;
    queue->status = job->work(job);
}

static void after_work(struct pool_task *task)
{
    struct job_queue *queue = CONTAINER_OF(task, struct job_queue, task);
    end_first(queue, queue->status);
    run_next(queue);
}

static void run_next(struct job_queue *queue)
{
    queue->is_running = true;
    while (queue->first) {
        int status = queue->first->begin ? queue->first->begin(queue->first) : 0;
        if (status == 0 && queue->first->work) {
            queue->task = (struct pool_task){.work = work, .done = after_work, .data = queue->first};
            pool_submit(queue->loop, &queue->task);
            return;
        }
        end_first(queue, status);
    }
    queue->is_running = false;
}

void job_queue_submit(struct job_queue *queue, struct job *job)
{
    if (job->bytes && (queue->count >= WAITING_MAX || queue->bytes + job->bytes > WAITING_MAX_BYTES)) {
        job->end(job, error_set(&job->error, -EBUSY,
                                "%zu requests are waiting for the disk; try again shortly", queue->count));
        return;
    }
    job->next = NULL;
    if (queue->first)
        queue->last->next = job;
    else
        queue->first = job;
    queue->last = job;
    queue->count++;
    queue->bytes += job->bytes;
    if (!queue->is_running)
        run_next(queue);
}
