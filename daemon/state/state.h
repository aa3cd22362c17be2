/* What outlasts the process: presets, playlists, the schedule, images and the lasting layers. */
#pragma once

#include <uv.h>

#include "scene/scene.h"

struct state;
struct images;

struct state_options {
    uv_loop_t *loop;
    struct scene *scene;
    /* Created if it is missing. With NULL everything works, and is kept in memory only. */
    const char *directory;
    /* The `startup` and `restore` settings. */
    const cJSON *startup;
    bool restore;
};

/*
 * Loads what was saved, blocking, and puts the first layers into the scene. A folder or a file that
 * cannot be used is logged and reported through the API, and is no failure. After a failure too,
 * `*state` must be stopped and destroyed.
 */
int state_create(struct state **state, const struct state_options *options, struct error *error);

/* Saves what is unsaved, finishes the work that is under way and closes its handles, as the loop runs out. */
void state_stop(struct state *state);

/* After the loop has ended, and before the scene is destroyed. */
void state_destroy(struct state *state);

struct images *state_images(struct state *state);

struct playlists;
struct presets;
struct schedule;
struct state_listener;
struct store;

struct presets *state_presets(struct state *state);
struct playlists *state_playlists(struct state *state);
struct schedule *state_schedule(struct state *state);
const struct store *state_store(const struct state *state);

/* Sets the one listener to changes, which is copied. NULL removes it. */
void state_listen(struct state *state, const struct state_listener *listener);
