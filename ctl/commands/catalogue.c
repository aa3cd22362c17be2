/* What there is to choose from. */
#include "base/text.h"
#include "ctl/command.h"
#include "ctl/table.h"

static int run_effects(struct ctl *ctl)
{
    int status = ctl_call(ctl, "effects.list", NULL);
    if (status < 0 || !ctl->arguments.count)
        return status;
    const cJSON *effect, *effects = value_at(ctl->result, "effects");
    struct suggestion suggestion = {.word = ctl->arguments.words[0]};
    ctl->result = ctl_keep(ctl, cJSON_Duplicate(item_named(effects, suggestion.word), true));
    if (ctl->result)
        return 0;
    cJSON_ArrayForEach(effect, effects)
        suggestion_offer(&suggestion, text_at(effect, "name"));
    return error_set(&ctl->error, FAILED_REFUSED, "there is no effect \"%s\"%s", suggestion.word,
                     suggestion.best ? cell_format("; did you mean %s?", suggestion.best).text : "");
}

static struct cell format_default(const cJSON *value)
{
    return cJSON_IsArray(value) || cJSON_IsObject(value) ? cell_format("(see --json)") : cell_of(value);
}

static void show_effects(const struct ctl *ctl)
{
    if (!ctl->arguments.count) {
        table_print(
            value_at(ctl->result, "effects"),
            COLUMNS({"NAME", "name", NULL}, {"GROUP", "group", NULL}, {"DESCRIPTION", "description", NULL}),
            NULL);
        return;
    }
    print_line("%s: %s", text_at(ctl->result, "name"), text_at(ctl->result, "description"));
    putchar('\n');
    table_print(value_at(ctl->result, "params"),
                COLUMNS({"KEY", "name", NULL}, {"ALLOWED", "", format_allowed},
                        {"DEFAULT", "default", format_default}, {"MEANING", "description", NULL}),
                "It has no parameters.");
}

static struct cell format_samples(const cJSON *colors)
{
    enum { SHOWN = 6 };
    struct cell cell = {""};
    for (int i = 0; i < SHOWN; i++)
        text_append(
            cell.text, sizeof cell.text, "%s%s", i ? " " : "",
            text_at(cJSON_GetArrayItem(colors, i * (cJSON_GetArraySize(colors) - 1) / (SHOWN - 1)), ""));
    return cell;
}

static void show_palettes(const struct ctl *ctl)
{
    table_print(value_at(ctl->result, "palettes"),
                COLUMNS({"NAME", "name", NULL}, {"COLOURS", "colors", format_samples}), NULL);
}

static int run_zones(struct ctl *ctl)
{
    int status = ctl_call(ctl, "info.get", NULL);
    cJSON *zones = cJSON_DetachItemFromObjectCaseSensitive(ctl->result, "zones");
    ctl->result = ctl_keep(ctl, cJSON_CreateObject());
    json_add(ctl->result, "zones", zones);
    return status;
}

static void show_zones(const struct ctl *ctl)
{
    table_print(value_at(ctl->result, "zones"),
                COLUMNS({"NAME", "name", NULL}, {"KIND", "kind", NULL}, {"SIZE", "", format_size},
                        {"PIXELS", "pixels", format_count}),
                "No zones.");
}

const struct command catalogue_commands[] = {
    {"effects", "[EFFECT]", "List the effects, or one's parameters", 0, "effects\neffects breathe",
     .run = run_effects, .show = show_effects},
    {"palettes", "", "List the palettes", .method = "palettes.list", .show = show_palettes},
    {"zones", "", "List the zones", .run = run_zones, .show = show_zones},
    {0},
};
