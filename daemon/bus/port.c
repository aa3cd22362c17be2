#include "bus/port.h"

#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "bus/port_driver.h"

/* The kernel releases chip select for 10 us between transfers, and takes a few more to start the next. */
#define SPI_PAUSE_NS (14 * NS_PER_US)
/* An interrupt for each message. */
#define I2C_PAUSE_NS (20 * NS_PER_US)

static const struct port_driver *driver_of(const struct port *port)
{
    return port->settings.kind == PORT_SPI ? &spidev_driver : &i2cdev_driver;
}

int port_open(struct port *port, const struct port_settings *settings, struct platform *platform,
              struct error *error)
{
    *port = (struct port){.settings = *settings, .max_write = port_settings_cost(settings).max_write};
    const struct port_driver *driver = driver_of(port);
    port->fd = platform->open(platform, settings->device, driver->exclusive);
    if (port->fd < 0)
        return platform_explain(port->fd, settings->device, driver->enabling, error);
    port->platform = platform;
    int status = driver->configure(port, error);
    if (status < 0)
        port_close(port);
    return status;
}

void port_close(struct port *port)
{
    if (port->platform)
        port->platform->close(port->platform, port->fd);
    port->platform = NULL;
}

static int run_single(struct port *port, struct script *script, const struct step *step)
{
    if (step->kind == STEP_WAIT) {
        port->platform->sleep(port->platform, step->size * NS_PER_US);
        return 0;
    }
    uint8_t *bytes = script->data + step->offset;
    if (step->kind == STEP_READ)
        return driver_of(port)->read(port, step->reg, bytes, step->size);
    uint8_t held[SCRIPT_BYTES];
    int status = driver_of(port)->read(port, step->reg, held, step->size);
    return status == 0 && memcmp(held, bytes, step->size) != 0 ? -EBADMSG : status;
}

int port_run(struct port *port, struct script *script, const atomic_bool *cancel)
{
    const struct step *step = script->steps, *end = step + script->step_count;
    int status = 0;
    while (step < end && status == 0) {
        if (cancel && *cancel)
            return -ECANCELED;
        size_t writes = 0;
        while (step + writes < end && step[writes].kind == STEP_WRITE)
            writes++;
        status = writes ? driver_of(port)->write(port, script, step, writes, cancel)
                        : run_single(port, script, step);
        step += MAX(writes, 1);
    }
    return status;
}

int port_run_with_retry(struct port *port, struct script *script, const atomic_bool *cancel,
                        unsigned *failures)
{
    int status = 0;
    for (int attempt = 0; attempt < 2; attempt++) {
        status = port_run(port, script, cancel);
        if (status == 0 || status == -ECANCELED)
            break;
        ++*failures;
        /* A stuck bus has already cost a second. */
        if (status == -ETIMEDOUT)
            break;
    }
    return status;
}

struct wire_cost port_settings_cost(const struct port_settings *settings)
{
    int64_t hz = settings->hz ? settings->hz : I2C_ASSUMED_HZ;
    if (settings->kind == PORT_SPI)
        return (struct wire_cost){16 * NS_PER_S / hz + SPI_PAUSE_NS, 8 * NS_PER_S / hz, SCRIPT_BYTES, false};
    /* A byte is nine bits with its acknowledge. Start, address, register and stop make twenty. */
    return (struct wire_cost){20 * NS_PER_S / hz + I2C_PAUSE_NS, 9 * NS_PER_S / hz, 256, true};
}

struct wire_cost port_cost(const struct port *port)
{
    struct wire_cost cost = port_settings_cost(&port->settings);
    cost.max_write = port->max_write;
    return cost;
}

void port_settings_bus(const struct port_settings *settings, char *out, size_t size)
{
    const char *name = strstr(settings->device, "spidev");
    const char *dot = name && settings->kind == PORT_SPI ? strrchr(name, '.') : NULL;
    int length = dot ? (int)(dot - settings->device) : (int)strlen(settings->device);
    snprintf(out, size, "%.*s", length, settings->device);
}
