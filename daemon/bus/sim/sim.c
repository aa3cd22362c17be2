#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "bus/sim/sim_board.h"

static struct sim *lock(struct platform *platform)
{
    struct sim *sim = CONTAINER_OF(platform, struct sim, platform);
    pthread_mutex_lock(&sim->lock);
    return sim;
}

int64_t sim_now_ns(const struct sim *sim)
{
    return sim->options.virtual_time ? sim->virtual_ns : clock_steady_ns();
}

void sim_pass(struct sim *sim, int64_t duration_ns)
{
    if (sim->options.virtual_time) {
        sim->virtual_ns += duration_ns;
        return;
    }
    pthread_mutex_unlock(&sim->lock);
    clock_sleep_until(clock_steady_ns() + duration_ns);
    pthread_mutex_lock(&sim->lock);
}

static void note_total(struct sim *sim)
{
    double total_ma = 0;
    for (size_t i = 0; i < sim->socket_count; i++)
        total_ma += sim->sockets[i].current_ma;
    sim->totals.peak_current_ma = MAX(sim->totals.peak_current_ma, total_ma);
}

void sim_measure(struct sim *sim, struct sim_socket *socket)
{
    socket->current_ma = sim_chip_current_ma(&socket->chip);
    note_total(sim);
}

static int open_node(struct platform *platform, const char *path, bool exclusive)
{
    (void)exclusive;
    struct sim *sim = lock(platform);
    size_t socket = 0;
    while (socket < sim->socket_count && strcmp(sim->sockets[socket].port.device, path) != 0)
        socket++;
    int fd = 0;
    while (fd < LIMIT_CHIPS && sim->nodes[fd].socket)
        fd++;
    fd = socket == sim->socket_count ? -ENOENT : fd == LIMIT_CHIPS ? -EMFILE : fd;
    if (fd >= 0)
        sim->nodes[fd] = (struct sim_node){.socket = &sim->sockets[socket]};
    pthread_mutex_unlock(&sim->lock);
    return fd;
}

static void close_node(struct platform *platform, int fd)
{
    struct sim *sim = lock(platform);
    sim->nodes[fd].socket = NULL;
    pthread_mutex_unlock(&sim->lock);
}

static void sleep_for(struct platform *platform, int64_t duration_ns)
{
    struct sim *sim = lock(platform);
    sim_pass(sim, duration_ns);
    pthread_mutex_unlock(&sim->lock);
}

static int unknown_hz(struct platform *platform, const char *path)
{
    (void)platform;
    (void)path;
    return 0;
}

static int set_line(struct line *base, bool high)
{
    struct sim_line *line = CONTAINER_OF(base, struct sim_line, base);
    struct sim *sim = lock(&line->sim->platform);
    int64_t now_ns = sim_now_ns(sim);
    if (line->high != high) {
        for (struct sim_socket *socket = sim->sockets; socket < sim->sockets + sim->socket_count; socket++) {
            if (line == &sim->enable)
                sim_chip_reset(&socket->chip, now_ns + 500 * NS_PER_US);
            else if (high)
                sim_chip_vsync(&socket->chip);
            else if (now_ns - line->changed_ns < 200 * NS_PER_US)
                sim_chip_breach(&socket->chip, "VSYNC was high for less than 200 us");
            if (high || line == &sim->enable)
                socket->current_ma = sim_chip_current_ma(&socket->chip);
        }
        note_total(sim);
        sim->totals.pulses += line == &sim->vsync && high;
        line->high = high;
        line->changed_ns = now_ns;
    }
    pthread_mutex_unlock(&sim->lock);
    return 0;
}

static void release_line(struct line *line)
{
    (void)line;
}

static int request_line(struct platform *platform, struct line **line, const struct line_settings *settings,
                        enum line_role role, struct error *error)
{
    (void)settings;
    (void)error;
    struct sim *sim = CONTAINER_OF(platform, struct sim, platform);
    *line = role == LINE_VSYNC ? &sim->vsync.base : &sim->enable.base;
    return set_line(*line, false);
}

