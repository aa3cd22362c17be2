#include "net/backlog.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/limits.h"

#define SLICE_NS NS_PER_MS
/* A slice ends only between calls, so it can overrun by a call and the copying of a long answer. */
#define CLEARANCE_NS (4 * NS_PER_MS)

enum {
    /* The densest JSON of this size parses in less than a slice. */
    QUICK_BYTES = 4096,
    /* One for each WebSocket and each request. Only those whose clients have left can make it more. */
    JOBS_MAX = 2 * LIMIT_CONNECTIONS,
};

void backlog_init(struct backlog *backlog, uv_loop_t *loop, int64_t (*frame_due_ns)(void *context),
                  void *context)
{
    *backlog = (struct backlog){.frame_due_ns = frame_due_ns, .context = context};
    TAILQ_INIT(&backlog->quick);
    TAILQ_INIT(&backlog->slow);
    uv_idle_init(loop, &backlog->idle);
    uv_timer_init(loop, &backlog->rest);
}

static void end_first(struct backlog *backlog, struct rpc_job_list *list)
{
    struct rpc_job *job = TAILQ_FIRST(list);
    TAILQ_REMOVE(list, job, link);
    backlog->count--;
    api_message_abandon(job->message);
    free(job->text);
    job->message = NULL;
    job->text = NULL;
    job->done(job);
}

static void end_all(struct backlog *backlog, struct rpc_job_list *list)
{
    while (!TAILQ_EMPTY(list))
        end_first(backlog, list);
}

/* Returns whether the job is done. */
static bool run_slice(struct rpc_job *job)
{
    if (api_message_run(job->message, job->session, NULL, SLICE_NS))
        job->message = NULL;
    return !job->message;
}

static void work(uv_idle_t *idle);

static void wake(struct backlog *backlog)
{
    if (!uv_is_active((uv_handle_t *)&backlog->rest))
        uv_idle_start(&backlog->idle, work);
}

static void parse(struct pool_task *parsing)
{
    struct rpc_job *job = parsing->data;
    job->message = api_message_read(job->text, job->size);
}

static void on_parsed(struct pool_task *parsing)
{
    struct backlog *backlog = CONTAINER_OF(parsing, struct backlog, parsing);
    struct rpc_job *job = parsing->data;
    backlog->is_parsing = false;
    free(job->text);
    job->text = NULL;
    api_message_use_pool(job->message, backlog->idle.loop);
    if (backlog->is_stopped)
        end_all(backlog, &backlog->slow);
    else
        wake(backlog);
}

static void work_on_slow(struct backlog *backlog)
{
    struct rpc_job *job = TAILQ_FIRST(&backlog->slow);
    if (job->text) {
        backlog->is_parsing = true;
        backlog->parsing = (struct pool_task){.work = parse, .done = on_parsed, .data = job};
        pool_submit(backlog->idle.loop, &backlog->parsing);
    } else if (run_slice(job)) {
        end_first(backlog, &backlog->slow);
    }
}

static void work_on_quick(struct backlog *backlog)
{
    struct rpc_job *job = TAILQ_FIRST(&backlog->quick);
    job->message = api_message_read(job->text, job->size);
    free(job->text);
    job->text = NULL;
    if (run_slice(job)) {
        end_first(backlog, &backlog->quick);
    } else {
        TAILQ_REMOVE(&backlog->quick, job, link);
        TAILQ_INSERT_TAIL(&backlog->slow, job, link);
    }
}

/* Returns false if there is nothing to do. */
static bool take_turn(struct backlog *backlog)
{
    bool has_slow = !TAILQ_EMPTY(&backlog->slow) && !backlog->is_parsing;
    bool has_quick = !TAILQ_EMPTY(&backlog->quick);
    backlog->is_slow_turn = has_slow && !(has_quick && backlog->is_slow_turn);
    if (backlog->is_slow_turn)
        work_on_slow(backlog);
    else if (has_quick)
        work_on_quick(backlog);
    return has_slow || has_quick;
}

/* One slice follows every rest, since at a high frame rate the next frame is always near. */
static void end_rest(uv_timer_t *rest)
{
    struct backlog *backlog = CONTAINER_OF(rest, struct backlog, rest);
    if (take_turn(backlog))
        wake(backlog);
}

static void work(uv_idle_t *idle)
{
    struct backlog *backlog = CONTAINER_OF(idle, struct backlog, idle);
    int64_t due_ns = backlog->frame_due_ns ? backlog->frame_due_ns(backlog->context) : TIME_NEVER;
    int64_t free_ns = MAX(due_ns - clock_steady_ns(), 0);
    if (backlog->count && free_ns < CLEARANCE_NS) {
        uv_idle_stop(idle);
        /* The loop's timers count whole milliseconds, so they can be one early. */
        uv_update_time(idle->loop);
        uv_timer_start(&backlog->rest, end_rest, howmany(free_ns, NS_PER_MS) + 1, 0);
    } else if (!take_turn(backlog)) {
        uv_idle_stop(idle);
    }
}

int backlog_take(struct backlog *backlog, struct rpc_job *job, const char *text, size_t size, bool has_time,
                 struct error *error)
{
    if (size == 0 || size > LIMIT_JSON_BYTES) {
        api_session_receive(job->session, text, size, NULL);
        return 0;
    }
    if (backlog->count >= JOBS_MAX)
        return error_set(error, -EBUSY, "%d messages are waiting; try again shortly", JOBS_MAX);
    if (size <= QUICK_BYTES && has_time && TAILQ_EMPTY(&backlog->quick)) {
        job->message = api_message_read(text, size);
        if (run_slice(job))
            return 0;
    } else {
        job->text = malloc(size);
        if (!job->text)
            return error_no_memory(error);
        memcpy(job->text, text, size);
        job->size = size;
    }
    struct rpc_job_list *list = job->text && size <= QUICK_BYTES ? &backlog->quick : &backlog->slow;
    TAILQ_INSERT_TAIL(list, job, link);
    backlog->count++;
    wake(backlog);
    return BACKLOG_WAITS;
}

void backlog_stop(struct backlog *backlog)
{
    backlog->is_stopped = true;
    uv_close((uv_handle_t *)&backlog->idle, NULL);
    uv_close((uv_handle_t *)&backlog->rest, NULL);
    end_all(backlog, &backlog->quick);
    if (!backlog->is_parsing)
        end_all(backlog, &backlog->slow);
}
