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

/* Whether a sender waits to hear of that. */
bool scene_awaits_shown(const struct scene *scene);

/* The host's time, or that of the frame composed last if it is later: a change never acts on the past. */
struct instant scene_now(const struct scene *scene);

/* Local time in seconds since midnight, as effects are told it. */
double scene_time_of_day_s(struct scene *scene, struct instant at);

/* The master controls, which act on the finished picture. */
struct scene_output {
    bool on;
    /* From 0 to 1, as CIE lightness. */
    double brightness;
};

struct scene_output scene_get_output(const struct scene *scene);
void scene_set_output(struct scene *scene, struct scene_output output, int fade_ms);

enum scene_change {
    /* What layers.list says, apart from the passing of time. */
    SCENE_CHANGED_LAYERS = 1,
    SCENE_CHANGED_OUTPUT = 2,
    /* A layer that comes back after a restart was set, moved or cleared. */
    SCENE_EDITED_LASTING = 4,
    /* The same, for one that presets save and replace. */
    SCENE_EDITED_REPLACEABLE = 8,
};

struct scene_observer {
    /* Gets a set of scene_change, perhaps in the middle of a frame. It must not call into the scene. */
    void (*changed)(struct scene_observer *observer, unsigned changes);
    struct scene_observer *next;
};

void scene_observe(struct scene *scene, struct scene_observer *observer);
void scene_unobserve(struct scene *scene, struct scene_observer *observer);

struct image_finder;

/* Makes every layer look up its images again: call it before an image is destroyed. NULL finds none. */
void scene_bind_images(struct scene *scene, const struct image_finder *finder);
const struct image_finder *scene_image_finder(const struct scene *scene);
