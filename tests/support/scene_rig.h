/* A scene on a clock that the test moves. */
#pragma once

#include "scene/layers.h"
#include "scene/stream.h"
#include "tests/support/check.h"

enum { RIG_FPS = 100, RIG_FRAME_MS = 1000 / RIG_FPS, RIG_PIXELS_MAX = 256 };

struct scene_rig {
    struct canvas_pixel pixels[RIG_PIXELS_MAX];
    struct canvas_part part;
    struct canvas canvas;
    struct zones *zones;
    struct scene *scene;
    struct instant now;
    /* What rig_compose() gave last. */
    struct rgb16 frame[RIG_PIXELS_MAX];
    int64_t next_ns;
    unsigned wakes;
    struct error error;
};

/* Lays out one chip, "a", as a grid. The test may change the canvas before rig_create_scene(). */
void rig_lay_out(struct scene_rig *rig, int width, int height);

/* JSON here is written with ' for ". `zones` may be NULL. */
void rig_create_scene(struct scene_rig *rig, const char *zones);
void rig_finish(struct scene_rig *rig);

/* cmocka fixtures: a started rig of 6 x 1 with the zone "wan", pixel 1. */
int rig_set_up(void **state);
int rig_tear_down(void **state);

#define RIG_TEST(name)                            \
    static void name##_on(struct scene_rig *rig); \
    static void name(void **state)                \
    {                                             \
        name##_on(*state);                        \
    }                                             \
    static void name##_on(struct scene_rig *rig)
#define rig_unit_test(name) cmocka_unit_test_setup_teardown(name, rig_set_up, rig_tear_down)

/* layer.set or frame.set from session 1. rig_try() returns the status, and rig_set() asserts success. */
int rig_try(struct scene_rig *rig, const char *request);
void rig_set(struct scene_rig *rig, const char *format, ...) PRINTF_LIKE(2);

/* Loads a preset's list of layers. */
void rig_replace(struct scene_rig *rig, const char *layers, int fade_ms);

/* Lets time pass, composes and shows a frame, and returns its first pixel. */
struct rgb16 rig_compose(struct scene_rig *rig, int64_t after_ms);

/* Steps the daemon's clock and the wall clock, as NTP does. */
void rig_step_clock(struct scene_rig *rig, int64_t by_s);

#define assert_pixel(pixel, r, g, b) check_pixel((pixel), (struct rgb16){r, g, b}, __FILE__, __LINE__)
void check_pixel(struct rgb16 pixel, struct rgb16 expected, const char *file, int line);
