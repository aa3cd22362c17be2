/*
 * The universes of an sACN or Art-Net input: which source controls each, and when they make a frame.
 * The highest priority controls a universe whole, and of equals the lowest id, so every gateway picks the
 * same.
 */
#pragma once

#include "net/inputs/gather.h"
#include "net/inputs/input.h"
#include "net/inputs/raster.h"
#include "protocol/dmx.h"

/* What one source last sent for one universe. */
struct claim {
    bool is_live;
    uint8_t priority, sequence;
    int64_t heard_ns;
    uint8_t slots[DMX_SLOTS];
};

struct universe {
    /* NULL while nobody sends it. */
    struct source *owner;
    /* Not 0 while the owner's slots wait for universes_latch() with this key. */
    unsigned latch_key;
};

struct universes {
    struct input *input;
    size_t count, owned_count;
    struct universe *all;
    /* For each source of the ledger, one for each universe. */
    struct claim *claims;
    int64_t loss_ns, next_loss_ns;
    struct gather gather;
    struct raster raster;
    bool has_shown;
};

/* One packet's worth of levels. */
struct universe_data {
    size_t index;
    uint8_t priority, sequence;
    const uint8_t *slots;
    size_t slot_count;
    /* 0 to show it with the rest of its frame. */
    unsigned latch_key;
};

/* A source is lost after the input's time-out, or after `loss_ms` if that is 0. Finish it after failure too.
 */
int universes_init(struct universes *universes, struct input *input, int loss_ms, struct error *error);
void universes_finish(struct universes *universes);

/* Gives the index of a universe's number, or counts the packet as dropped and returns false. */
bool universes_find(struct universes *universes, struct source *source, const struct arrival *arrival,
                    int number, size_t *index);

struct claim *universes_claim(const struct universes *universes, const struct source *source, size_t index);

void universes_take(struct universes *universes, struct source *source, const struct arrival *arrival,
                    const struct universe_data *data);

/* The source has said that it stops sending the universe. */
void universes_terminate(struct universes *universes, struct source *source, size_t index, int64_t now_ns);

/* Shows, as one frame, everything that waits for this key. */
void universes_latch(struct universes *universes, unsigned key, int64_t now_ns);

/* Does what is due, and returns when more will be. */
int64_t universes_tick(struct universes *universes, int64_t now_ns);
