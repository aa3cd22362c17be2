/* The senders of a DDP or OPC input. These protocols rank nobody, so each sender has a layer of its own. */
#pragma once

#include "net/inputs/input.h"
#include "net/inputs/raster.h"

struct feed {
    struct source *source;
    struct raster raster;
    /* When the layer goes, and when pixels that nothing has pushed are shown. Either may be TIME_NEVER. */
    int64_t end_ns, show_ns;
    /* For DDP: whether the sender has ever pushed, and where its last packet began. */
    bool pushes;
    int64_t last_offset;
};

/* One for each source of the ledger. All zero is empty. */
struct feeds {
    struct feed all[SOURCES_MAX];
};

void feeds_finish(struct feeds *feeds);

/* ledger_hear(), after other senders' held pictures have given way. */
struct source *feeds_hear(struct feeds *feeds, struct input *input, const struct arrival *arrival);

/*
 * The source's feed, with its time-out started afresh. One that has none gets one if `has_pixels`.
 * NULL otherwise, or after a failure, which is counted as a drop.
 */
struct feed *feeds_use(struct feeds *feeds, struct input *input, struct source *source,
                       const struct arrival *arrival, bool has_pixels);

/* Ends the layer of the sender at this address by `end_ns`, unless it sends again. */
void feeds_end_by(struct feeds *feeds, const union address *address, int64_t end_ns);

void feed_show(struct feed *feed, struct input *input, int64_t now_ns);

/* Does what is due, and returns when more will be. */
int64_t feeds_tick(struct feeds *feeds, struct input *input, int64_t now_ns);
