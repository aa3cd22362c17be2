/* A board's driver on simulated chips, with no threads and on the simulator's own clock. */
#pragma once

#include "config/config.h"
#include "tests/support/check.h"

struct board_rig {
    struct config *config;
    struct sim *sim;
    struct port ports[LIMIT_CHIPS];
    struct line *vsync;
    struct board board;
    struct rgb16 *frame;
    size_t pixel_count;
    /* The time that the last frame's uploads took, and how many frames there have been. */
    int64_t upload_ns;
    unsigned frames;
};

/* Parses a configuration written with ' for ". Returns config_parse()'s status. */
int test_config(struct config **config, const char *text, struct error *error);

/* `options` may be NULL. The chips are not set up until the rig runs. */
struct board_rig *board_rig_create(const char *config, const struct sim_options *options);

/* Also asserts that no rule of the data sheet was broken. */
void board_rig_destroy(struct board_rig *rig);

/* Does the chores that are due, then shows `frame`, then lets a 120th of a second pass. */
void board_rig_frame(struct board_rig *rig);

/* Lets time pass as the output would with a picture that stays: frames only where the board needs them. */
void board_rig_run(struct board_rig *rig, int duration_ms);

void board_rig_fill(struct board_rig *rig, struct rgb16 color);
void board_rig_noise(struct board_rig *rig, uint64_t *seed);

/* chip.set, written with ' for ". */
void board_rig_tune(struct board_rig *rig, size_t index, const char *json);

struct chip *board_rig_chip(struct board_rig *rig, size_t chip);
struct sim_report board_rig_report(struct board_rig *rig, size_t chip);

/* Whether the simulated LEDs show `frame`, bit for bit. */
bool board_rig_shows_frame(struct board_rig *rig);

/* Pieces of configurations. */
#define VSYNC "'vsync':{'line':'GPIO17'},"
#define ON_SPI(name, model, node, more) \
    "{'name':'" name "','model':'" model "','spi':'/dev/spidev" node "','max_current_ma':15" more "}"
#define ON_I2C(name, model, address, more)                                          \
    "{'name':'" name "','model':'" model "','i2c':'/dev/i2c-1','address':'" address \
    "','max_current_ma':15" more "}"
#define ONE_CHIP(model, more) "{" VSYNC "'chips':[" ON_SPI("a", model, "0.0", more) "]}"

#define assert_bytes(at, ...) \
    assert_memory_equal(at, ((const uint8_t[]){__VA_ARGS__}), sizeof((const uint8_t[]){__VA_ARGS__}))
