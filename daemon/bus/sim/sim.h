/*
 * A board of simulated chips behind the platform's calls. It answers the ioctls of spidev and i2c-dev with
 * the kernel's limits, takes as long as the wire would, counts breaches of the data sheet, and can be given
 * faults. Any thread may call it.
 */
#pragma once

#include "bus/port.h"
#include "bus/sim/sim_chip.h"

struct sim;

struct sim_options {
    /* Time passes only by traffic and sleeping, and nothing really waits. For one thread. */
    bool virtual_time;
    /* The limits of the I2C adapters; 0 for none. */
    size_t i2c_max_length, i2c_max_messages;
    /* The I2C_FUNC_ bits of the adapters; 0 for plain I2C. */
    unsigned long i2c_functions;
};

enum sim_fault {
    SIM_BROWN_OUT,
    SIM_UNPLUG,
    SIM_PLUG,
    /* The next write stops half-way, with an error. */
    SIM_GLITCH,
    /* The next write is lost without a sign, which only SPI allows. */
    SIM_DROP,
    /* The chip's whole bus is stuck for a time. */
    SIM_HANG,
    SIM_OPEN,
    SIM_SHORT,
    /* Undoes all of these. */
    SIM_MEND,
};

struct sim_report {
    /* The PWM registers hold the data on display, and Dev_config3 the value in force. */
    uint8_t registers[SIM_REGISTERS];
    bool unplugged;
    double current_ma;
    unsigned breaches;
    const char *last_breach;
    uint64_t bytes_written;
};

struct sim_totals {
    uint64_t pulses;
    /* The most that all chips together have drawn at any moment. */
    double peak_current_ma;
    int64_t now_ns;
};

/* NULL without memory. */
struct sim *sim_create(const struct sim_options *options);
void sim_destroy(struct sim *sim);

/* Before any traffic. Chips are numbered in the order in which they are added. */
void sim_add_chip(struct sim *sim, const struct port_settings *port, struct sim_model model);

struct platform *sim_platform(struct sim *sim);

/* `amount` is the dot for SIM_OPEN and SIM_SHORT, and the milliseconds for SIM_HANG. */
void sim_inject(struct sim *sim, size_t chip, enum sim_fault fault, int amount);

void sim_report(struct sim *sim, size_t chip, struct sim_report *report);
struct sim_totals sim_totals(struct sim *sim);
