/* The open devices of a board, real or simulated. */
#pragma once

#include "bus/sim/sim.h"
#include "chip/settings.h"

struct hardware_settings {
    size_t chip_count, bus_count;
    struct chip_settings *chips;
    bool has_vsync, has_enable;
    struct line_settings vsync, enable;
};

struct hardware {
    /* NULL with real chips. */
    struct sim *sim;
    size_t port_count;
    struct port *ports;
    struct line *vsync, *enable;
};

/* Opens every node, then raises VIO_EN and waits for the chips to start. */
int hardware_open(struct hardware *hardware, const struct hardware_settings *settings, bool simulate,
                  struct error *error);

/* Lowers VIO_EN. Safe on hardware that is all zero. */
void hardware_close(struct hardware *hardware);

/* A simulator with these chips on it. NULL without memory. */
struct sim *hardware_simulate(const struct hardware_settings *settings, const struct sim_options *options);

/* Makes every chip that can be reached dark, for when no daemon runs. Logs those that cannot be. */
int hardware_blank(const struct hardware_settings *settings, struct error *error);
