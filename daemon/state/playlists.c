#include "state/playlists.h"

#include <string.h>

#include "base/log.h"
#include "protocol/params.h"
#include "scene/fade.h"

enum { PLAYLISTS_MAX = 50, ENTRIES_MAX = 250, PLAYLIST_MAX_BYTES = 256 * 1024 };

struct entry {
    char preset[NAME_SIZE];
    int duration_ms, fade_ms;
};

static const struct param entry_params[] = {
    {PARAM(struct entry, preset, PARAM_TEXT), .min = 1, .required = true, .help = "The name of a preset."},
    {PARAM(struct entry, duration_ms, PARAM_INT), .min = 50, .max = 7.0 * FADE_MAX_MS, .unit = "ms",
     .required = true, .help = "How long the preset stays, its fade included."},
    FADE_PARAM(struct entry),
    {0},
};

const struct param playlist_params[] = {
    {PARAM(struct playlist, name, PARAM_TEXT), .min = 1, .required = true, .help = "The playlist's name."},
    {PARAM(struct playlist, entries, PARAM_JSON), .required = true, .help = "The presets, in order.",
     .schema = "{'type':'array','items':{'type':'object','required':['preset','duration_ms'],'properties':{"
               "'preset':{'type':'string'},'duration_ms':{'type':'integer'},'fade_ms':{'type':'integer'}}}}"},
    {PARAM(struct playlist, repeat, PARAM_BOOL), .fallback = "true",
     .help = "Starts again after the last entry. Otherwise the last preset stays."},
    {0},
};

/* Checks the entries, and with `presets` that theirs exist. Adds each, with its defaults, to `tidy` if given.
 */
static int read_entries(const cJSON *entries, const struct presets *presets, cJSON *tidy, struct error *error)
{
    int count = cJSON_IsArray(entries) ? cJSON_GetArraySize(entries) : 0;
    if (count < 1 || count > ENTRIES_MAX)
        return error_at(error, entries, "entries: %s is not allowed; give a list of 1 to %d entries",
                        json_brief(entries).text, ENTRIES_MAX);
    const cJSON *item = entries->child;
    for (int i = 0; i < count; i++, item = item->next) {
        struct entry entry;
        int status = params_read(entry_params, item, &entry, error);
        if (status == 0 && presets && !shelf_find(&presets->shelf, entry.preset, error))
            status = error_within(error, -EINVAL, "preset");
        if (status == 0 && tidy && !json_add(tidy, NULL, params_write(entry_params, &entry)))
            status = error_no_memory(error);
        if (status < 0)
            return error_within(error, status, "entries[%d]", i);
    }
    return 0;
}

static int prepare(void *context, struct shelf_item *item, struct error *error)
{
    struct playlist playlist;
    (void)context;
    int status = params_read(playlist_params, item->content.json, &playlist, error);
    return status < 0 ? status : read_entries(playlist.entries, NULL, NULL, error);
}

static int admit(void *context, const struct shelf_item *item, struct error *error)
{
    const struct playlists *playlists = context;
    return read_entries(json_member(item->content.json, "entries"), playlists->presets, NULL, error);
}

static void changed(void *context)
{
    struct playlists *playlists = context;
    const struct shelf_item *item = shelf_find(&playlists->shelf, playlists->playing, NULL);
    if (item)
        playlists->index =
            MIN(playlists->index, cJSON_GetArraySize(json_member(item->content.json, "entries")) - 1);
    else
        playlists_stop(playlists);
    state_listener_tell(playlists->presets->listener, STATE_PLAYLISTS);
}

static const struct shelf_kind playlist_kind = {
    .noun = "playlist",
    .folder = "playlists",
    .extension = ".json",
    .format = {.name = "lp586xd-playlist", .max_bytes = PLAYLIST_MAX_BYTES},
    .max_count = PLAYLISTS_MAX,
    .admit = admit,
    .prepare = prepare,
    .changed = changed,
};

int playlists_init(struct playlists *playlists, uv_loop_t *loop, struct presets *presets, struct error *error)
{
    *playlists = (struct playlists){.presets = presets};
    uv_timer_init(loop, &playlists->timer);
    return shelf_init(&playlists->shelf, &playlist_kind, presets->shelf.store, playlists, error);
}

void playlists_close(struct playlists *playlists)
{
    if (playlists->presets)
        uv_close((uv_handle_t *)&playlists->timer, NULL);
}

void playlists_finish(struct playlists *playlists)
{
    shelf_finish(&playlists->shelf);
}

int playlists_save(struct playlists *playlists, const struct playlist *playlist, struct shelf_reply reply,
                   struct error *error)
{
    cJSON *json = cJSON_CreateObject();
    bool made = cJSON_AddStringToObject(json, "name", playlist->name) &&
                cJSON_AddBoolToObject(json, "repeat", playlist->repeat);
    cJSON *tidy = made ? cJSON_AddArrayToObject(json, "entries") : NULL;
    int status = tidy ? read_entries(playlist->entries, NULL, tidy, error) : error_no_memory(error);
    if (status == 0)
        shelf_put(&playlists->shelf, (struct store_content){.json = json}, reply);
    else
        cJSON_Delete(json);
    return status;
}

