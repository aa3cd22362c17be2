#include "state/timetable.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/params.h"
#include "scene/fade.h"

enum { DAY_S = 86400, EVERY_DAY = 0x7F };

/* 2025-01-01. A board with no battery starts in 1970, or at some date before this program was written. */
#define EARLIEST_REAL_TIME_S INT64_C(1735689600)

/* Daylight saving steps back by two hours at most. A longer step means that the clock was wrong. */
enum { STEP_BACK_MAX_S = 3 * 3600 };

static const char *const day_names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                        "friday", "saturday", "sunday"};

struct written_entry {
    char time[16];
    const cJSON *days;
    bool on;
    double brightness;
    char preset[NAME_SIZE], playlist[NAME_SIZE];
    int fade_ms;
};

static const struct param entry_params[] = {
    {PARAM(struct written_entry, time, PARAM_TEXT), .required = true,
     .help = "Local time, such as \"22:30\"."},
    {PARAM(struct written_entry, days, PARAM_JSON)},
    {PARAM(struct written_entry, on, PARAM_BOOL)},
    {PARAM(struct written_entry, brightness, PARAM_NUMBER), .max = 1},
    {PARAM(struct written_entry, preset, PARAM_TEXT), .min = 1},
    {PARAM(struct written_entry, playlist, PARAM_TEXT), .min = 1},
    FADE_PARAM(struct written_entry),
    {0},
};

static bool parse_time(const char *text, int *time_s)
{
    static const int bounds[] = {24, 60, 60};
    static const int units_s[] = {3600, 60, 1};
    *time_s = 0;
    for (size_t i = 0; i < 3; i++) {
        size_t digits = strspn(text, "0123456789");
        int value = (int)strtol(text, NULL, 10);
        if ((digits != 2 && (digits != 1 || i > 0)) || value >= bounds[i])
            return false;
        *time_s += value * units_s[i];
        text += digits;
        if (*text++ != ':')
            return i > 0 && text[-1] == '\0';
    }
    return false;
}

static int read_days(const cJSON *list, unsigned *days, struct error *error)
{
    *days = list ? 0 : EVERY_DAY;
    const cJSON *wrong = list && (!cJSON_IsArray(list) || !list->child) ? list : NULL;
    for (const cJSON *item = list ? list->child : NULL; item && !wrong; item = item->next) {
        const char *name = cJSON_IsString(item) ? item->valuestring : "";
        size_t day = 0;
        while (day < 7 && (strlen(name) < 3 || strncasecmp(name, day_names[day], strlen(name)) != 0))
            day++;
        *days |= 1U << day;
        wrong = day < 7 ? NULL : item;
    }
    if (!wrong)
        return 0;
    error_format(error, wrong, "%s is not allowed; give a list of mon, tue, wed, thu, fri, sat or sun",
                 json_brief(wrong).text);
    return error_within(error, -EINVAL, "days");
}

static bool has_value(const cJSON *json, const char *key)
{
    return json_member(json, key) && !cJSON_IsNull(json_member(json, key));
}

static int read_entry(const cJSON *json, struct timetable_entry *entry, struct error *error)
{
    struct written_entry written;
    int status = params_read(entry_params, json, &written, error);
    if (status < 0)
        return status;
    if (!parse_time(written.time, &entry->time_s)) {
        error_format(error, json_member(json, "time"),
                     "\"%s\" is not allowed; give HH:MM or HH:MM:SS, from 00:00 to 23:59:59", written.time);
        return error_within(error, -EINVAL, "time");
    }
    struct timetable_action *action = &entry->action;
    *action = (struct timetable_action){.sets_on = has_value(json, "on"),
                                        .sets_brightness = has_value(json, "brightness"),
                                        .on = written.on,
                                        .brightness = written.brightness,
                                        .output_fade_ms = written.fade_ms,
                                        .layers_fade_ms = written.fade_ms};
    memcpy(action->preset, written.preset, NAME_SIZE);
    memcpy(action->playlist, written.playlist, NAME_SIZE);
    if (action->preset[0] && action->playlist[0])
        return error_at(error, json, "give \"preset\" or \"playlist\", not both");
    if (!action->sets_on && !action->sets_brightness && !action->preset[0] && !action->playlist[0])
        return error_at(error, json,
                        "the entry does nothing; give \"on\", \"brightness\", \"preset\" or \"playlist\"");
    return read_days(written.days, &entry->days, error);
}

int timetable_read(struct timetable *timetable, const cJSON *entries, struct error *error)
{
    timetable->count = 0;
    if (!cJSON_IsArray(entries) || cJSON_GetArraySize(entries) > TIMETABLE_MAX)
        return error_at(error, entries, "entries: %s is not allowed; give a list of at most %d entries",
                        json_brief(entries).text, TIMETABLE_MAX);
    for (const cJSON *item = entries->child; item; item = item->next, timetable->count++) {
        int status = read_entry(item, &timetable->entries[timetable->count], error);
        if (status < 0)
            return error_within(error, status, "entries[%zu]", timetable->count);
    }
    return 0;
}

