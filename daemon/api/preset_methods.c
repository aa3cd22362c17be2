/* Presets, playlists and the schedule. */
#include <stdlib.h>

#include "api/scene_methods.h"
#include "scene/fade.h"
#include "state/schedule.h"
#include "state/state.h"

/* clang-format off */
#define PLAYLIST_SCHEMA \
    SCHEMA_OBJECT("'name':" SCHEMA_TEXT ",'repeat':" SCHEMA_BOOL ",'entries':" SCHEMA_LIST(SCHEMA_OBJECT( \
        "'preset':" SCHEMA_TEXT ",'duration_ms':" SCHEMA_INT ",'fade_ms':" SCHEMA_INT)))

static const char name_schema[] = SCHEMA_OBJECT("'name':" SCHEMA_TEXT);
static const char preset_schema[] = SCHEMA_OBJECT(
    "'name':" SCHEMA_TEXT ",'brightness':" SCHEMA_NUMBER ",'layers':" SCHEMA_LIST("{'type':'object'}"));
static const char presets_schema[] = SCHEMA_OBJECT(
    "'current':" SCHEMA_TEXT_OR_NULL ",'presets':" SCHEMA_LIST(SCHEMA_OBJECT(
        "'name':" SCHEMA_TEXT ",'effects':" SCHEMA_LIST(SCHEMA_TEXT_OR_NULL) ",'brightness':" SCHEMA_NUMBER)));
static const char playlists_schema[] = SCHEMA_OBJECT(
    "'playlists':" SCHEMA_LIST(PLAYLIST_SCHEMA) ",'playing':{'type':['object','null'],'properties':{"
    "'name':" SCHEMA_TEXT ",'index':" SCHEMA_INT ",'remaining_ms':" SCHEMA_INT "}}");
static const char schedule_schema[] = SCHEMA_OBJECT(
    "'entries':" TIMETABLE_SCHEMA ",'clock_set':" SCHEMA_BOOL ",'now':" SCHEMA_TEXT ",'utc_offset_s':" SCHEMA_INT
    ",'next':{'type':['object','null'],'properties':{'at':" SCHEMA_TEXT ",'index':" SCHEMA_INT "}}");
/* clang-format on */

static void finish_call(void *context, int status, const struct error *error, const struct shelf_item *item)
{
    struct api_call *call = context;
    (void)item;
    if (status < 0)
        call->error = *error;
    api_call_finish(call, status);
}

/* Answers a call, with the name that it gave, once its change is durable. */
static struct shelf_reply when_durable(struct api_call *call)
{
    json_add(call->result, "name", cJSON_Duplicate(json_member(call->json, "name"), false));
    return (struct shelf_reply){finish_call, call};
}

static int deferred_unless_failed(int status)
{
    return status < 0 ? status : API_DEFERRED;
}

struct postponed {
    void *state;
    struct api_call *call;
    int (*run)(void *state, struct api_call *call);
};

static void resume(void *context, int status, const struct error *error, const struct shelf_item *item)
{
    struct postponed postponed = *(struct postponed *)context;
    free(context);
    if (status < 0)
        finish_call(postponed.call, status, error, item);
    else
        api_call_finish(postponed.call, postponed.run(postponed.state, postponed.call));
}

/* Runs a method at once, unless what it names is still being saved or deleted, as in a batch. */
static int run_when_settled(struct shelf *shelf, struct postponed method)
{
    const char *name = json_member(method.call->json, "name")->valuestring;
    if (!shelf_is_busy_with(shelf, name))
        return method.run(method.state, method.call);
    struct postponed *postponed = malloc(sizeof *postponed);
    if (!postponed)
        return error_no_memory(&method.call->error);
    *postponed = method;
    shelf_wait(shelf, name, (struct shelf_reply){resume, postponed});
    return API_DEFERRED;
}

static const struct param preset_name_params[] = {NAME_PARAM(struct name_params, "The preset's name."), {0}};
static const struct param playlist_name_params[] = {NAME_PARAM(struct name_params, "The playlist's name."),
                                                    {0}};

static const struct param save_params[] = {
    NAME_PARAM(struct preset, "The preset's name, which is any text. One that exists is replaced."),
    {PARAM(struct preset, layers, PARAM_JSON), .schema = SCHEMA_LIST("{'type':'object'}"),
     .help = "Layers as preset.get gives them. Left out, the lasting layers that are not pinned."},
    {PARAM(struct preset, brightness, PARAM_NUMBER), .max = 1,
     .help = "A brightness to set when it is loaded. Left out, the brightness stays."},
    {0},
};

static int save_preset(void *state, struct api_call *call)
{
    struct preset preset = *(const struct preset *)call->params;
    const cJSON *brightness = json_member(call->json, "brightness");
    if (!brightness || cJSON_IsNull(brightness))
        preset.brightness = -1;
    return deferred_unless_failed(
        presets_save(state_presets(state), &preset, when_durable(call), &call->error));
}

struct play_params {
    char name[NAME_SIZE];
    int index, fade_ms;
};

static const struct param load_params[] = {
    NAME_PARAM(struct play_params, "The preset's name."),
    FADE_PARAM(struct play_params),
    {0},
};

static int load_preset_now(void *state, struct api_call *call)
{
    const struct play_params *params = call->params;
    cJSON_AddStringToObject(call->result, "name", params->name);
    return playlists_load_preset(state_playlists(state), params->name, params->fade_ms, &call->error);
}

