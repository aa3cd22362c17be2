/* Between the board, which plans scripts, and the crew, which runs them. Learns how fast each bus really is.
 */
#pragma once

#include "chip/board.h"
#include "output/crew.h"
#include "output/hardware.h"
#include "output/meter.h"

struct bus_record {
    /* Measured time over calculated time, for large uploads. */
    double slowness;
    /* Frame jobs that have not come back, and the time that waiting chores should take. */
    size_t frame_jobs;
    int64_t chores_ns;
    bool timed_out;
};

struct chip_jobs {
    struct job chore, frame, shut_down;
};

struct dispatch {
    struct board *board;
    struct meter *meter;
    struct crew *crew;
    struct chip_jobs *jobs;
    struct script shut_down;
    size_t bus_count;
    struct bus_record buses[LIMIT_CHIPS];
};

int dispatch_init(struct dispatch *dispatch, struct board *board, struct hardware *hardware,
                  struct meter *meter, const struct crew_options *crew, struct error *error);

/* Shuts the chips down, and ends the threads. Blocks. Returns what crew_destroy() does. */
bool dispatch_finish(struct dispatch *dispatch);

/* Starts the chores that are due and fit before the next upload, at `busy_ns`. Returns when to call again. */
int64_t dispatch_chores(struct dispatch *dispatch, int64_t now_ns, int64_t busy_ns);

/* Starts the uploads that the board has planned. Returns how long the slowest bus should take. */
int64_t dispatch_frame(struct dispatch *dispatch);

/* How long the slowest bus would take if every dot changed. */
int64_t dispatch_full_frame_ns(const struct dispatch *dispatch);

/* Tells the board of finished jobs. Returns whether the frame is over: see crew_collect(). */
bool dispatch_collect(struct dispatch *dispatch, bool impatient, struct pulse *pulse, int64_t now_ns);
