/*
 * The entries of the daily schedule, and which of them are due. Times here are local seconds: the local date
 * and time, counted as if they were UTC. A change to or from daylight saving is then just a step of the
 * clock, and one rule covers both: an entry is due when the highest time yet seen passes it.
 */
#pragma once

#include "base/limits.h"
#include "protocol/json.h"

enum { TIMETABLE_MAX = 64 };

/* A mark that says nothing of what has been done. */
#define TIMETABLE_NO_MARK INT64_C(0)

#define TIMETABLE_SCHEMA                                                                                   \
    "{'type':'array','items':{'type':'object','required':['time'],'properties':{'time':{'type':'string'}," \
    "'days':{'type':'array','items':{'type':'string'}},'on':{'type':'boolean'},'brightness':{'type':'"     \
    "number'},"                                                                                            \
    "'preset':{'type':'string'},'playlist':{'type':'string'},'fade_ms':{'type':'integer'}}}}"

/* What is to be done. Names are empty, and the flags false, for what is to stay. */
struct timetable_action {
    bool sets_on, sets_brightness;
    bool on;
    double brightness;
    char preset[NAME_SIZE], playlist[NAME_SIZE];
    int output_fade_ms, layers_fade_ms;
};

struct timetable_entry {
    /* Since midnight. */
    int time_s;
    /* A bit for each day, Monday lowest. */
    unsigned days;
    struct timetable_action action;
};

struct timetable {
    size_t count;
    struct timetable_entry entries[TIMETABLE_MAX];
};

/* Reads the `entries` of schedule.set. */
int timetable_read(struct timetable *timetable, const cJSON *entries, struct error *error);

/* NULL without memory. */
cJSON *timetable_write(const struct timetable *timetable);

/* The local time of a moment, in the system's time zone. False while the clock is plainly not set. */
bool timetable_local_time(int64_t wall_s, int64_t *local_s);

/*
 * Moves `mark_s`, the highest time yet seen, on to `now_s`. Returns whether entries fell due, and what they
 * come to in their order. With no mark, or after a long step back, that is all those of the past week.
 */
bool timetable_advance(const struct timetable *timetable, int64_t *mark_s, int64_t now_s,
                       struct timetable_action *action);

/* The first time after `mark_s` at which an entry is due, and which. There must be one. */
int64_t timetable_next(const struct timetable *timetable, int64_t mark_s, size_t *index);