struct sim *sim_create(const struct sim_options *options)
{
    struct sim *sim = calloc(1, sizeof *sim);
    if (!sim || !(sim->sockets = calloc(LIMIT_CHIPS, sizeof *sim->sockets))) {
        free(sim);
        return NULL;
    }
    sim->platform = (struct platform){open_node, sim_ioctl, close_node, sleep_for, unknown_hz, request_line};
    sim->options = *options;
    sim->vsync = (struct sim_line){.base = {set_line, release_line}, .sim = sim};
    /* VIO_EN is tied high until somebody drives it. */
    sim->enable = (struct sim_line){.base = sim->vsync.base, .sim = sim, .high = true};
    pthread_mutex_init(&sim->lock, NULL);
    return sim;
}

void sim_destroy(struct sim *sim)
{
    if (!sim)
        return;
    pthread_mutex_destroy(&sim->lock);
    free(sim->sockets);
    free(sim);
}

void sim_add_chip(struct sim *sim, const struct port_settings *port, struct sim_model model)
{
    assert(sim->socket_count < LIMIT_CHIPS);
    struct sim_socket *socket = &sim->sockets[sim->socket_count++];
    socket->port = *port;
    socket->chip.model = model;
    sim_chip_reset(&socket->chip, 0);
}

struct platform *sim_platform(struct sim *sim)
{
    return &sim->platform;
}

static void stick_bus(struct sim *sim, const struct sim_socket *on, int64_t until_ns)
{
    char bus[sizeof on->port.device], other[sizeof bus];
    port_settings_bus(&on->port, bus, sizeof bus);
    for (size_t i = 0; i < sim->socket_count; i++) {
        port_settings_bus(&sim->sockets[i].port, other, sizeof other);
        if (strcmp(bus, other) == 0)
            sim->sockets[i].stuck_until_ns = until_ns;
    }
}

void sim_inject(struct sim *sim, size_t chip, enum sim_fault fault, int amount)
{
    struct sim_socket *socket = &lock(&sim->platform)->sockets[chip];
    switch (fault) {
    case SIM_BROWN_OUT:
    case SIM_UNPLUG:
        socket->unplugged |= fault == SIM_UNPLUG;
        sim_chip_reset(&socket->chip, 0);
        socket->chip.surprised = true;
        sim_measure(sim, socket);
        break;
    case SIM_PLUG:
        socket->unplugged = false;
        break;
    case SIM_GLITCH:
        socket->glitch_due = true;
        break;
    case SIM_DROP:
        socket->drop_due = socket->port.kind == PORT_SPI;
        break;
    case SIM_HANG:
        stick_bus(sim, socket, sim_now_ns(sim) + amount * NS_PER_MS);
        break;
    case SIM_OPEN:
    case SIM_SHORT:
        socket->chip.leds[amount] = fault == SIM_OPEN ? SIM_LED_OPEN : SIM_LED_SHORT;
        break;
    case SIM_MEND:
        socket->unplugged = socket->glitch_due = socket->drop_due = false;
        stick_bus(sim, socket, 0);
        memset(socket->chip.leds, SIM_LED_GOOD, sizeof socket->chip.leds);
        break;
    }
    pthread_mutex_unlock(&sim->lock);
}

void sim_report(struct sim *sim, size_t chip, struct sim_report *report)
{
    const struct sim_socket *socket = &lock(&sim->platform)->sockets[chip];
    memcpy(report->registers, socket->chip.registers, sizeof report->registers);
    memcpy(report->registers + SIM_PWM, socket->chip.latched, sizeof socket->chip.latched);
    report->registers[4] = socket->chip.analog;
    report->unplugged = socket->unplugged;
    report->current_ma = socket->current_ma;
    report->breaches = socket->chip.breaches;
    report->last_breach = socket->chip.last_breach;
    report->bytes_written = socket->bytes_written;
    pthread_mutex_unlock(&sim->lock);
}

struct sim_totals sim_totals(struct sim *sim)
{
    struct sim_totals totals = lock(&sim->platform)->totals;
    totals.now_ns = sim_now_ns(sim);
    pthread_mutex_unlock(&sim->lock);
    return totals;
}
