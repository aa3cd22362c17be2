#include "api/metrics.h"

#include <inttypes.h>

static void declare(FILE *out, const char *name, const char *type, const char *help)
{
    fprintf(out, "# HELP lp586xd_%s %s\n# TYPE lp586xd_%s %s\n", name, help, name, type);
}

static void write_single(FILE *out, const char *name, const char *type, const char *help, double value)
{
    declare(out, name, type, help);
    fprintf(out, "lp586xd_%s %.15g\n", name, value);
}

static void write_lateness(FILE *out, const struct meter *meter)
{
    static const char name[] = "vsync_lateness_seconds";
    declare(out, name, "histogram", "How long after its time each frame was latched.");
    for (size_t i = 0; i < LATENESS_BUCKETS; i++)
        fprintf(out, "lp586xd_%s_bucket{le=\"%g\"} %" PRIu64 "\n", name, (double)lateness_bounds_us[i] / 1e6,
                meter->lateness_counts[i]);
    fprintf(out, "lp586xd_%s_bucket{le=\"+Inf\"} %" PRIu64 "\n", name, meter->shown);
    fprintf(out, "lp586xd_%s_sum %.9f\n", name, (double)meter->lateness_ns / 1e9);
    fprintf(out, "lp586xd_%s_count %" PRIu64 "\n", name, meter->shown);
}

static void write_sample(FILE *out, const char *name, const char *chip, double value)
{
    fprintf(out, "lp586xd_%s{chip=\"", name);
    for (; *chip; chip++) {
        if (*chip == '"' || *chip == '\\' || *chip == '\n')
            fputc('\\', out);
        fputc(*chip == '\n' ? 'n' : *chip, out);
    }
    fprintf(out, "\"} %.15g\n", value);
}

static void write_chips(FILE *out, const struct board *board, const struct meter *meter)
{
    static const char *const families[][3] = {
        {"chip_up", "gauge", "0 while the chip is offline."},
        {"chip_bus_seconds_total", "counter", "Time that the bus spent on the chip."},
        {"chip_errors_total", "counter", "Transfers that failed, or read back wrong."},
        {"chip_resets_total", "counter", "Times that the chip was lost and set up again."},
        {"chip_led_faults", "gauge", "LEDs that are known to be open or shorted."},
    };
    for (size_t family = 0; family < ARRAY_SIZE(families); family++) {
        declare(out, families[family][0], families[family][1], families[family][2]);
        for (size_t i = 0; i < board->count; i++) {
            const struct chip *chip = &board->chips[i].chip;
            const double values[] = {chip->state != CHIP_OFFLINE, (double)meter->busy_ns[i] / 1e9,
                                     (double)chip->errors, (double)chip->resets, (double)chip->faults.count};
            write_sample(out, families[family][0], chip->settings.name, values[family]);
        }
    }
}

void metrics_write(struct output *output, FILE *out)
{
    const struct meter *meter = output_meter(output);
    const struct board *board = output_board(output);
    write_single(out, "frames_shown_total", "counter", "Frames that were latched.", (double)meter->shown);
    write_single(out, "frames_missed_total", "counter",
                 "Frame times that passed without a frame that was due.", (double)meter->missed);
    write_lateness(out, meter);
    write_single(out, "current_amperes", "gauge", "The LEDs' mean current, by the data sheet's formula.",
                 board_current_ma(board) / 1000);
    write_single(out, "power_limited", "gauge", "1 while the picture is dimmed to keep power_limit_ma.",
                 board->limited);
    write_chips(out, board, meter);
}
