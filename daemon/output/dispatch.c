#include "output/dispatch.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "chip/sequences.h"

/* A chore that has waited this long for spare time takes it from a frame. */
#define CHORE_PATIENCE_NS (200 * NS_PER_MS)

int dispatch_init(struct dispatch *dispatch, struct board *board, struct hardware *hardware,
                  struct meter *meter, const struct crew_options *crew, struct error *error)
{
    *dispatch = (struct dispatch){.board = board, .meter = meter, .bus_count = crew->bus_count};
    dispatch->jobs = calloc(board->count, sizeof *dispatch->jobs);
    if (!dispatch->jobs)
        return error_no_memory(error);
    sequence_shut_down(&dispatch->shut_down);
    for (size_t i = 0; i < board->count; i++) {
        struct chip *chip = &board->chips[i].chip;
        struct port *port = &hardware->ports[i];
        chip->cost = port_cost(port);
        dispatch->jobs[i] = (struct chip_jobs){
            .chore = {.port = port, .script = &chip->chore_script},
            .frame = {.port = port, .script = &chip->frame_script, .in_frame = true},
            .shut_down = {.port = port, .script = &dispatch->shut_down},
        };
        dispatch->buses[chip->settings.bus].slowness = 1;
    }
    return crew_create(&dispatch->crew, crew, error);
}

bool dispatch_finish(struct dispatch *dispatch)
{
    for (size_t i = 0; dispatch->crew && i < dispatch->board->count; i++)
        crew_submit(dispatch->crew, dispatch->board->chips[i].chip.settings.bus,
                    &dispatch->jobs[i].shut_down);
    if (!crew_destroy(dispatch->crew))
        return false;
    for (size_t i = 0; dispatch->jobs && i < dispatch->board->count; i++) {
        const struct chip *chip = &dispatch->board->chips[i].chip;
        int status = dispatch->jobs[i].shut_down.status;
        if (status < 0 && chip->was_ever_set_up)
            log_warning("chip \"%s\" could not be shut down: %s", chip->settings.name, strerror(-status));
    }
    free(dispatch->jobs);
    dispatch->crew = NULL;
    dispatch->jobs = NULL;
    return true;
}

static int64_t submit(struct dispatch *dispatch, const struct chip *chip, struct job *job)
{
    size_t bus = chip->settings.bus;
    int64_t expected_ns =
        (int64_t)((double)script_cost_ns(job->script, &chip->cost) * dispatch->buses[bus].slowness);
    job->expected_ns = expected_ns;
    crew_submit(dispatch->crew, bus, job);
    return expected_ns;
}

int64_t dispatch_chores(struct dispatch *dispatch, int64_t now_ns, int64_t busy_ns)
{
    struct board *board = dispatch->board;
    int64_t next_ns = TIME_NEVER;
    for (size_t i = 0; i < board->count; i++) {
        struct chip *chip = &board->chips[i].chip;
        struct bus_record *bus = &dispatch->buses[chip->settings.bus];
        int64_t due_ns = chip_chore_due_ns(chip, board->standby_ns);
        if (due_ns > now_ns) {
            next_ns = MIN(next_ns, due_ns);
            continue;
        }
        bool fits = now_ns + bus->chores_ns + chip_check_ns(chip) <= busy_ns;
        if (!fits && now_ns - due_ns < CHORE_PATIENCE_NS) {
            next_ns = MIN(next_ns, busy_ns);
            continue;
        }
        chip_plan_chore(chip, board->standby_ns, now_ns);
        bus->chores_ns += submit(dispatch, chip, &dispatch->jobs[i].chore);
    }
    return next_ns;
}

int64_t dispatch_frame(struct dispatch *dispatch)
{
    int64_t bus_ns[LIMIT_CHIPS] = {0}, slowest_ns = 0;
    for (size_t i = 0; i < dispatch->board->count; i++) {
        struct board_chip *each = &dispatch->board->chips[i];
        size_t bus = each->chip.settings.bus;

        if (!each->in_frame || !each->chip.frame_pending)
            continue;
        dispatch->buses[bus].frame_jobs++;
        bus_ns[bus] += submit(dispatch, &each->chip, &dispatch->jobs[i].frame);
        slowest_ns = MAX(slowest_ns, bus_ns[bus]);
    }
    return slowest_ns;
}

static int64_t full_upload_ns(const struct chip *chip)
{
    return wire_write_ns(&chip->cost, REG_PWM, chip_dots(chip) * chip_dot_size(chip));
}

int64_t dispatch_full_frame_ns(const struct dispatch *dispatch)
{
    double bus_ns[LIMIT_CHIPS] = {0}, slowest_ns = 0;
    for (size_t i = 0; i < dispatch->board->count; i++) {
        const struct chip *chip = &dispatch->board->chips[i].chip;
        size_t bus = chip->settings.bus;
        if (chip->state != CHIP_OFFLINE)
            bus_ns[bus] += (double)full_upload_ns(chip) * dispatch->buses[bus].slowness;
        slowest_ns = MAX(slowest_ns, bus_ns[bus]);
    }
    return (int64_t)slowest_ns;
}

/*
 * Small uploads say little about a bus, and one stall of the machine should not say much. But a bus that is
 * far slower than was thought is left out of every frame until that is learnt.
 */
static void learn_speed(struct bus_record *bus, const struct chip *chip, const struct job *job)
{
    double calculated_ns = (double)script_cost_ns(job->script, &chip->cost);
    if (job->failures || 4 * calculated_ns < (double)full_upload_ns(chip))
        return;
    double sample = (double)job->busy_ns / calculated_ns;
    if (job->status == -ECANCELED)
        bus->slowness = CLAMP(sample, bus->slowness, 8 * bus->slowness);
    else if (sample < bus->slowness / 2)
        bus->slowness /= 2;
    else
        bus->slowness += (MIN(sample, 2 * bus->slowness) - bus->slowness) / 8;
}

static void finish_job(struct dispatch *dispatch, const struct job *job, int64_t now_ns)
{
    size_t index = (size_t)(job->port - dispatch->jobs[0].chore.port);
    struct chip *chip = &dispatch->board->chips[index].chip;
    struct bus_record *bus = &dispatch->buses[chip->settings.bus];
    meter_add_bus_time(dispatch->meter, index, chip->settings.bus, job->busy_ns);
    chip->errors += job->failures;
    chip->cost = port_cost(job->port);
    if (job->status != -ECANCELED)
        bus->timed_out = job->status == -ETIMEDOUT;
    if (job->in_frame) {
        bus->frame_jobs--;
        learn_speed(bus, chip, job);
        board_upload_done(dispatch->board, index, job->status);
    } else {
        bus->chores_ns -= job->expected_ns;
        chip_chore_done(chip, job->status, now_ns);
    }
}

bool dispatch_collect(struct dispatch *dispatch, bool impatient, struct pulse *pulse, int64_t now_ns)
{
    bool pulsed;
    for (const struct job *job = crew_collect(dispatch->crew, impatient, pulse, &pulsed); job;
         job = job->next)
        finish_job(dispatch, job, now_ns);
    /* Only matters between frames, when a frame job that is not back means that its bus was left out. */
    for (size_t i = 0; i < dispatch->board->count; i++) {
        struct board_chip *each = &dispatch->board->chips[i];
        const struct bus_record *bus = &dispatch->buses[each->chip.settings.bus];
        each->unreachable = bus->frame_jobs > 0 || bus->timed_out;
    }
    return pulsed;
}
