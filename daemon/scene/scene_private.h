/* What the files of this folder that act on a scene share. Nothing outside includes it. */
#pragma once

#include "scene/scene.h"
#include "scene/stack.h"

struct scene {
    const struct canvas *canvas;
    const struct zones *zones;
    struct scene_host host;
    int64_t period_ns;
    int64_t composed_ns;
    struct stack stack;
    struct scene_output output;
    /* The master level, as lightness, fades from here to what `output` says. */
    double level_from;
    struct fade level_fade;
    struct image_finder images;
    struct scene_observer *observers;
    /* Shared by the streams' frame queues. */
    size_t backlog_bytes;
    /* The offset of local time, and the second of the wall clock for which it was looked up. */
    int64_t local_offset_s, local_checked_s;
};

/* Brings the scene up to the present, before it is changed or described, and returns that moment. */
struct instant scene_catch_up(struct scene *scene);

/* Ends a change: tells the observers and wakes the host. */
void scene_commit(struct scene *scene, unsigned changes);

/* Only tells the observers. */
void scene_notify(struct scene *scene, unsigned changes);

/* Refuses one more layer past the limit. */
int scene_check_room(const struct scene *scene, struct error *error);

/* Marks a layer as gone, and parts it from its stream. It still has to be faded out or withdrawn. */
void scene_retire_layer(struct layer *layer);

/* Retires a layer, and fades it out. Allocates nothing. */
void scene_remove_layer(struct layer *layer, struct fade fade);

/* The scene_change for an edit to a layer as it is now. */
unsigned scene_edit_changes(const struct layer *layer);

/* Whether other gateways may be drawing the same picture. */
bool scene_is_shared(const struct scene *scene, struct instant now);

/* The factor that brightness and on or off put on linear light. */
float scene_gain(const struct scene *scene, struct instant at);

/* In stream.c. Puts the frame for `at` into the stream's picture, and says when that next changes. */
int64_t stream_advance(struct stream *stream, struct instant at);
void stream_shown(struct stream *stream, struct instant at);
bool stream_is_acknowledged(const struct stream *stream);

/* The stream's layer is being removed. */
void stream_dismiss(struct stream *stream);

/* {timeout_ms, interpolate, timed, frames, dropped} */
cJSON *stream_describe(const struct stream *stream);
