#include "tests/support/board_rig.h"

#include <stdlib.h>
#include <string.h>

#include "config/tuning_json.h"

#define PERIOD_NS (NS_PER_S / 120)

int test_config(struct config **config, const char *text, struct error *error)
{
    char *json = strdup(text);
    for (char *quote = json; (quote = strchr(quote, '\''));)
        *quote = '"';
    int status = config_parse(config, json, "test.json", NULL, error);
    free(json);
    return status;
}

struct board_rig *board_rig_create(const char *config, const struct sim_options *options)
{
    struct board_rig *rig = calloc(1, sizeof *rig);
    struct error error;
    assert_ok(test_config(&rig->config, config, &error), &error);
    const struct hardware_settings *hardware = &rig->config->hardware;
    struct sim_options virtual = options ? *options : (struct sim_options){0};
    virtual.virtual_time = true;
    rig->sim = hardware_simulate(hardware, &virtual);
    struct platform *platform = sim_platform(rig->sim);
    assert_ok(board_init(&rig->board, hardware->chips, hardware->chip_count, &error), &error);
    for (size_t i = 0; i < hardware->chip_count; i++)
        assert_ok(port_open(&rig->ports[i], &hardware->chips[i].port, platform, &error), &error);
    if (hardware->has_vsync)
        platform->request_line(platform, &rig->vsync, &hardware->vsync, LINE_VSYNC, &error);
    rig->board.power_limit_ma = rig->config->output.power_limit_ma;
    rig->board.i2c_broadcast = rig->config->output.i2c_broadcast;
    rig->pixel_count = canvas_size(&rig->config->canvas);
    rig->frame = calloc(rig->pixel_count, sizeof *rig->frame);
    return rig;
}

void board_rig_destroy(struct board_rig *rig)
{
    for (size_t i = 0; i < rig->board.count; i++) {
        struct sim_report report = board_rig_report(rig, i);
        if (report.breaches)
            fail_msg("chip %zu: %s", i, report.last_breach);
    }
    board_finish(&rig->board);
    sim_destroy(rig->sim);
    config_destroy(rig->config);
    free(rig->frame);
    free(rig);
}

static int64_t now_ns(struct board_rig *rig)
{
    return sim_totals(rig->sim).now_ns;
}

static void pass(struct board_rig *rig, int64_t duration_ns)
{
    sim_platform(rig->sim)->sleep(sim_platform(rig->sim), duration_ns);
}

static int run_script(struct board_rig *rig, size_t index, struct script *script)
{
    struct chip *chip = board_rig_chip(rig, index);
    unsigned failures = 0;
    int status = port_run_with_retry(&rig->ports[index], script, NULL, &failures);
    chip->errors += failures;
    chip->cost = port_cost(&rig->ports[index]);
    return status;
}

static void do_chores(struct board_rig *rig)
{
    board_advance(&rig->board, now_ns(rig));
    for (size_t i = 0; i < rig->board.count; i++) {
        struct chip *chip = board_rig_chip(rig, i);
        if (chip_chore_due_ns(chip, rig->board.standby_ns) > now_ns(rig))
            continue;
        chip_plan_chore(chip, rig->board.standby_ns, now_ns(rig));
        int status = run_script(rig, i, &chip->chore_script);
        chip_chore_done(chip, status, now_ns(rig));
    }
}

static void show(struct board_rig *rig)
{
    int64_t start_ns = now_ns(rig);
    bool whole = true;
    board_plan_frame(&rig->board, rig->frame, start_ns);
    for (size_t i = 0; i < rig->board.count; i++) {
        struct chip *chip = board_rig_chip(rig, i);
        int status = chip->frame_pending ? run_script(rig, i, &chip->frame_script) : 0;
        whole &= status == 0;
        if (chip->frame_pending)
            board_upload_done(&rig->board, i, status);
    }
    rig->upload_ns = now_ns(rig) - start_ns;
    bool latched = whole || !rig->board.needs_all;
    if (rig->vsync && latched) {
        rig->vsync->set(rig->vsync, true);
        pass(rig, VSYNC_HIGH_US * NS_PER_US);
        rig->vsync->set(rig->vsync, false);
    }
    board_frame_done(&rig->board, latched, now_ns(rig));
    rig->frames++;
}

void board_rig_frame(struct board_rig *rig)
{
    do_chores(rig);
    show(rig);
    pass(rig, PERIOD_NS);
}

void board_rig_run(struct board_rig *rig, int duration_ms)
{
    for (int64_t end_ns = now_ns(rig) + duration_ms * NS_PER_MS; now_ns(rig) < end_ns; pass(rig, PERIOD_NS)) {
        do_chores(rig);
        if ((rig->board.lit && rig->vsync) || board_frame_due_ns(&rig->board) <= now_ns(rig))
            show(rig);
    }
}

void board_rig_fill(struct board_rig *rig, struct rgb16 color)
{
    for (size_t i = 0; i < rig->pixel_count; i++)
        rig->frame[i] = color;
}

void board_rig_noise(struct board_rig *rig, uint64_t *seed)
{
    for (size_t i = 0; i < rig->pixel_count; i++) {
        rig->frame[i] = (struct rgb16){0};
        if (rig->config->canvas.pixels[i].fitted) {
            rig->frame[i].r = test_random(seed, 65536);
            rig->frame[i].g = test_random(seed, 65536);
            rig->frame[i].b = test_random(seed, 65536);
        }
    }
}

void board_rig_tune(struct board_rig *rig, size_t index, const char *json)
{
    struct chip *chip = board_rig_chip(rig, index);
    struct tuning_source source = {.json = test_json(json)};
    struct error error;
    assert_ok(tuning_apply(&chip->tuning, &chip->settings, &source, &error), &error);
    cJSON_Delete((cJSON *)source.json);
    chip_retarget(chip);
}

struct chip *board_rig_chip(struct board_rig *rig, size_t chip)
{
    return &rig->board.chips[chip].chip;
}

struct sim_report board_rig_report(struct board_rig *rig, size_t chip)
{
    struct sim_report report;
    sim_report(rig->sim, chip, &report);
    return report;
}

bool board_rig_shows_frame(struct board_rig *rig)
{
    struct rgb16 *shown = calloc(rig->pixel_count, sizeof *shown);
    for (size_t i = 0; i < rig->board.count; i++) {
        struct sim_report report = board_rig_report(rig, i);
        wiring_show(&board_rig_chip(rig, i)->settings.wiring, report.registers, shown);
    }
    bool same = memcmp(shown, rig->frame, rig->pixel_count * sizeof *shown) == 0;
    free(shown);
    return same;
}
