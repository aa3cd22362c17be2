/* What changes the picture by the clock: playlists and the schedule. */
#include <string.h>

#include "base/text.h"
#include "ctl/command.h"
#include "ctl/input.h"
#include "ctl/table.h"
#include "ctl/values.h"

static struct cell format_entries(const cJSON *entries)
{
    struct cell cell = {""};
    const cJSON *entry;
    cJSON_ArrayForEach(entry, entries)
        text_append(cell.text, sizeof cell.text, "%s%s=%s", cell.text[0] ? " " : "", text_at(entry, "preset"),
                    cell_duration(number_at(entry, "duration_ms")).text);
    return cell;
}

static void show_playlists(const struct ctl *ctl)
{
    const cJSON *playing = value_at(ctl->result, "playing");
    table_print(
        value_at(ctl->result, "playlists"),
        COLUMNS({"NAME", "name", NULL}, {"REPEAT", "repeat", NULL}, {"ENTRIES", "entries", format_entries}),
        "No playlists.");
    if (!cJSON_IsObject(playing))
        return;
    putchar('\n');
    print_line("Playing %s: entry %g, for another %s.", text_at(playing, "name"),
               number_at(playing, "index") + 1, cell_duration(number_at(playing, "remaining_ms")).text);
}

static int run_save(struct ctl *ctl)
{
    cJSON *fade = ctl_keep(ctl, cJSON_DetachItemFromObjectCaseSensitive(ctl->params, "fade_ms"));
    cJSON *entries = cJSON_AddArrayToObject(ctl->params, "entries");
    cJSON_AddBoolToObject(ctl->params, "repeat", !ctl->arguments.options[OPTION_ONCE]);
    for (size_t i = 1; i < ctl->arguments.count; i++) {
        const char *word = ctl->arguments.words[i], *equals = strrchr(word, '=');
        int64_t duration_ms;
        if (!equals)
            return error_set(&ctl->error, -EINVAL, "\"%s\" is not PRESET=DURATION", word);
        int status = value_duration(equals + 1, &duration_ms, &ctl->error);
        if (status < 0)
            return status;
        cJSON *entry = json_add(entries, NULL, cJSON_CreateObject());
        cJSON_AddStringToObject(entry, "preset", cell_format("%.*s", (int)(equals - word), word).text);
        json_add_int(entry, "duration_ms", duration_ms);
        json_add(entry, "fade_ms", cJSON_Duplicate(fade, false));
    }
    return 0;
}

static void show_schedule(const struct ctl *ctl)
{
    const cJSON *schedule = ctl->result;
    table_print(value_at(schedule, "entries"),
                COLUMNS({"TIME", "time", NULL}, {"DAYS", "days", format_list}, {"ON", "on", NULL},
                        {"BRIGHTNESS", "brightness", format_percent}, {"PRESET", "preset", NULL},
                        {"PLAYLIST", "playlist", NULL}, {"FADE", "fade_ms", format_duration}),
                "The schedule is empty.");
    if (!flag_at(schedule, "clock_set"))
        puts("\nThe daemon's clock is not set, so nothing will happen.");
    else if (value_at(schedule, "next.at"))
        print_line("It is %s there; the next entry acts at %s.", text_at(schedule, "now"),
                   text_at(schedule, "next.at"));
}

/* Takes a list of entries, or what "schedule list --json" prints. */
static int run_schedule_set(struct ctl *ctl)
{
    cJSON *json;
    int status = input_json(ctl, ctl->arguments.words[0], &json);
    if (status < 0)
        return status;
    const cJSON *entries = cJSON_IsArray(json) ? json : json_member(json, "entries");
    if (!cJSON_IsArray(entries))
        return error_set(&ctl->error, -EINVAL, "%s is not a schedule: it has no list of \"entries\"",
                         input_name(ctl->arguments.words[0]));
    json_add(ctl->params, "entries", cJSON_Duplicate(entries, true));
    return 0;
}

static int run_schedule_clear(struct ctl *ctl)
{
    cJSON_AddArrayToObject(ctl->params, "entries");
    return 0;
}

const struct command playlist_commands[] = {
    {"playlist list", "", "List the playlists", .method = "playlists.list", .show = show_playlists},
    {"playlist save", "PLAYLIST PRESET=DURATION...", "Save a playlist of presets", WITH(FADE) | WITH(ONCE),
     "playlist save shop logo=10s offers=30s --fade 1s", .word_key = "name", .run = run_save,
     .method = "playlist.save"},
    {"playlist play", "PLAYLIST", "Start a playlist", WITH(FADE), "playlist play shop", .word_key = "name",
     .method = "playlist.play"},
    {"playlist stop", "", "Stop it; what is showing stays", .method = "playlist.stop"},
    {"playlist delete", "PLAYLIST", "Delete a playlist", .word_key = "name", .method = "playlist.delete"},
    {"schedule list", "", "Show the schedule", .method = "schedule.get", .show = show_schedule},
    {"schedule set", "FILE", "Replace the schedule with a JSON file's entries", 0,
     "echo '[{\"time\": \"22:30\", \"on\": false}]' | lp586xctl schedule set -", .run = run_schedule_set,
     .method = "schedule.set"},
    {"schedule clear", "", "Empty the schedule", .run = run_schedule_clear, .method = "schedule.set"},
    {0},
};
