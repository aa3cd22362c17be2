/* What a client, a preset or the configuration asks of a layer. */
#pragma once

#include "protocol/frame_format.h"
#include "scene/look.h"
#include "scene/zones.h"

struct layer_request {
    char name[NAME_SIZE];
    const cJSON *zone;
    int priority;
    float opacity;
    enum blend blend;

    char effect[64];
    const cJSON *params;
    int64_t seed, start_us;
    double offset_ms;

    const cJSON *pixels, *data;
    struct frame_format format;

    int64_t ttl_ms;
    int fade_ms, fade_out_ms;
    bool owned, pinned;

    /* The object that the rest was read from, which tells what was left out. */
    const cJSON *json;
};

/* The tables of layer.set, of frame.set, of a layer in `startup` or the saved state, and of one in a preset.
 */
extern const struct param layer_set_params[], frame_set_params[], stored_layer_params[],
    preset_layer_params[];

/* Whether the request has this key, even as null. */
bool layer_request_gives(const struct layer_request *request, const char *key);

bool layer_request_changes_look(const struct layer_request *request);

/* Whether it names the time at which it takes effect. */
bool layer_request_has_start(const struct layer_request *request);

struct look_context {
    const struct zones *zones;
    /* The daemon's clock as the change takes effect, and the start of an effect that is given none. */
    int64_t clock_ns, default_start_ns;
};

/* Makes the look that the request turns `old` into, which may be all zero. A failure leaves nothing to
 * finish. */
int layer_request_make_look(const struct layer_request *request, const struct look *old,
                            const struct look_context *context, struct look *look, struct error *error);
