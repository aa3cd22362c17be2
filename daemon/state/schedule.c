#include "state/schedule.h"

#include <stdlib.h>

#include "base/log.h"

#define SCHEDULE_FILE "schedule.json"

/* Timers do not notice a step of the wall clock, so it is looked at this often. */
enum { WATCH_MS = 5000 };

static const struct store_format schedule_format = {.name = "lp586xd-schedule", .max_bytes = 256 * 1024};

struct change {
    struct job job;
    struct schedule *schedule;
    struct shelf_reply reply;
    struct timetable timetable;
    char *text;
    bool used_disk;
};

static struct presets *presets_of(const struct schedule *schedule)
{
    return schedule->playlists->presets;
}

static struct store *store_of(const struct schedule *schedule)
{
    return schedule->playlists->shelf.store;
}

static int take_loaded(void *context, struct store_content *content, struct error *error)
{
    return timetable_read(context, json_member(content->json, "entries"), error);
}

void schedule_init(struct schedule *schedule, uv_loop_t *loop, struct playlists *playlists)
{
    schedule->playlists = playlists;
    schedule->done_s = TIMETABLE_NO_MARK;
    uv_timer_init(loop, &schedule->timer);
    if (!store_load(store_of(schedule), SCHEDULE_FILE, &schedule_format, take_loaded, &schedule->timetable))
        schedule->timetable.count = 0;
}

void schedule_close(struct schedule *schedule)
{
    if (schedule->playlists)
        uv_close((uv_handle_t *)&schedule->timer, NULL);
}

static void perform(struct schedule *schedule, const struct timetable_action *action)
{
    struct presets *presets = presets_of(schedule);
    struct error error;
    int status = 0;
    if (action->preset[0])
        status = playlists_load_preset(schedule->playlists, action->preset, action->layers_fade_ms, &error);
    if (action->playlist[0])
        status = playlists_play(schedule->playlists, action->playlist, 0, action->layers_fade_ms, &error);
    if (status < 0)
        log_warning("schedule: %s", error.message);
    struct scene_output output = scene_get_output(presets->scene);
    output.on = action->sets_on ? action->on : output.on;
    output.brightness = action->sets_brightness ? action->brightness : output.brightness;
    if (action->sets_on || action->sets_brightness)
        scene_set_output(presets->scene, output, action->output_fade_ms);
}

static int64_t read_wall_ns(const struct schedule *schedule)
{
    return scene_now(presets_of(schedule)->scene).wall_ns;
}

static void tick(uv_timer_t *timer)
{
    struct schedule *schedule = CONTAINER_OF(timer, struct schedule, timer);
    if (schedule->timetable.count == 0) {
        uv_timer_stop(timer);
        return;
    }
    int64_t wall_ns = read_wall_ns(schedule);
    int64_t wait_ms = WATCH_MS;
    int64_t now_s;
    if (timetable_local_time(wall_ns / NS_PER_S, &now_s)) {
        struct timetable_action action;
        if (timetable_advance(&schedule->timetable, &schedule->mark_s, now_s, &action)) {
            perform(schedule, &action);
            schedule->done_s = schedule->mark_s;
            state_listener_tell(presets_of(schedule)->listener, STATE_SCHEDULE | STATE_LIVE);
        }
        size_t index;
        int64_t next_s = timetable_next(&schedule->timetable, schedule->mark_s, &index);
        wait_ms = MIN(wait_ms, (next_s - now_s) * 1000 - wall_ns % NS_PER_S / NS_PER_MS);
    }
    uv_timer_start(timer, tick, wait_ms, 0);
}

void schedule_start(struct schedule *schedule)
{
    schedule->mark_s = schedule->done_s;
    tick(&schedule->timer);
}

