/* chip.set, down to simulated chips in each mode. Each part is a call's parameters, for each chip in turn. */
#include <string.h>

#include "config/tuning_json.h"
#include "tests/fuzz/support/json_mutator.h"
#include "tests/support/board_rig.h"

MUTATE_AS_JSON

#define CHIPS "'chips':[" ON_SPI("a", "LP5864", "0.0", "") "," ON_I2C("b", "LP5862", "0x40", "") "]"
#define BOARD(mode) "{" mode "'power_limit_ma':120," CHIPS "}"

/* Maximum_Current is bits 3:1 of Dev_config3, and on these models 3 is the configured 15 mA. */
enum { DEV_CONFIG3 = 0x004, CODE_15_MA = 3 };

static void tune(struct chip *chip, const cJSON *json)
{
    struct tuning before;
    memcpy(&before, &chip->tuning, sizeof before);
    struct error error = {0};
    int status = tuning_apply(&chip->tuning, &chip->settings, &(struct tuning_source){.json = json}, &error);
    if (succeeded(status, &error))
        chip_retarget(chip);
    else
        require(memcmp((const uint8_t *)&before, (const uint8_t *)&chip->tuning, sizeof before) == 0);
}

static void play(const char *board, const uint8_t *data, size_t size)
{
    struct board_rig *rig = board_rig_create(board, NULL);
    uint64_t seed = 1;
    board_rig_noise(rig, &seed);
    board_rig_run(rig, 20);
    for (struct parts parts = {.rest = data, .rest_size = size}; parts_next(&parts);) {
        cJSON *json = NULL;
        struct error error = {0};
        if (!succeeded(json_parse(&json, (const char *)parts.bytes, parts.size, &error), &error))
            continue;
        for (size_t i = 0; cJSON_IsObject(json) && i < rig->board.count; i++) {
            tune(board_rig_chip(rig, i), json);
            board_rig_noise(rig, &seed);
            board_rig_frame(rig);
            require((board_rig_report(rig, i).registers[DEV_CONFIG3] >> 1 & 7) <= CODE_15_MA);
        }
        cJSON_Delete(json);
    }
    board_rig_run(rig, 20);
    for (size_t i = 0; i < rig->board.count; i++)
        require(chip_is_tuned(board_rig_chip(rig, i)));
    require(sim_totals(rig->sim).peak_current_ma <= rig->board.power_limit_ma);
    board_rig_destroy(rig);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    play(BOARD(VSYNC), data, size);
    play(BOARD(VSYNC "'bits':8,"), data, size);
    play(BOARD(""), data, size);
    return 0;
}
