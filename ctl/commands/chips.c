#include "ctl/commands/chips.h"

#include <string.h>

#include "ctl/command.h"
#include "ctl/input.h"
#include "ctl/table.h"

void chips_print_faults(const cJSON *faults)
{
    table_print(faults,
                COLUMNS({"CHIP", "chip", NULL}, {"LINE", "line", NULL}, {"SINK", "sink", NULL},
                        {"PIXEL", "pixel", NULL}, {"COLOUR", "color", NULL}, {"FAULT", "kind", NULL}),
                NULL);
}

static void show_test(const struct ctl *ctl)
{
    const cJSON *faults = value_at(ctl->result, "faults");
    chips_print_faults(faults);
    if (cJSON_IsArray(faults) && !faults->child)
        puts("Passed: no LED is open or shorted.");
}

/* Only a list that is there and empty passes a board. */
static int judge_test(struct ctl *ctl)
{
    const cJSON *faults = value_at(ctl->result, "faults");
    if (!cJSON_IsArray(faults))
        return error_set(&ctl->error, FAILED_REFUSED, "the answer has no list of faults");
    int count = cJSON_GetArraySize(faults);
    return count ? error_set(&ctl->error, FAILED_HARDWARE, "the test found %d fault%s", count,
                             count > 1 ? "s" : "")
                 : 0;
}

static void show_bytes(const cJSON *blocks)
{
    enum { BYTES_A_ROW = 16 };
    const cJSON *block;
    cJSON_ArrayForEach(block, blocks) {
        const char *hex = text_at(block, "hex");
        size_t size = strlen(hex) / 2;
        print_line("%s", text_at(block, "name"));
        for (size_t start = 0; start < size; start += BYTES_A_ROW) {
            char row[3 * BYTES_A_ROW + 1] = "";
            for (size_t i = 0; i < MIN(size - start, BYTES_A_ROW); i++)
                snprintf(row + 3 * i, 4, " %.2s", hex + 2 * (start + i));
            print_line("  %03zx %s", (size_t)number_at(block, "address") + start, row);
        }
    }
}

static void show_registers(const struct ctl *ctl)
{
    const cJSON *chip = ctl->result;
    bool dots = ctl->arguments.options[OPTION_DOTS], raw = ctl->arguments.options[OPTION_RAW];
    print_line("%s: mode %g, maximum current %g mA", text_at(chip, "name"), number_at(chip, "mode"),
               number_at(chip, "maximum_current_ma"));
    putchar('\n');
    if (dots)
        table_print(value_at(chip, "dots"),
                    COLUMNS({"LINE", "line", NULL}, {"SINK", "sink", NULL}, {"ON", "on", NULL},
                            {"GROUP", "group", NULL}, {"DC", "dc", NULL}, {"PEAK_MA", "peak_ma", NULL},
                            {"PWM", "pwm", NULL}, {"OPEN", "open", NULL}, {"SHORT", "short", NULL}),
                    NULL);
    if (raw)
        show_bytes(value_at(chip, "raw"));
    if (!dots && !raw)
        table_print(value_at(chip, "fields"), COLUMNS({"FIELD", "", format_key}, {"VALUE", "", NULL}), NULL);
}

static size_t chip_words(const struct arguments *arguments)
{
    return arguments->count && !strchr(arguments->words[0], '=');
}

static int run_tune(struct ctl *ctl)
{
    size_t first = chip_words(&ctl->arguments);
    if (first)
        cJSON_AddStringToObject(ctl->params, "name", ctl->arguments.words[0]);
    int status = input_assign(ctl, first, ctl->params, NULL);
    return status < 0 ? status
                      : ctl_call(ctl, ctl->arguments.count > first ? "chip.set" : "chip.get", ctl->params);
}

/* A list of dots' currents is long, and mostly one number over and over, which may stand for it. */
static struct cell format_setting(const cJSON *value)
{
    enum { LONGEST = 24 };
    const cJSON *item, *first = cJSON_IsArray(value) ? value->child : NULL;
    bool uniform = first && first->next;
    cJSON_ArrayForEach(item, value)
        uniform = uniform && cJSON_Compare(item, first, true);
    struct cell cell = cell_of(uniform ? first : value);
    return strlen(cell.text) > LONGEST ? cell_format("(see --json)") : cell;
}

static void show_tuning(const struct ctl *ctl)
{
    cJSON *param, *params = cJSON_GetObjectItemCaseSensitive(ctl->result, "params");
    cJSON_ArrayForEach(param, params)
        json_add(param, "value",
                 cJSON_Duplicate(json_member(value_at(ctl->result, "tuning"), text_at(param, "name")), true));
    table_print(params,
                COLUMNS({"KEY", "name", NULL}, {"VALUE", "value", format_setting},
                        {"ALLOWED", "", format_allowed}, {"MEANING", "description", NULL}),
                NULL);
}

const struct command chip_commands[] = {
    {"test", "[CHIP]", "Test every LED; exit with 5 if one is open or shorted", 0,
     "test && echo PASS\ntest front --json", .word_key = "name", .method = "chip.test", .show = show_test,
     .judge = judge_test, .timeout_ms = 60000},
    {"registers", "[CHIP]", "Read a chip's registers", WITH(DOTS) | WITH(RAW),
     "registers front\nregisters front --raw", .word_key = "name", .method = "chip.registers",
     .show = show_registers},
    {"tune", "[CHIP] [KEY=VALUE...]", "Show a chip's tuning, or change it until the next reload", 0,
     "tune front\ntune front current_ma=5 down_deghost=strong\ntune front current_ma=null", .run = run_tune,
     .show = show_tuning},
    {0},
};
