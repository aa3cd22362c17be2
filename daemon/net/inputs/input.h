/* One configured input, and the operations that make it speak a protocol. It is told the time. */
#pragma once

#include <uv.h>

#include "net/inputs/ledger.h"
#include "net/inputs/raster.h"

struct input;

struct input_protocol {
    /* The size of `state`, which starts as zeros. */
    size_t state_size;
    /* Optional: prepares `state`. */
    int (*init)(struct input *input, struct error *error);
    /* Optional: opens what the protocol needs besides the UDP socket. */
    int (*listen)(struct input *input, uv_loop_t *loop, struct error *error);
    /* Takes one datagram from an allowed sender. */
    void (*receive)(struct input *input, const struct arrival *arrival);
    /* Does what is due, and returns when more will be, or TIME_NEVER. It follows every receive. */
    int64_t (*tick)(struct input *input, int64_t now_ns);
    /* Closes layers and handles, whether or not init and listen have succeeded. */
    void (*stop)(struct input *input);
    /* Optional: frees what had to last until the loop ended. */
    void (*finish)(struct input *input);
};

extern const struct input_protocol ddp_protocol, sacn_protocol, artnet_protocol, opc_protocol;

/* What an input needs of the socket and the timer that drive it. */
struct input_host {
    void *context;
    void (*send)(void *context, const union address *to, const uint8_t *bytes, size_t size);
    /* Something has come by another way than the UDP socket: tick is due. */
    void (*wake)(void *context);
};

struct input {
    enum input_kind kind;
    const struct input_protocol *protocol;
    void *state;
    struct input_settings settings;
    /* A copy of the configuration's object, from which the settings borrow. */
    cJSON *json;
    struct scene *scene;
    struct input_host host;
    struct ledger ledger;
    int64_t answers_since_ns;
    size_t answer_count;
};

/* After a failure too, the input must be stopped and finished. */
int input_init(struct input *input, enum input_kind kind, const cJSON *json, struct scene *scene,
               const struct zones *zones, const struct input_host *host, struct error *error);
void input_stop(struct input *input);
void input_finish(struct input *input);

/* Whether `allow` lets the sender in. If not, a drop is counted. */
bool input_admits(struct input *input, const struct arrival *arrival);

/* Opens the raster if it is closed. If that fails, a drop is counted. */
bool input_open_raster(struct input *input, struct raster *raster, struct source *source,
                       const struct arrival *arrival);

/*
 * Whether a query may be answered with so many datagrams. If not, a drop is counted. The bound keeps queries
 * with a forged sender from turning the daemon into a flood.
 */
bool input_may_answer(struct input *input, const struct arrival *arrival, size_t datagram_count);
