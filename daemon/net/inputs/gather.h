/*
 * Finds where frames end in a run of universes that no sync packet divides, so that a frame over several
 * universes is shown whole. It only decides: it holds no pixels and reads no clock.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

struct gather {
    size_t count;
    int64_t patience_ns;
    /* When what has come is to be shown though it is not whole, or TIME_NEVER. */
    int64_t due_ns;

    /* The universes that have come for the frame under way. */
    bool *arrived;
    size_t arrived_count, last_index;
    int64_t last_ns, pause_before_frame_ns;
    /* How many frames in a row were whole. It stops counting at 2. */
    int whole_run;
};

enum gather_verdict {
    GATHER_CONTINUE,
    /* The packet starts a frame, and the one before had only the universes that changed: show that first. */
    GATHER_SHOW_FIRST,
    /* The packet starts a frame, and the one before has lost a packet: it would tear. */
    GATHER_SKIP,
};

int gather_init(struct gather *gather, size_t count, int64_t patience_ns, struct error *error);
void gather_finish(struct gather *gather);

/* Call it for each universe that comes, before its slots are written. */
enum gather_verdict gather_arrive(struct gather *gather, size_t index, int64_t now_ns);

/* Whether `expected` universes have come. If so the caller shows the frame, and the next one starts. */
bool gather_take_whole(struct gather *gather, size_t expected);

/* The picture has changed without a packet: it is to be shown within the patience. */
void gather_touch(struct gather *gather, int64_t now_ns);

/* Forgets the frame under way, because the caller shows or discards it. */
void gather_reset(struct gather *gather);
