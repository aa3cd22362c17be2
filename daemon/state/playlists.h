/* Saved sequences of presets, and the one that is playing. */
#pragma once

#include "base/param.h"
#include "state/presets.h"

struct playlist {
    char name[NAME_SIZE];
    const cJSON *entries;
    bool repeat;
};

/* The table of playlist.save, and of the file. */
extern const struct param playlist_params[];

struct playlists {
    struct shelf shelf;
    struct presets *presets;
    uv_timer_t timer;
    /* Empty while none plays. */
    char playing[NAME_SIZE];
    int index;
    /* The steady time at which the entry ends. */
    int64_t end_ns;
    /* A preset that cannot be loaded is logged once, not on every round. */
    bool has_warned;
    /* It is moving on by itself, which is no reason to write the live state. */
    bool is_stepping;
};

/* After a failure too, they must be closed, and once the loop has ended, finished. */
int playlists_init(struct playlists *playlists, uv_loop_t *loop, struct presets *presets,
                   struct error *error);
void playlists_close(struct playlists *playlists);
void playlists_finish(struct playlists *playlists);

/* If this returns 0, the reply follows. */
int playlists_save(struct playlists *playlists, const struct playlist *playlist, struct shelf_reply reply,
                   struct error *error);

/* Starts at an entry, with its own fade if `fade_ms` is negative. */
int playlists_play(struct playlists *playlists, const char *name, int index, int fade_ms,
                   struct error *error);

/* The layers stay as they are. */
void playlists_stop(struct playlists *playlists);

/* The result of playlists.list. */
cJSON *playlists_describe(const struct playlists *playlists);

/* Loads a preset by itself, which ends any playlist. */
int playlists_load_preset(struct playlists *playlists, const char *name, int fade_ms, struct error *error);
