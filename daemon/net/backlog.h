/*
 * JSON-RPC messages that wait for the loop, so that no number or size of them holds up a frame. Each turn of
 * the loop takes one slice of the work. A long message is parsed on libuv's pool, and long messages and
 * batches go one at a time, which bounds their memory. Short ones overtake them.
 */
#pragma once

#include <sys/queue.h>
#include <uv.h>

#include "api/session.h"
#include "pool.h"

/* A session's one message under way. Its owner fills in the first two, and keeps it until it is done. */
struct rpc_job {
    struct api_session *session;
    /* Every call has been started, or the daemon is stopping. It may free the job. */
    void (*done)(struct rpc_job *job);
    TAILQ_ENTRY(rpc_job) link;
    char *text;
    size_t size;
    struct api_message *message;
};

TAILQ_HEAD(rpc_job_list, rpc_job);

struct backlog {
    struct rpc_job_list quick, slow;
    size_t count;
    int64_t (*frame_due_ns)(void *context);
    void *context;
    uv_idle_t idle;
    uv_timer_t rest;
    struct pool_task parsing;
    bool is_parsing, is_slow_turn, is_stopped;
};

enum { BACKLOG_WAITS = 1 };

/* No slice starts just before the time that `frame_due_ns` gives. It may be NULL. */
void backlog_init(struct backlog *backlog, uv_loop_t *loop, int64_t (*frame_due_ns)(void *context),
                  void *context);

/*
 * Takes a message as api_session_receive() does. Returns 0 if it has dealt with it, which it tries only if
 * `has_time`; BACKLOG_WAITS if done() is to follow; or a negative errno.
 */
int backlog_take(struct backlog *backlog, struct rpc_job *job, const char *text, size_t size, bool has_time,
                 struct error *error);

/* Gives up what waits, and closes its handles. */
void backlog_stop(struct backlog *backlog);
