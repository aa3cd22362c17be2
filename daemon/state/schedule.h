/* The daily schedule: keeps the timetable, watches the clock, and does what falls due. */
#pragma once

#include "state/playlists.h"
#include "state/timetable.h"

struct schedule {
    struct playlists *playlists;
    uv_timer_t timer;
    struct timetable timetable;
    /* The highest local time yet seen, and what that was when an entry last fell due, which is saved. */
    int64_t mark_s, done_s;
};

/* Loads the timetable. It must be closed, and does nothing until it is started. */
void schedule_init(struct schedule *schedule, uv_loop_t *loop, struct playlists *playlists);
void schedule_close(struct schedule *schedule);

/* Does what has fallen due since `done_s`, and goes on from there. */
void schedule_start(struct schedule *schedule);

/* Replaces the entries. If this returns 0, the reply follows, with no item. */
int schedule_set(struct schedule *schedule, const cJSON *entries, struct shelf_reply reply,
                 struct error *error);

/* The result of schedule.get. */
cJSON *schedule_describe(const struct schedule *schedule);