/* When the change's turn comes, so that it can name what the calls before it have saved. */
static int check_names(struct job *job)
{
    const struct change *change = CONTAINER_OF(job, struct change, job);
    const struct playlists *playlists = change->schedule->playlists;
    for (size_t i = 0; i < change->timetable.count; i++) {
        const struct timetable_action *action = &change->timetable.entries[i].action;
        if (action->preset[0] && !shelf_find(&playlists->presets->shelf, action->preset, &job->error))
            return error_within(&job->error, -EINVAL, "entries[%zu].preset", i);
        if (action->playlist[0] && !shelf_find(&playlists->shelf, action->playlist, &job->error))
            return error_within(&job->error, -EINVAL, "entries[%zu].playlist", i);
    }
    return 0;
}

static int work_change(struct job *job)
{
    struct change *change = CONTAINER_OF(job, struct change, job);
    change->used_disk = true;
    return store_write(store_of(change->schedule), SCHEDULE_FILE, change->text, NULL, 0, &job->error);
}

static void end_change(struct job *job, int status)
{
    struct change *change = CONTAINER_OF(job, struct change, job);
    struct schedule *schedule = change->schedule;
    if (change->used_disk)
        store_record(store_of(schedule), status, &job->error);
    if (status == 0) {
        schedule->timetable = change->timetable;
        /* New entries act from now on: editing the schedule does not change the lights. */
        if (!timetable_local_time(read_wall_ns(schedule) / NS_PER_S, &schedule->done_s))
            schedule->done_s = TIMETABLE_NO_MARK;
        schedule_start(schedule);
        state_listener_tell(presets_of(schedule)->listener, STATE_SCHEDULE | STATE_LIVE);
    }
    change->reply.done(change->reply.context, status, &job->error, NULL);
    free(change->text);
    free(change);
}

static int print(const struct timetable *timetable, char **text, struct error *error)
{
    cJSON *json = cJSON_CreateObject();
    int status = json_add(json, "entries", timetable_write(timetable))
                     ? store_print(&schedule_format, json, text, error)
                     : error_no_memory(error);
    cJSON_Delete(json);
    return status;
}

int schedule_set(struct schedule *schedule, const cJSON *entries, struct shelf_reply reply,
                 struct error *error)
{
    struct change *change = calloc(1, sizeof *change);
    if (!change)
        return error_no_memory(error);
    int status = timetable_read(&change->timetable, entries, error);

    if (status == 0)
        status = print(&change->timetable, &change->text, error);
    if (status < 0) {
        free(change);
        return status;
    }
    change->schedule = schedule;
    change->reply = reply;
    change->job =
        (struct job){.begin = check_names, .work = work_change, .end = end_change, .bytes = sizeof *change};
    job_queue_submit(store_queue(store_of(schedule)), &change->job);
    return 0;
}

static void add_local_time(cJSON *object, const char *key, int64_t local_s)
{
    char text[32] = "";
    struct tm fields;
    if (gmtime_r(&(time_t){(time_t)local_s}, &fields))
        strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", &fields);
    cJSON_AddStringToObject(object, key, text);
}

cJSON *schedule_describe(const struct schedule *schedule)
{
    int64_t wall_s = read_wall_ns(schedule) / NS_PER_S;
    int64_t now_s;
    bool is_set = timetable_local_time(wall_s, &now_s);
    cJSON *object = cJSON_CreateObject();
    json_add(object, "entries", timetable_write(&schedule->timetable));
    cJSON_AddBoolToObject(object, "clock_set", is_set);
    add_local_time(object, "now", now_s);
    json_add_int(object, "utc_offset_s", now_s - wall_s);
    if (is_set && schedule->timetable.count) {
        size_t index = 0;
        cJSON *next = cJSON_AddObjectToObject(object, "next");
        add_local_time(next, "at",
                       timetable_next(&schedule->timetable, MAX(schedule->mark_s, now_s), &index));
        json_add_int(next, "index", (int64_t)index);
    } else {
        cJSON_AddNullToObject(object, "next");
    }
    return object;
}
