#include <string.h>

#include "ctl/command.h"
#include "ctl/input.h"
#include "ctl/table.h"

static struct cell format_current(const cJSON *current)
{
    return cell_format("%s", cJSON_IsTrue(current) ? "yes" : "");
}

static void show_presets(const struct ctl *ctl)
{
    cJSON *preset, *presets = cJSON_GetObjectItemCaseSensitive(ctl->result, "presets");
    cJSON_ArrayForEach(preset, presets)
        cJSON_AddBoolToObject(preset, "current",
                              strcmp(text_at(preset, "name"), text_at(ctl->result, "current")) == 0);
    table_print(presets,
                COLUMNS({"NAME", "name", NULL}, {"CURRENT", "current", format_current},
                        {"BRIGHTNESS", "brightness", format_percent}, {"EFFECTS", "effects", format_list}),
                "No presets.");
}

static void show_export(const struct ctl *ctl)
{
    print_json(stdout, ctl->result, true);
}

static int run_import(struct ctl *ctl)
{
    int status = input_json(ctl, ctl->arguments.words[0], &ctl->params);
    if (status < 0)
        return status;
    /* Without layers the daemon would save the present ones, over the preset of that name. */
    if (!cJSON_IsArray(json_member(ctl->params, "layers")))
        return error_set(&ctl->error, -EINVAL, "%s is not a preset: it has no list of \"layers\"",
                         input_name(ctl->arguments.words[0]));
    /* A file from the state directory has these two besides. */
    cJSON_DeleteItemFromObjectCaseSensitive(ctl->params, "format");
    cJSON_DeleteItemFromObjectCaseSensitive(ctl->params, "version");
    if (ctl->arguments.count > 1) {
        cJSON_DeleteItemFromObjectCaseSensitive(ctl->params, "name");
        cJSON_AddStringToObject(ctl->params, "name", ctl->arguments.words[1]);
    }
    return 0;
}

const struct command preset_commands[] = {
    {"preset list", "", "List the presets", .method = "presets.list", .show = show_presets},
    {"preset save", "PRESET", "Save the present layers", WITH(BRIGHTNESS),
     "preset save night --brightness 10%", .word_key = "name", .method = "preset.save"},
    {"preset load", "PRESET", "Show a preset", WITH(FADE), "preset load night --fade 3s", .word_key = "name",
     .method = "preset.load"},
    {"preset delete", "PRESET", "Delete a preset", .word_key = "name", .method = "preset.delete"},
    {"preset export", "PRESET", "Print a preset as JSON", 0, "preset export night > night.json",
     .word_key = "name", .method = "preset.get", .show = show_export},
    {"preset import", "FILE [PRESET]", "Save a preset from a file", 0,
     "lp586xctl preset export night | lp586xctl -a other preset import -", .run = run_import,
     .method = "preset.save"},
    {0},
};
