#include <string.h>

#include "base/text.h"
#include "config/arrangement.h"
#include "config/summary.h"
#include "parts.h"

/* All but max_current_ma and the tuning. */
static bool is_same_chip(const struct chip_settings *a, const struct chip_settings *b)
{
    return strcmp(a->name, b->name) == 0 && a->model == b->model && a->mode == b->mode &&
           a->readback == b->readback && a->port.kind == b->port.kind && a->port.hz == b->port.hz &&
           a->port.address == b->port.address && strcmp(a->port.device, b->port.device) == 0 &&
           memcmp(a->wiring.channels, b->wiring.channels, sizeof a->wiring.channels) == 0 &&
           memcmp(a->wiring.pixels, b->wiring.pixels, sizeof a->wiring.pixels) == 0;
}

static void reload_chips(struct parts *parts, const struct hardware_settings *loaded, char *restart,
                         size_t size)
{
    struct board *board = output_board(parts->output);
    if (loaded->chip_count != board->count)
        text_append(restart, size, ", the number of chips");
    for (size_t i = 0; i < MIN(loaded->chip_count, board->count); i++) {
        struct chip *chip = &board->chips[i].chip;
        if (!is_same_chip(&chip->settings, &loaded->chips[i])) {
            text_append(restart, size, ", the model, bus or wiring of chip \"%s\"", chip->settings.name);
            continue;
        }
        chip->settings.max_current_ma = loaded->chips[i].max_current_ma;
        chip->settings.full_uploads = loaded->chips[i].full_uploads;
        chip->settings.tuning = loaded->chips[i].tuning;
        chip_api_retune(&parts->chip_api, chip, &chip->settings.tuning);
    }
}

static void name_fixed_settings(const struct config *running, const struct config *loaded, char *restart,
                                size_t size)
{
    static const char *const keys[] = {"vsync", "enable", "inputs", "mqtt"};
    for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
        const cJSON *before = json_member(running->document.root, keys[i]);
        const cJSON *after = json_member(loaded->document.root, keys[i]);
        if ((before || after) && !cJSON_Compare(before, after, true))
            text_append(restart, size, ", %s", keys[i]);
    }
    if (running->clock != loaded->clock)
        text_append(restart, size, ", clock");
    if (!canvas_equals(&running->canvas, &loaded->canvas))
        text_append(restart, size, ", the canvas");
    access_compare(running->access, loaded->access, restart, size);
}

int reload_apply(struct parts *parts, const char *listen, char *restart, size_t size, struct error *error)
{
    const struct config *running = parts->config;
    if (!running->path)
        return error_set(error, -EINVAL, "the demo has no configuration file");
    struct config *loaded = NULL;
    struct zones *zones = NULL;
    int status = config_load(&loaded, running->path, listen, error);
    if (status != 0)
        return status;
    /* The address stays until a restart, so it must stay guarded whatever the file now says of it. */
    status = access_check_exposure(loaded->access, &running->access->listen, error);
    if (status == 0 && zones_create(&zones, &running->canvas, loaded->zones_json, error) < 0) {
        status = -EINVAL;
        error_add_context(error, "%s: its zones need its new canvas, and that needs a restart",
                          running->path);
    }
    if (status != 0) {
        config_destroy(loaded);
        return status;
    }

    char keys[1024] = "";
    name_fixed_settings(running, loaded, keys, sizeof keys);
    output_configure(parts->output, &loaded->output);
    reload_chips(parts, &loaded->hardware, keys, sizeof keys);
    scene_reconfigure(parts->scene, zones, loaded->output.fps);
    server_reconfigure(parts->server, loaded->access);
    config_write_notes(loaded, NULL);
    snprintf(restart, size, "%s", keys[0] ? keys + strlen(", ") : "");

    zones_destroy(parts->reloaded_zones);
    config_destroy(parts->reloaded);
    parts->reloaded_zones = zones;
    parts->reloaded = loaded;
    api_forget_results(parts->api);
    return 0;
}
