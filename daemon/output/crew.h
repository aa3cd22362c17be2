/*
 * The threads below the loop: one for each bus, which carries out scripts in the order given, and one that
 * waits for VSYNC's time. Whichever of them is the last that a frame waits for makes the pulse. They decide
 * nothing about chips. Only the loop's thread calls these functions.
 */
#pragma once

#include "bus/port.h"

struct crew;

struct job {
    struct port *port;
    struct script *script;
    /* Part of the next frame: it keeps clear of the pulse before, and the pulse after waits for it. */
    bool in_frame;
    /* How long it should take. */
    int64_t expected_ns;

    /* The outcome. -ECANCELED if the frame went on without it. */
    int status;
    unsigned failures;
    int64_t busy_ns;

    struct job *next;
};

struct pulse {
    int64_t at_ns;
    /* False if the frame was held back. */
    bool latched;
    /* Of driving the GPIO line. */
    int status;
};

struct crew_options {
    size_t bus_count;
    /* NULL without VSYNC: frames are then paced and reported all the same. */
    struct line *vsync;
    /* Called from any thread when there is something to collect. */
    void (*notify)(void *context);
    void *context;
};

int crew_create(struct crew **out, const struct crew_options *options, struct error *error);

/*
 * Lets the buses finish their jobs, and ends the threads. Returns false if one is stuck in the kernel: then
 * nothing that its jobs point to may be freed.
 */
bool crew_destroy(struct crew *crew);

/* The job is the crew's until crew_collect() returns it. */
void crew_submit(struct crew *crew, size_t bus, struct job *job);

struct latch_order {
    /* The frame is latched then, or as soon after as its jobs are done. A bus 50 ms overdue is left out. */
    int64_t at_ns;
    /* When its jobs should be done. */
    int64_t uploaded_ns;
    /* A frame that any chip did not get is held back. */
    bool needs_all;
    /* If all goes well, nobody is woken: the caller will come by. */
    bool quiet;
};

/* After the frame's jobs. One frame at a time. */
void crew_latch(struct crew *crew, const struct latch_order *order);

/*
 * Returns the finished jobs, oldest first. Sets `*pulsed`, and fills `pulse`, if the frame is over. If it is
 * not and `impatient` is set, its end is notified even if it was to be quiet.
 */
struct job *crew_collect(struct crew *crew, bool impatient, struct pulse *pulse, bool *pulsed);

/* Whether every thread has stirred since the last call, which prompted them to. */
bool crew_is_alive(struct crew *crew);
