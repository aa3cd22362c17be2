/* What spidev.c and i2cdev.c give to port.c. */
#pragma once

#include "bus/port.h"

struct port_driver {
    /* How to get the device node, for a message. */
    const char *enabling;
    /* Whether only one program may have the node open. */
    bool exclusive;
    int (*configure)(struct port *port, struct error *error);
    /* Carries out `count` writes from `steps` on. */
    int (*write)(struct port *port, const struct script *script, const struct step *steps, size_t count,
                 const atomic_bool *cancel);
    int (*read)(struct port *port, unsigned reg, uint8_t *bytes, size_t size);
};

extern const struct port_driver spidev_driver, i2cdev_driver;

static inline int port_ioctl(struct port *port, unsigned long request, void *argument)
{
    return port->platform->ioctl(port->platform, port->fd, request, argument);
}
