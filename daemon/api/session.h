/* The API as a transport sees it: JSON-RPC text goes in, answers and events come out. Needs no socket. */
#pragma once

#include <uv.h>

#include "api/api.h"

enum {
    API_BATCH_CALLS_MAX = 256,
    /* Once a batch's answers come to so many bytes, its other calls are refused. */
    API_BATCH_BYTES_MAX = 1024 * 1024,
    /* Deferred calls of one session. */
    API_WAITING_CALLS_MAX = 256,
};

struct api_session_options {
    /* Who asks, such as "ws 127.0.0.1:40112" or "mqtt". Copied. */
    const char *peer;
    bool read_only;
    void *context;
    /*
     * Called once for each api_session_receive(), with its `tag`: before that returns, or later if a method
     * defers. `text` is NULL if nothing is to be sent, as for a notification.
     */
    void (*on_answer)(void *context, void *tag, const char *text, size_t size);
    /*
     * A notification that the session has subscribed to. It comes in the middle of the change that it tells
     * of, so send or note it, and call the API later. NULL for a session of one exchange, which has no
     * session_id and cannot subscribe.
     */
    void (*on_event)(void *context, const char *event, const char *text, size_t size);
};

int api_session_open(struct api_session **session, struct api *api, const struct api_session_options *options,
                     struct error *error);

/* No callback follows, not even for calls that still wait. Not from inside on_event. */
void api_session_close(struct api_session *session);

/*
 * Takes one message: a request, a notification or a batch. Whatever is wrong with it is in the answer.
 * Past LIMIT_JSON_BYTES it is refused unread, so `text` may then be NULL.
 */
void api_session_receive(struct api_session *session, const char *text, size_t size, void *tag);

/* The same in steps, for a caller that must not hold up the loop. */
struct api_message;

/* Parses a message, on any thread. Without memory it gives NULL, which the calls below take too. */
struct api_message *api_message_read(const char *text, size_t size);

/* Has its JSON freed on the pool, since for the longest messages that takes milliseconds too. */
void api_message_use_pool(struct api_message *message, uv_loop_t *loop);

/*
 * Starts its next calls: one, and more until they have used `slice_ns` of the processor. Returns true after
 * the last, and the message is then gone. Until then the session must stay open, and take no other message.
 */
bool api_message_run(struct api_message *message, struct api_session *session, void *tag, int64_t slice_ns);

/* Ends a message without its remaining calls. Those that have been started are answered. */
void api_message_abandon(struct api_message *message);