static int load_preset(void *state, struct api_call *call)
{
    return run_when_settled(&state_presets(state)->shelf, (struct postponed){state, call, load_preset_now});
}

static int get_preset_now(void *state, struct api_call *call)
{
    const struct name_params *params = call->params;
    const struct shelf_item *item = shelf_find(&state_presets(state)->shelf, params->name, &call->error);
    return item ? answer_with(call, cJSON_Duplicate(item->content.json, true)) : -ENOENT;
}

static int get_preset(void *state, struct api_call *call)
{
    return run_when_settled(&state_presets(state)->shelf, (struct postponed){state, call, get_preset_now});
}

static int delete_from(struct shelf *shelf, struct api_call *call)
{
    const struct name_params *params = call->params;
    shelf_remove(shelf, params->name, when_durable(call));
    return API_DEFERRED;
}

static int delete_preset(void *state, struct api_call *call)
{
    return delete_from(&state_presets(state)->shelf, call);
}

static int list_presets(void *state, struct api_call *call)
{
    return answer_with(call, presets_describe(state_presets(state)));
}

static int save_playlist(void *state, struct api_call *call)
{
    return deferred_unless_failed(
        playlists_save(state_playlists(state), call->params, when_durable(call), &call->error));
}

static int delete_playlist(void *state, struct api_call *call)
{
    return delete_from(&state_playlists(state)->shelf, call);
}

static int list_playlists(void *state, struct api_call *call)
{
    return answer_with(call, playlists_describe(state_playlists(state)));
}

static const struct param play_params[] = {
    NAME_PARAM(struct play_params, "The playlist's name."),
    {PARAM(struct play_params, index, PARAM_INT), .max = 1000, .fallback = "0",
     .help = "The entry to start at."},
    {PARAM(struct play_params, fade_ms, PARAM_INT), .max = FADE_MAX_MS, .unit = "ms",
     .help = "The fade to that entry. Left out, the entry's own."},
    {0},
};

static int play_playlist_now(void *state, struct api_call *call)
{
    const struct play_params *params = call->params;
    const cJSON *fade = json_member(call->json, "fade_ms");
    int fade_ms = fade && !cJSON_IsNull(fade) ? params->fade_ms : -1;
    cJSON_AddStringToObject(call->result, "name", params->name);
    return playlists_play(state_playlists(state), params->name, params->index, fade_ms, &call->error);
}

static int play_playlist(void *state, struct api_call *call)
{
    return run_when_settled(&state_playlists(state)->shelf,
                            (struct postponed){state, call, play_playlist_now});
}

static int stop_playlist(void *state, struct api_call *call)
{
    cJSON_AddBoolToObject(call->result, "stopped", state_playlists(state)->playing[0] != '\0');
    playlists_stop(state_playlists(state));
    return 0;
}

struct schedule_params {
    const cJSON *entries;
};

static const struct param schedule_params[] = {
    {PARAM(struct schedule_params, entries, PARAM_JSON), .required = true, .schema = TIMETABLE_SCHEMA,
     .help = "All the entries; an empty list clears the schedule."},
    {0},
};

static int set_schedule(void *state, struct api_call *call)
{
    const struct schedule_params *params = call->params;
    json_add_int(call->result, "count", cJSON_GetArraySize(params->entries));
    return deferred_unless_failed(
        schedule_set(state_schedule(state), params->entries, when_durable(call), &call->error));
}

static int get_schedule(void *state, struct api_call *call)
{
    return answer_with(call, schedule_describe(state_schedule(state)));
}

const struct api_method preset_methods[] = {
    {"preset.save", "Saves the lasting layers under a name", TAKES(save_params, struct preset),
     .result = name_schema, .run = save_preset},
    {"preset.load", "Puts a preset's layers in place of the lasting ones that are not pinned",
     TAKES(load_params, struct play_params), .result = name_schema, .run = load_preset},
    {"preset.get", "Gives a preset whole, as preset.save takes it",
     TAKES(preset_name_params, struct name_params), .result = preset_schema, .read_only = true,
     .run = get_preset},
    {"preset.delete", "Deletes a preset", TAKES(preset_name_params, struct name_params),
     .result = name_schema, .run = delete_preset},
    {"presets.list", "Lists the presets, and tells which one is showing", .result = presets_schema,
     .read_only = true, .run = list_presets},
    {"playlist.save", "Saves a sequence of presets under a name", TAKES(playlist_params, struct playlist),
     .result = name_schema, .run = save_playlist},
    {"playlist.play", "Starts a playlist", TAKES(play_params, struct play_params), .result = name_schema,
     .run = play_playlist},
    {"playlist.stop", "Stops the playlist, and leaves its present preset showing",
     .result = SCHEMA_OBJECT("'stopped':" SCHEMA_BOOL), .run = stop_playlist},
    {"playlist.delete", "Deletes a playlist", TAKES(playlist_name_params, struct name_params),
     .result = name_schema, .run = delete_playlist},
    {"playlists.list", "Lists the playlists with their entries, and tells which one is playing",
     .result = playlists_schema, .read_only = true, .run = list_playlists},
    {"schedule.set", "Replaces the daily schedule", TAKES(schedule_params, struct schedule_params),
     .result = SCHEMA_OBJECT("'count':" SCHEMA_INT), .run = set_schedule},
    {"schedule.get", "Gives the schedule, the local time, and the entry that is next",
     .result = schedule_schema, .read_only = true, .run = get_schedule},
    {0},
};
