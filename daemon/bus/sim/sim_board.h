/* What the simulator's files share. Except for sim_ioctl(), calls here are made with the lock held. */
#pragma once

#include <pthread.h>

#include "base/limits.h"
#include "bus/sim/sim.h"

/* A chip where it is soldered. */
struct sim_socket {
    struct sim_chip chip;
    struct port_settings port;
    bool unplugged, glitch_due, drop_due;
    int64_t stuck_until_ns;
    /* The register that an I2C read starts at. */
    uint8_t pointer;
    uint64_t bytes_written;
    double current_ma;
};

/* An open device node. The descriptor is its index. */
struct sim_node {
    /* The first chip behind it; NULL while the descriptor is free. */
    struct sim_socket *socket;
    uint32_t spi_hz;
    unsigned i2c_address;
};

struct sim_line {
    struct line base;
    struct sim *sim;
    bool high;
    int64_t changed_ns;
};

struct sim {
    struct platform platform;
    struct sim_options options;
    pthread_mutex_t lock;
    int64_t virtual_ns;
    struct sim_line vsync, enable;
    struct sim_totals totals;
    struct sim_node nodes[LIMIT_CHIPS];
    size_t socket_count;
    struct sim_socket *sockets;
};

int64_t sim_now_ns(const struct sim *sim);

/* Lets time pass, and other threads in. */
void sim_pass(struct sim *sim, int64_t duration_ns);

/* Takes note of what a chip draws after a change. */
void sim_measure(struct sim *sim, struct sim_socket *socket);

int sim_ioctl(struct platform *platform, int fd, unsigned long request, void *argument);