/* What is on the shelf has been checked, so reading it again cannot fail. */
static struct playlist read_playlist(const struct shelf_item *item)
{
    struct playlist playlist;
    struct error ignored;
    params_read(playlist_params, item->content.json, &playlist, &ignored);
    return playlist;
}

static void on_timer(uv_timer_t *timer);

/* Plays the first entry whose preset loads, from `index` on. Returns -ERANGE at the end of a single pass. */
static int play_from(struct playlists *playlists, const struct playlist *playlist, int index, int fade_ms,
                     int64_t start_ns, struct error *error)
{
    int count = cJSON_GetArraySize(playlist->entries);
    int status = -ERANGE;
    for (int tried = 0; tried < count && (index < count || playlist->repeat); tried++, index++) {
        index = index < count ? index : 0;
        struct entry entry;
        params_read(entry_params, cJSON_GetArrayItem(playlist->entries, index), &entry, error);
        /* Fades that never end would pile up, and hold streams and status lights in a stale picture. */
        int own_fade_ms = MIN(fade_ms < 0 ? entry.fade_ms : fade_ms, entry.duration_ms);
        status = presets_load(playlists->presets, entry.preset, own_fade_ms, error);
        if (status == 0) {
            int64_t now_ns = scene_now(playlists->presets->scene).steady_ns;
            int64_t duration_ns = entry.duration_ms * NS_PER_MS;
            /* Each entry follows on from the last, so nothing drifts; but what a stall skipped is not made
             * up. */
            playlists->end_ns = (now_ns - start_ns < duration_ns ? start_ns : now_ns) + duration_ns;
            playlists->index = index;
            uv_timer_start(&playlists->timer, on_timer, (playlists->end_ns - now_ns) / NS_PER_MS, 0);
            state_listener_tell(playlists->presets->listener, STATE_PLAYLISTS);
            return 0;
        }
        if (!playlists->has_warned)
            log_warning("playlist \"%s\" skips an entry: %s", playlist->name, error->message);
        playlists->has_warned = true;
    }
    return status;
}

static void on_timer(uv_timer_t *timer)
{
    struct playlists *playlists = CONTAINER_OF(timer, struct playlists, timer);
    struct playlist playlist = read_playlist(shelf_find(&playlists->shelf, playlists->playing, NULL));
    struct error error;
    playlists->is_stepping = true;
    int status = play_from(playlists, &playlist, playlists->index + 1, -1, playlists->end_ns, &error);
    playlists->is_stepping = false;
    if (status < 0)
        playlists_stop(playlists);
}

int playlists_play(struct playlists *playlists, const char *name, int index, int fade_ms, struct error *error)
{
    const struct shelf_item *item = shelf_find(&playlists->shelf, name, error);
    if (!item)
        return -ENOENT;
    struct playlist playlist = read_playlist(item);
    int count = cJSON_GetArraySize(playlist.entries);
    if (index >= count)
        return error_set(error, -EINVAL, "index: %d is not allowed; give a whole number from 0 to %d", index,
                         count - 1);
    playlists->has_warned = false;
    int status = play_from(playlists, &playlist, index, fade_ms,
                           scene_now(playlists->presets->scene).steady_ns, error);
    if (status < 0)
        return status;
    memcpy(playlists->playing, playlist.name, NAME_SIZE);
    state_listener_tell(playlists->presets->listener, STATE_LIVE);
    return 0;
}

void playlists_stop(struct playlists *playlists)
{
    if (!playlists->playing[0])
        return;
    playlists->playing[0] = '\0';
    uv_timer_stop(&playlists->timer);
    state_listener_tell(playlists->presets->listener, STATE_PLAYLISTS | STATE_LIVE);
}

cJSON *playlists_describe(const struct playlists *playlists)
{
    cJSON *object = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(object, "playlists");
    for (size_t i = 0; i < playlists->shelf.count; i++) {
        struct playlist playlist = read_playlist(playlists->shelf.items[i]);
        json_add(list, NULL, params_write(playlist_params, &playlist));
    }
    cJSON *playing =
        json_add(object, "playing", playlists->playing[0] ? cJSON_CreateObject() : cJSON_CreateNull());
    if (playlists->playing[0]) {
        int64_t left_ns = playlists->end_ns - scene_now(playlists->presets->scene).steady_ns;
        cJSON_AddStringToObject(playing, "name", playlists->playing);
        json_add_int(playing, "index", playlists->index);
        json_add_int(playing, "remaining_ms", MAX(left_ns, 0) / NS_PER_MS);
    }
    return object;
}

int playlists_load_preset(struct playlists *playlists, const char *name, int fade_ms, struct error *error)
{
    int status = presets_load(playlists->presets, name, fade_ms, error);
    if (status < 0)
        return status;
    playlists_stop(playlists);
    state_listener_tell(playlists->presets->listener, STATE_LIVE);
    return 0;
}
