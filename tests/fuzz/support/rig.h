/* The daemon without its chips and sockets: the demo board's scene, the state and their methods. */
#pragma once

#include <uv.h>

#include "api/scene_api.h"
#include "config/config.h"

struct rig {
    uv_loop_t loop;
    const struct config *config;
    struct api *api;
    struct scene *scene;
    struct state *state;
    struct scene_api *scene_api;
    struct instant now;
};

/* `directory` holds the state, or is NULL. */
void rig_init(struct rig *rig, const char *directory);

/* Lets the loop run out. Sessions must be closed before. */
void rig_finish(struct rig *rig);

/* Lets time pass, turns the loop and composes a frame. */
void rig_step(struct rig *rig, int64_t duration_ms);

/* Sends a message, and waits for its answer, which must be JSON. */
void rig_call(struct rig *rig, const char *text, size_t size);

/* Reads what a panel would, and shows frames from now until every fade has ended. */
void rig_look(struct rig *rig);

/* Composes one frame of a configuration's `startup` layers. */
void rig_show_startup(const struct config *config);
