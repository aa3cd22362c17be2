#include "output/hardware.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "chip/sequences.h"

struct sim *hardware_simulate(const struct hardware_settings *settings, const struct sim_options *options)
{
    struct sim *sim = sim_create(options);
    for (size_t i = 0; sim && i < settings->chip_count; i++) {
        const struct chip_settings *chip = &settings->chips[i];
        sim_add_chip(sim, &chip->port, (struct sim_model){chip->model->lines, chip->model->current_ma});
    }
    return sim;
}

static int request_line(struct platform *platform, struct line **line, const struct line_settings *settings,
                        enum line_role role, struct error *error)
{
    int status = platform->request_line(platform, line, settings, role, error);
    if (status < 0)
        error_add_context(error, role == LINE_VSYNC ? "vsync" : "enable");
    return status;
}

/* VIO_EN starts low, which also resets chips that a crash left lit. */
static int power_up(struct hardware *hardware, struct platform *platform, struct error *error)
{
    platform->sleep(platform, RESET_WAIT_US * NS_PER_US);
    int status = hardware->enable->set(hardware->enable, true);
    if (status < 0)
        return error_set(error, status, "enable: cannot drive the line: %s", strerror(-status));
    platform->sleep(platform, RESET_WAIT_US * NS_PER_US);
    return 0;
}

static int open_devices(struct hardware *hardware, const struct hardware_settings *settings,
                        struct platform *platform, struct error *error)
{
    int status = 0;
    for (size_t i = 0; i < settings->chip_count; i++, hardware->port_count++) {
        status = port_open(&hardware->ports[i], &settings->chips[i].port, platform, error);
        if (status < 0) {
            error_add_context(error, "chip \"%s\"", settings->chips[i].name);
            return status;
        }
    }
    if (settings->has_vsync)
        status = request_line(platform, &hardware->vsync, &settings->vsync, LINE_VSYNC, error);
    if (status == 0 && settings->has_enable)
        status = request_line(platform, &hardware->enable, &settings->enable, LINE_ENABLE, error);
    return status == 0 && hardware->enable ? power_up(hardware, platform, error) : status;
}

int hardware_open(struct hardware *hardware, const struct hardware_settings *settings, bool simulate,
                  struct error *error)
{
    *hardware = (struct hardware){
        .sim = simulate ? hardware_simulate(settings, &(struct sim_options){0}) : NULL,
        .ports = calloc(settings->chip_count, sizeof *hardware->ports),
    };
    int status = !hardware->ports || (simulate && !hardware->sim)
                     ? error_no_memory(error)
                     : open_devices(hardware, settings,
                                    simulate ? sim_platform(hardware->sim) : platform_linux(), error);
    if (status < 0)
        hardware_close(hardware);
    return status;
}

void hardware_close(struct hardware *hardware)
{
    if (hardware->enable) {
        hardware->enable->set(hardware->enable, false);
        hardware->enable->release(hardware->enable);
    }
    if (hardware->vsync)
        hardware->vsync->release(hardware->vsync);
    for (size_t i = 0; i < hardware->port_count; i++)
        port_close(&hardware->ports[i]);
    free(hardware->ports);
    sim_destroy(hardware->sim);
    *hardware = (struct hardware){0};
}

/* A released line may not keep its level, so the chips are told as well. */
int hardware_blank(const struct hardware_settings *settings, struct error *error)
{
    struct platform *platform = platform_linux();
    struct script script = {0};
    sequence_shut_down(&script);
    int result = 0;
    for (const struct chip_settings *chip = settings->chips; chip < settings->chips + settings->chip_count;
         chip++) {
        struct port port;
        unsigned failures = 0;
        if (port_open(&port, &chip->port, platform, error) < 0) {
            log_warning("chip \"%s\": %s", chip->name, error->message);
            result = -EIO;
            continue;
        }
        /* With VIO_EN low after a clean stop, silence is what is expected. */
        int status = port_run_with_retry(&port, &script, NULL, &failures);
        if (status < 0 && !settings->has_enable)
            log_warning("chip \"%s\" does not answer: %s", chip->name, strerror(-status));
        port_close(&port);
    }
    struct line *enable = NULL;
    if (settings->has_enable) {
        int status = request_line(platform, &enable, &settings->enable, LINE_ENABLE, error);
        if (status < 0)
            return status;
        enable->release(enable);
    }
    return result < 0 ? error_set(error, result, "not every chip could be reached") : 0;
}
