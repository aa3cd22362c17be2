/* The way to one chip: a spidev node, or an address on an i2c-dev node. */
#pragma once

#include <stdatomic.h>

#include "bus/platform.h"
#include "bus/script.h"

enum port_kind { PORT_SPI, PORT_I2C };

enum {
    SPI_MAX_HZ = 12000000,
    I2C_MAX_HZ = 1000000,
    I2C_ASSUMED_HZ = 400000,
    I2C_FIRST_ADDRESS = 0x40,
    I2C_LAST_ADDRESS = 0x4C,
    I2C_BROADCAST_ADDRESS = 0x54,
    /* The two high bits of a register's number are the low bits of the address. */
    I2C_ADDRESSES_A_CHIP = 4,
};

struct port_settings {
    enum port_kind kind;
    char device[256];
    int address;
    /* 0 asks the I2C adapter, and assumes 400 kHz if it does not say. */
    int hz;
};

struct port {
    struct port_settings settings;
    struct platform *platform;
    int fd;
    /* What an I2C adapter turns out to allow. The loop reads max_write while a bus thread learns it. */
    atomic_size_t max_write;
    size_t max_read, max_messages;
    bool smbus_only;
};

int port_open(struct port *port, const struct port_settings *settings, struct platform *platform,
              struct error *error);

/* Safe on a port that is all zero. */
void port_close(struct port *port);

/*
 * Carries out a script, blocking. Fails with the kernel's errno, with -EBADMSG if the chip did not hold what
 * was expected, or with -ECANCELED once `*cancel`, which may be NULL, is set.
 */
int port_run(struct port *port, struct script *script, const atomic_bool *cancel);

/* The same, with a second try after a failure. Adds the failed tries to `*failures`. */
int port_run_with_retry(struct port *port, struct script *script, const atomic_bool *cancel,
                        unsigned *failures);

struct wire_cost port_cost(const struct port *port);

/* The same without opening anything, for an adapter with no limits. */
struct wire_cost port_settings_cost(const struct port_settings *settings);

/* Names the wires that a port shares with others: "/dev/i2c-1", or "/dev/spidev0" for /dev/spidev0.1. */
void port_settings_bus(const struct port_settings *settings, char *out, size_t size);
