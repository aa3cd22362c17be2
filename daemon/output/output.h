/* The frame clock: asks for pictures, and sees them onto the LEDs. It belongs to the loop's thread. */
#pragma once

#include <uv.h>

#include "chip/board.h"
#include "output/hardware.h"
#include "output/meter.h"
#include "output/pacer.h"

struct output;

/* What can change while it runs. */
struct output_settings {
    double fps;
    enum pacing pacing;
    /* 0 for none. */
    double power_limit_ma;
    bool i2c_broadcast;
};

struct output_options {
    uv_loop_t *loop;
    const struct hardware_settings *hardware;
    const struct output_settings *settings;
    bool simulate;
    enum clock_kind clock;
    size_t pixel_count;

    void *context;
    /* As scene_compose() and scene_shown(). */
    int64_t (*compose)(void *context, struct instant at, struct rgb16 *frame);
    void (*shown)(void *context, struct instant at);
    /* Whether somebody waits for shown(). If not, it may come as late as just before the next compose(). */
    bool (*awaits_shown)(void *context);
    /* Chips have done something: their states, faults or tuning may have changed. */
    void (*progressed)(void *context);
};

/* Opens the devices and starts to set the chips up. After a failure too, `*output` must be stopped. */
int output_create(struct output **output, const struct output_options *options, struct error *error);

/* Makes the LEDs dark and the chips sleep, blocking, and closes its handles. */
void output_stop(struct output *output);

/* After the loop has ended. */
void output_destroy(struct output *output);

void output_configure(struct output *output, const struct output_settings *settings);

/* The picture has changed. */
void output_wake(struct output *output);

/* Whoever changes the board's chips or its test calls output_attend() afterwards. */
struct board *output_board(struct output *output);
void output_attend(struct output *output);

/* Whether every chip has had one attempt at set-up. */
bool output_is_ready(const struct output *output);

/* The steady time at which the loop must be free to compose; TIME_NEVER while no frame is planned. */
int64_t output_compose_due_ns(const struct output *output);

/* For a watchdog: whether the threads have stirred since the last call. */
bool output_is_alive(struct output *output);

/* What the LEDs show. In simulation it is read from the chips' latched registers. */
void output_read_picture(const struct output *output, struct rgb16 *frame);

const struct meter *output_meter(const struct output *output);
const struct output_settings *output_settings(const struct output *output);

/* NULL with real chips. */
struct sim *output_sim(const struct output *output);
