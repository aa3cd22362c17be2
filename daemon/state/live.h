/*
 * What the lights are doing: the lasting layers, the brightness, and what is playing. It changes often, so to
 * spare flash it is written only once it has settled, and at exit.
 */
#pragma once

#include "state/schedule.h"

struct live {
    struct schedule *schedule;
    uv_timer_t timer;
    struct job job;
    bool is_unsaved, is_writing, is_closed;
    /* The loop's time of the oldest change that is not saved. */
    uint64_t unsaved_since_ms;
    /* What the file holds, if that is known, and what is on its way there. */
    char *saved_text, *text;
};

/* It must be closed, and once the loop has ended, finished. Both are safe if it is all zero. */
void live_init(struct live *live, uv_loop_t *loop, struct schedule *schedule);

/* Writes what is unsaved, as the loop runs out. */
void live_close(struct live *live);
void live_finish(struct live *live);

/* Puts what was saved into the scene. Returns false if there is nothing that can be used. */
bool live_restore(struct live *live);

/* Something that the file holds has changed. */
void live_touch(struct live *live);
