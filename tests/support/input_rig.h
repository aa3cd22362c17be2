/* One input on a real scene, with no socket and a clock that the test moves. */
#pragma once

#include "net/inputs/input.h"
#include "tests/support/check.h"

enum { INPUT_RIG_PIXELS_MAX = 1024 };

struct datagram {
    uint8_t bytes[1600];
    size_t size;
};

#define DATAGRAM(...) ((struct datagram){{__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__})})

struct input_rig {
    struct canvas_pixel pixels[INPUT_RIG_PIXELS_MAX];
    struct canvas canvas;
    struct zones *zones;
    struct scene *scene;
    struct input input;
    int64_t now_ns, due_ns;
    /* Where the next datagrams come from. */
    union address sender;
    struct datagram answers[64];
    union address answered[64];
    size_t answer_count;
};

/* A row of pixels with the zone "pair", its second and third, and no input yet. */
struct input_rig *input_rig_create_bare(int pixel_count);

/* `settings` are members written with ' for ". It listens on 127.0.0.1, and its transfer is linear. */
struct input_rig *input_rig_create(enum input_kind kind, int pixel_count, const char *settings);
void input_rig_destroy(struct input_rig *rig);

void input_rig_send_from(struct input_rig *rig, const char *address);

/* The input gets a copy of exactly the datagram's size, so that reading past it is caught. */
void input_rig_send(struct input_rig *rig, struct datagram datagram);

/* Ticks the input only at the times that it has asked for. */
void input_rig_wait_ms(struct input_rig *rig, int duration_ms);

/* What the scene shows in one channel, counted red, green, blue along the row: 16 bits, and 8. */
int input_rig_word(struct input_rig *rig, size_t channel);
int input_rig_byte(struct input_rig *rig, size_t channel);

size_t input_rig_layer_count(struct input_rig *rig);

#define assert_dropped(rig, reason, count) assert_int_equal((rig)->input.ledger.drops.counts[reason], (count))
#define assert_frames(rig, count) assert_int_equal((rig)->input.ledger.frames.total, (count))
