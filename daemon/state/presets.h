/* Saved sets of layers. */
#pragma once

#include "scene/scene.h"
#include "state/shelf.h"

struct presets {
    struct shelf shelf;
    struct scene *scene;
    const struct state_listener *listener;
    /* The preset that the layers are, as it was loaded or saved. Empty once they have been changed. */
    char current[NAME_SIZE];
    /* Counts changes to the layers: one that comes while they are being saved keeps them from being current.
     */
    uint64_t revision;
};

/* The members of a preset. */
struct preset {
    char name[NAME_SIZE];
    const cJSON *layers;
    /* Negative if the preset leaves the brightness alone. */
    double brightness;
};

/* After a failure too, they must be finished. */
int presets_init(struct presets *presets, struct store *store, struct scene *scene,
                 const struct state_listener *listener, struct error *error);
void presets_finish(struct presets *presets);

/* Without `layers`, saves those of the scene. If this returns 0, the reply follows. */
int presets_save(struct presets *presets, const struct preset *preset, struct shelf_reply reply,
                 struct error *error);

int presets_load(struct presets *presets, const char *name, int fade_ms, struct error *error);

/* An empty name says that the layers are no preset. */
void presets_set_current(struct presets *presets, const char *name);

/* The result of presets.list. */
cJSON *presets_describe(const struct presets *presets);
