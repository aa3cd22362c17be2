/* The methods and events of layers, effects, brightness, presets, playlists, the schedule and images. */
#pragma once

#include "api/api.h"
#include "scene/scene.h"
#include "state/state.h"

struct scene_api;

int scene_api_create(struct scene_api **scene_api, struct api *api, uv_loop_t *loop, struct scene *scene,
                     struct state *state, struct error *error);

/* Closes its handles, so that the loop can run out. */
void scene_api_stop(struct scene_api *scene_api);

/* After the loop has ended, and before the API, the state and the scene are destroyed. */
void scene_api_destroy(struct scene_api *scene_api);

/* Adds `output` {on, brightness}, `layers` (how many) and `storage` to the result of status.get. */
void scene_api_add_status(const struct scene_api *scene_api, cJSON *status);
