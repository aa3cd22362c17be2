/* Changing and describing a scene's layers. A call that fails changes nothing. */
#pragma once

#include "scene/layer_request.h"
#include "scene/scene.h"

struct layer_caller {
    /* Who asks, for layers.list. */
    const char *source;
    /* The caller's connection, or 0 if it has none that could own a layer. */
    uint64_t session_id;
    /*
     * The request is from a file. A missing image is then no error, and `start_us` does not hold the layer
     * back, since the clock may not be set yet.
     */
    bool is_stored;
};

/* layer.set and frame.set. */
int layers_set(struct scene *scene, const struct layer_request *request, const struct layer_caller *caller,
               struct error *error);

/* The same for an entry of `startup` or of the saved state. */
int layers_set_stored(struct scene *scene, const cJSON *json, const char *source, struct error *error);

/* layers_set_stored() for each entry of the `startup` setting, up to the first that fails. */
int layers_start_up(struct scene *scene, const cJSON *startup, struct error *error);

/* Puts a layer directly above or below another, whose priority it takes. */
int layers_move(struct scene *scene, const char *name, const char *neighbor, bool above, int fade_ms,
                struct error *error);

/* Returns whether there was such a layer. */
bool layers_clear(struct scene *scene, const char *name, int fade_ms);

/* Returns how many there were. */
size_t layers_clear_all(struct scene *scene, int fade_ms);

/* Removes the layers that a session owns. */
void layers_end_session(struct scene *scene, uint64_t session_id);

/* Cross-fades to a preset's list of layers, which take the place of the lasting ones that are not pinned. */
int layers_replace(struct scene *scene, const cJSON *list, const char *source, int fade_ms,
                   struct error *error);

/* Checks such a list. */
int layers_check(struct scene *scene, const cJSON *list, struct error *error);

/* The list for layers_replace(), or else that of all lasting layers for layers_set_stored(). NULL without
 * memory. */
cJSON *layers_save(struct scene *scene, bool for_preset);

size_t layers_count(const struct scene *scene);

/* The list of layers.list, lowest first. */
cJSON *layers_describe(struct scene *scene);

/* Removes the layers whose ttl has ended. The calls above do so themselves. */
void layers_catch_up(struct scene *scene);

/*
 * One entry of that list, if asked with the pixels of a frame or a stream. It is as of the last call above,
 * so a layer that was just set is there, however short its ttl.
 */
int layers_describe_one(struct scene *scene, const char *name, bool with_data, cJSON **description,
                        struct error *error);

const struct canvas *layers_canvas(const struct scene *scene);

/* Fills in the result of pixel.explain, for a pixel of the canvas. */
void layers_explain(struct scene *scene, size_t pixel, cJSON *result);
