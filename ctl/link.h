/* One HTTP exchange or one WebSocket, through libwebsockets. Every call blocks, up to the target's time-out.
 */
#pragma once

#include "ctl/target.h"

struct link;

/* What `on_message` returns to end a link that has not failed. */
enum { LINK_ENOUGH = 1 };

struct link_request {
    /* NULL asks for a WebSocket. */
    const char *method;
    const char *path;
    const void *body;
    size_t size;
    /* Sends a WebSocket's headers in plain HTTP: libwebsockets hides the body of a refused upgrade. */
    bool mimics_upgrade;
    /* Gets each whole message of a WebSocket, with a terminator after it. A status other than 0 ends the
     * link, and the call that was waiting returns it. */
    int (*on_message)(void *context, const char *data, size_t size, bool binary);
    void *context;
};

/* Returns with the whole answer, or with the WebSocket open or refused. Destroy `*link` in every case. */
int link_create(struct link **link, const struct target *target, const struct link_request *request,
                struct error *error);
void link_destroy(struct link *link);

/* The HTTP status: 101 for an open WebSocket. */
int link_http_status(const struct link *link);

/* The answer's body, with a terminator after it. */
const char *link_body(const struct link *link, size_t *size);

int link_send(struct link *link, const void *data, size_t size, bool binary);

/* Takes in messages. Returns after some, at `until_ns` on the steady clock, or once `fd` (or -1) can be read,
 * which sets `*readable`. */
int link_wait(struct link *link, int64_t until_ns, int fd, bool *readable);
