#include "net/inputs/gather.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

/* Packets closer than this belong to one burst. */
#define BURST_NS NS_PER_MS

int gather_init(struct gather *gather, size_t count, int64_t patience_ns, struct error *error)
{
    *gather = (struct gather){.count = count, .patience_ns = patience_ns, .due_ns = TIME_NEVER};
    gather->arrived = calloc(count, sizeof *gather->arrived);
    return gather->arrived ? 0 : error_no_memory(error);
}

void gather_finish(struct gather *gather)
{
    free(gather->arrived);
    gather->arrived = NULL;
}

static void start_frame(struct gather *gather)
{
    memset(gather->arrived, 0, gather->count * sizeof *gather->arrived);
    gather->arrived_count = 0;
}

/*
 * Counting universes is not enough: after one lost packet the end of each frame would be paired with the
 * start of the next for ever. So a step back to a lower universe after a pause starts a frame too.
 */
static bool starts_frame(const struct gather *gather, size_t index, int64_t pause_ns)
{
    return gather->arrived[index] ||
           (index < gather->last_index && pause_ns > MAX(BURST_NS, gather->pause_before_frame_ns / 2));
}

enum gather_verdict gather_arrive(struct gather *gather, size_t index, int64_t now_ns)
{
    int64_t pause_ns = now_ns - gather->last_ns;
    enum gather_verdict verdict = GATHER_CONTINUE;
    if (gather->arrived_count && starts_frame(gather, index, pause_ns)) {
        verdict = gather->whole_run < 2 ? GATHER_SHOW_FIRST : GATHER_SKIP;
        gather_reset(gather);
    }
    if (!gather->arrived_count) {
        gather->pause_before_frame_ns = pause_ns;
        gather->due_ns = now_ns + gather->patience_ns;
    }
    gather->arrived[index] = true;
    gather->arrived_count++;
    gather->last_index = index;
    gather->last_ns = now_ns;
    return verdict;
}

bool gather_take_whole(struct gather *gather, size_t expected)
{
    if (gather->arrived_count < expected)
        return false;
    start_frame(gather);
    gather->due_ns = TIME_NEVER;
    gather->whole_run = MIN(gather->whole_run + 1, 2);
    return true;
}

void gather_touch(struct gather *gather, int64_t now_ns)
{
    gather->due_ns = MIN(gather->due_ns, now_ns + gather->patience_ns);
}

void gather_reset(struct gather *gather)
{
    start_frame(gather);
    gather->due_ns = TIME_NEVER;
    gather->whole_run = 0;
}
