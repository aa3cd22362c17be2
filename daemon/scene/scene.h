/*
 * The layers, and the picture that they make. A scene belongs to the loop's thread. It reads no clock
 * and has no timer of its own: it is told the time, and says when it next has something to do.
 */
#pragma once

#include "base/clock.h"
#include "base/color.h"
#include "scene/canvas.h"
#include "scene/zones.h"

struct scene;

struct scene_host {
    void *context;
    struct instant (*now)(void *context);
    /* The picture may have changed: scene_compose() should be called for the next frame. */
    void (*wake)(void *context);
};

/* The canvas must outlive the scene, and the zones must last until they are replaced. */
int scene_create(struct scene **scene, const struct canvas *canvas, const struct zones *zones, double fps,
                 const struct scene_host *host, struct error *error);
void scene_destroy(struct scene *scene);

/* Takes a reloaded configuration. A layer whose zone is gone keeps the pixels that it had. */
void scene_reconfigure(struct scene *scene, const struct zones *zones, double fps);

/* Checks the `startup` setting, a list of layer.set parameters or NULL, without a scene. */
int scene_check_startup(const struct canvas *canvas, const struct zones *zones, const cJSON *startup,
                        struct error *error);

/*
 * Draws the canvas as it is to look at `at`, a little in the future. Allocates nothing.
 * Returns the steady time at which it must be called again if nothing wakes the host before:
 * `at.steady_ns` while something moves, and TIME_NEVER for a picture that stays.
 */
int64_t scene_compose(struct scene *scene, struct instant at, struct rgb16 *frame);

/* The frame composed last reached the LEDs at `at`. Exactly one call follows each scene_compose(). */
void scene_shown(struct scene *scene, struct instant at);