static bool write_entry(const struct timetable_entry *entry, cJSON *object)
{
    const struct timetable_action *action = &entry->action;
    char text[32];
    snprintf(text, sizeof text, "%02d:%02d:%02d", entry->time_s / 3600, entry->time_s / 60 % 60,
             entry->time_s % 60);
    if (entry->time_s % 60 == 0)
        text[strlen("HH:MM")] = '\0';
    cJSON *days =
        cJSON_AddStringToObject(object, "time", text) ? cJSON_AddArrayToObject(object, "days") : NULL;
    for (size_t day = 0; day < 7; day++) {
        snprintf(text, sizeof text, "%.3s", day_names[day]);
        if (entry->days & 1U << day && !json_add(days, NULL, cJSON_CreateString(text)))
            return false;
    }
    return (!action->sets_on || cJSON_AddBoolToObject(object, "on", action->on)) &&
           (!action->sets_brightness || cJSON_AddNumberToObject(object, "brightness", action->brightness)) &&
           (!action->preset[0] || cJSON_AddStringToObject(object, "preset", action->preset)) &&
           (!action->playlist[0] || cJSON_AddStringToObject(object, "playlist", action->playlist)) &&
           json_add_int(object, "fade_ms", action->output_fade_ms);
}

cJSON *timetable_write(const struct timetable *timetable)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < timetable->count; i++) {
        if (!write_entry(&timetable->entries[i], json_add(list, NULL, cJSON_CreateObject()))) {
            cJSON_Delete(list);
            return NULL;
        }
    }
    return list;
}

bool timetable_local_time(int64_t wall_s, int64_t *local_s)
{
    struct tm local;
    /* Picks up a change of the system's time zone. */
    tzset();
    *local_s = wall_s;
    if (!localtime_r(&(time_t){(time_t)wall_s}, &local))
        return false;
    *local_s += local.tm_gmtoff;
    return wall_s >= EARLIEST_REAL_TIME_S;
}

/* The entry's last time up to `local_s` if `step` is -1, or its first after it if `step` is 1. */
static int64_t find_occurrence(const struct timetable_entry *entry, int64_t local_s, int step)
{
    int64_t day = (local_s - entry->time_s) / DAY_S + (step > 0);
    /* Day 0 was a Thursday. */
    while (!(entry->days & 1U << (day % 7 + 10) % 7))
        day += step;
    return day * DAY_S + entry->time_s;
}

static void merge(struct timetable_action *sum, const struct timetable_action *action, int64_t late_s)
{
    /* What was missed is joined part of the way through its fade. */
    int fade_ms = (int)MAX(action->output_fade_ms - late_s * 1000, 0);
    if (action->sets_on)
        sum->on = action->on;
    if (action->sets_brightness)
        sum->brightness = action->brightness;
    if (action->sets_on || action->sets_brightness)
        sum->output_fade_ms = fade_ms;
    sum->sets_on |= action->sets_on;
    sum->sets_brightness |= action->sets_brightness;
    if (action->preset[0] || action->playlist[0]) {
        memcpy(sum->preset, action->preset, NAME_SIZE);
        memcpy(sum->playlist, action->playlist, NAME_SIZE);
        sum->layers_fade_ms = fade_ms;
    }
}

bool timetable_advance(const struct timetable *timetable, int64_t *mark_s, int64_t now_s,
                       struct timetable_action *action)
{
    if (*mark_s > now_s + STEP_BACK_MAX_S)
        *mark_s = TIMETABLE_NO_MARK;
    *action = (struct timetable_action){0};
    int64_t done_s = *mark_s;
    for (;;) {
        int64_t first_s = INT64_MAX;
        for (size_t i = 0; i < timetable->count; i++) {
            int64_t last_s = find_occurrence(&timetable->entries[i], now_s, -1);
            first_s = last_s > done_s ? MIN(first_s, last_s) : first_s;
        }
        if (first_s == INT64_MAX)
            break;
        for (size_t i = 0; i < timetable->count; i++) {
            if (find_occurrence(&timetable->entries[i], now_s, -1) == first_s)
                merge(action, &timetable->entries[i].action, now_s - first_s);
        }
        done_s = first_s;
    }
    bool fell_due = done_s != *mark_s;
    *mark_s = MAX(*mark_s, now_s);
    return fell_due;
}

int64_t timetable_next(const struct timetable *timetable, int64_t mark_s, size_t *index)
{
    int64_t first_s = INT64_MAX;
    for (size_t i = 0; i < timetable->count; i++) {
        int64_t next_s = find_occurrence(&timetable->entries[i], mark_s, 1);
        if (next_s < first_s) {
            first_s = next_s;
            *index = i;
        }
    }
    return first_s;
}
