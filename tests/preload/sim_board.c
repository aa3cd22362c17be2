/*
 * The project's simulator as the devices of a program that takes them for real.
 *   SIM_CHIPS    "MODEL DEVICE ADDRESS STATE;" for each chip. STATE is off, on, missing, denied, owned or
 * slow. SIM_ADAPTER  "MAX_LENGTH MAX_MESSAGES FUNCTIONS" of the I2C adapters. SIM_REPORT   A file that gets,
 * for each chip, its 1024 registers as sim_report() gives them, then its breaches and the board's pulses as
 * 32-bit numbers.
 */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bus/sim/sim.h"
#include "chip/model.h"
#include "chip/sequences.h"
#include "interpose.h"

static struct {
    struct sim *sim;
    struct line *lines[2];
    size_t count;
    char denied[256];
    unsigned long owned;
    int report_fd;
    pthread_mutex_t report_lock;
} board = {.report_lock = PTHREAD_MUTEX_INITIALIZER};

static void report(void)
{
    pthread_mutex_lock(&board.report_lock);
    for (size_t i = 0; i < board.count; i++) {
        struct sim_report seen;
        struct {
            uint8_t registers[SIM_REGISTERS];
            uint32_t breaches, pulses;
        } record;
        sim_report(board.sim, i, &seen);
        memcpy(record.registers, seen.registers, sizeof record.registers);
        record.breaches = seen.breaches;
        record.pulses = (uint32_t)sim_totals(board.sim).pulses;
        if (pwrite(board.report_fd, &record, sizeof record, (off_t)(i * sizeof record)) < 0)
            abort();
    }
    pthread_mutex_unlock(&board.report_lock);
}

static void switch_on(const struct port_settings *settings)
{
    struct port port;
    struct error error;
    struct script script = {0};
    sequence_enable(&script);
    if (port_open(&port, settings, sim_platform(board.sim), &error) < 0 || port_run(&port, &script, NULL) < 0)
        abort();
    port_close(&port);
}

__attribute__((constructor)) static void power_on(void)
{
    const char *chips = getenv("SIM_CHIPS"), *adapter = getenv("SIM_ADAPTER"), *path = getenv("SIM_REPORT");
    struct sim_options options = {0};
    if (adapter)
        sscanf(adapter, "%zu %zu %lu", &options.i2c_max_length, &options.i2c_max_messages,
               &options.i2c_functions);
    if (!chips || !path || !(board.sim = sim_create(&options)))
        abort();
    board.report_fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);

    struct port_settings port = {0};
    char name[32], state[16];
    for (int used;
         sscanf(chips, "%31s %255s %i %15[a-z];%n", name, port.device, &port.address, state, &used) == 4;
         chips += used) {
        const struct model *model = NULL;
        struct error error;
        if (model_find(&model, name, &error) != 0)
            abort();
        port.kind = port.address ? PORT_I2C : PORT_SPI;
        port.hz = strcmp(state, "slow") == 0 ? 25000 : port.address ? I2C_MAX_HZ : SPI_MAX_HZ;
        sim_add_chip(board.sim, &port, (struct sim_model){model->lines, model->current_ma});
        if (strcmp(state, "on") == 0)
            switch_on(&port);
        else if (strcmp(state, "missing") == 0)
            sim_inject(board.sim, board.count, SIM_UNPLUG, 0);
        else if (strcmp(state, "denied") == 0)
            memcpy(board.denied, port.device, sizeof board.denied);
        else if (strcmp(state, "owned") == 0)
            board.owned = (unsigned long)port.address;
        board.count++;
    }
    report();
}

int backend_open(const char *path)
{
    struct platform *platform = sim_platform(board.sim);
    return strcmp(path, board.denied) == 0 ? -EACCES : platform->open(platform, path, false);
}

int backend_ioctl(int index, unsigned long request, void *argument)
{
    struct platform *platform = sim_platform(board.sim);
    if (request == I2C_SLAVE && (uintptr_t)argument == board.owned)
        return -EBUSY;
    int result = platform->ioctl(platform, index, request, argument);
    report();
    return result;
}

void backend_drive(unsigned line, bool high)
{
    if (line != VSYNC_LINE && line != ENABLE_LINE)
        return;
    struct platform *platform = sim_platform(board.sim);
    enum line_role role = line == VSYNC_LINE ? LINE_VSYNC : LINE_ENABLE;
    struct error error;
    if (!board.lines[role])
        platform->request_line(platform, &board.lines[role], NULL, role, &error);
    board.lines[role]->set(board.lines[role], high);
    report();
}
