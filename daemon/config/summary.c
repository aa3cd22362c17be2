#include "config/summary.h"

#include <string.h>

#include "base/log.h"
#include "base/text.h"

/* The highest rate that the data sheets name. */
#define NAMED_FPS 120

struct escaped {
    char text[1024];
};

static struct escaped escape(const char *text)
{
    struct escaped escaped;
    text_escape(escaped.text, sizeof escaped.text, text);
    return escaped;
}

/* The time for a frame in which every dot on the bus changes. */
static int64_t bus_frame_ns(const struct hardware_settings *hardware, size_t bus)
{
    int64_t total_ns = 0;
    for (const struct chip_settings *chip = hardware->chips; chip < hardware->chips + hardware->chip_count;
         chip++) {
        struct wire_cost cost = port_settings_cost(&chip->port);
        if (chip->bus == bus)
            total_ns += wire_write_ns(&cost, REG_PWM, SINKS * chip->tuning.lines * (chip->mode == 3 ? 2 : 1));
    }
    return total_ns;
}

static double highest_fps(const struct hardware_settings *hardware)
{
    int64_t slowest_ns = 1;
    for (size_t bus = 0; bus < hardware->bus_count; bus++)
        slowest_ns = MAX(slowest_ns, bus_frame_ns(hardware, bus));
    return MIN(1e9 / (double)(slowest_ns + (hardware->has_vsync ? VSYNC_HIGH_US * NS_PER_US : 0)), 1000);
}

/* Returns what it draws at full white. */
static double print_chip(const struct chip_settings *chip, const struct canvas_part *part, FILE *out)
{
    uint8_t registers[REG_PWM];
    tuning_encode(&chip->tuning, chip, registers);
    double peak_ma = 0, white_ma = 0;
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        peak_ma = MAX(peak_ma, dot_peak_ma(registers, chip->model, dot));
        white_ma += dot_mean_ma(registers, chip->model, dot);
    }
    fprintf(out, "chip \"%s\": %s on %s", escape(chip->name).text, chip->model->name,
            escape(chip->port.device).text);
    if (chip->port.kind == PORT_I2C)
        fprintf(out, " at 0x%02x", chip->port.address);
    fprintf(out, ", mode %d (%d bits), %d of %d lines, %dx%d pixels at x %d, y %d\n", chip->mode,
            chip->mode == 3 ? 16 : 8, chip->tuning.lines, chip->model->lines, part->width, part->height,
            part->x, part->y);
    const uint8_t *cc = registers + REG_CURRENT_SET;
    fprintf(out, "  %.4g mA peak a dot (Maximum_Current %g mA, CC %d, %d, %d); %.4g mA at full white\n",
            peak_ma, chip->model->current_ma[field_get(registers, FIELD_MAXIMUM_CURRENT)], cc[0], cc[1],
            cc[2], white_ma);
    return white_ma;
}

static void print_bus(const struct config *config, const struct chip_settings *first, FILE *out)
{
    char name[sizeof first->port.device];
    port_settings_bus(&first->port, name, sizeof name);
    double frame_ms = (double)bus_frame_ns(&config->hardware, first->bus) / NS_PER_MS;
    fprintf(out, "bus %s at %g kHz%s: %.3g ms a full frame, %.0f%% load at %g fps\n", escape(name).text,
            (first->port.hz ? first->port.hz : I2C_ASSUMED_HZ) / 1e3,
            first->port.hz ? "" : " (assumed; set i2c_hz)", frame_ms, frame_ms * config->output.fps / 10,
            config->output.fps);
}

static void print_lines(const char *text, FILE *out)
{
    if (text[0])
        fprintf(out, "%s%s", text, text[strlen(text) - 1] == '\n' ? "" : "\n");
}

void config_print_summary(const struct config *config, FILE *out)
{
    const struct hardware_settings *hardware = &config->hardware;
    const struct canvas *canvas = &config->canvas;
    size_t fitted = 0;
    for (size_t i = 0; i < canvas_size(canvas); i++)
        fitted += canvas->pixels[i].fitted;
    fprintf(out, "canvas: %dx%d pixels, %zu of them fitted", canvas->width, canvas->height, fitted);
    if (canvas->whole.width != canvas->width || canvas->whole.height != canvas->height)
        fprintf(out, ", at x %d, y %d of a shared %dx%d", canvas->whole.x, canvas->whole.y,
                canvas->whole.width, canvas->whole.height);
    fputc('\n', out);

    double white_ma = 0;
    for (size_t i = 0; i < hardware->chip_count; i++)
        white_ma += print_chip(&hardware->chips[i], &canvas->parts[i], out);
    fprintf(out, "current: %.5g mA at full white, ", white_ma);
    if (config->output.power_limit_ma > 0)
        fprintf(out, "limited to %g mA\n", config->output.power_limit_ma);
    else
        fputs("no power_limit_ma\n", out);

    for (size_t i = 0, bus = 0; i < hardware->chip_count; i++) {
        if (hardware->chips[i].bus == bus) {
            print_bus(config, &hardware->chips[i], out);
            bus++;
        }
    }
    fprintf(out, "frame rate: %g fps; the highest with every dot changing is %.0f fps\n", config->output.fps,
            highest_fps(hardware));
    char access[1024] = "";
    access_summarize(config->access, access, sizeof access);
    fprintf(out, "listen: %s\n", escape(access).text);
    print_lines(config->inputs_summary, out);
    print_lines(config->mqtt_summary, out);
}

static void say(FILE *out, const char *note)
{
    if (out)
        fprintf(out, "note: %s\n", note);
    else
        log_note("%s", note);
}

void config_write_notes(const struct config *config, FILE *out)
{
    const struct hardware_settings *hardware = &config->hardware;
    char note[1536];
    for (const struct chip_settings *chip = hardware->chips; chip < hardware->chips + hardware->chip_count;
         chip++) {
        snprintf(note, sizeof note,
                 "chip \"%s\": %g mA needs a VCC of 3.3 V or more; below that an %s allows %g mA",
                 escape(chip->name).text, chip->max_current_ma, chip->model->name, chip->model->low_vcc_ma);
        if (chip->max_current_ma > chip->model->low_vcc_ma)
            say(out, note);
    }
    double fps = config->output.fps;
    snprintf(
        note, sizeof note,
        "%g fps is above the %d that the data sheets name; a chip may not have time to show the lowest bits "
        "of every frame",
        fps, NAMED_FPS);
    if (fps > NAMED_FPS && hardware->has_vsync)
        say(out, note);
    snprintf(note, sizeof note,
             "the buses carry only %.0f full frames a second, so busy pictures will not reach %g fps",
             highest_fps(hardware), fps);
    if (fps > highest_fps(hardware))
        say(out, note);
}
