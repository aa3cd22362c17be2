/*
 * Things kept by name, a file each. The name is inside the file, and the file is numbered. What a shelf
 * lists is what the disk holds: a change shows only once it is durable.
 */
#pragma once

#include <limits.h>

#include "base/limits.h"
#include "state/store.h"

struct shelf_item {
    char name[NAME_SIZE];
    char file[NAME_SIZE + NAME_MAX];
    /* Its JSON starts with "name". The payload is only kept while the store is in memory. */
    struct store_content content;
    /* What the kind's prepare() made of it, and the memory that this takes. */
    void *prepared;
    size_t memory_bytes;
};

struct shelf_kind {
    /* Such as "preset", "presets" and ".json". */
    const char *noun, *folder, *extension;
    struct store_format format;
    size_t max_count, max_memory_bytes;
    /* Checks an item against the rest of the state, on the loop, when its turn to be saved comes. May be
     * NULL. */
    int (*admit)(void *context, const struct shelf_item *item, struct error *error);
    /* Checks an item's content. Runs at start-up or on the pool. */
    int (*prepare)(void *context, struct shelf_item *item, struct error *error);
    /* Frees `prepared`. May be NULL. */
    void (*release)(void *prepared);
    /* An item was added, replaced or removed. One that has gone is freed after this. */
    void (*changed)(void *context);
};

struct shelf {
    const struct shelf_kind *kind;
    struct store *store;
    void *context;
    /* Sorted by name. */
    struct shelf_item **items;
    size_t count;
    unsigned long long next_number;
};

/* How a request ends: called exactly once, perhaps before the request returns. Nothing outlasts the call. */
struct shelf_reply {
    void (*done)(void *context, int status, const struct error *error, const struct shelf_item *item);
    void *context;
};

/* Loads what is saved, blocking. After a failure too, the shelf must be finished. */
int shelf_init(struct shelf *shelf, const struct shelf_kind *kind, struct store *store, void *context,
               struct error *error);
void shelf_finish(struct shelf *shelf);

/* NULL if there is none, with a message if `error` is given. */
const struct shelf_item *shelf_find(const struct shelf *shelf, const char *name, struct error *error);

/* Takes the content, whose JSON is an object with "name", or NULL if memory ran out. */
void shelf_put(struct shelf *shelf, struct store_content content, struct shelf_reply reply);

/* These two end with -ENOENT if there is no such item. The reply to shelf_fetch() has the payload. */
void shelf_remove(struct shelf *shelf, const char *name, struct shelf_reply reply);
void shelf_fetch(struct shelf *shelf, const char *name, struct shelf_reply reply);

/* Whether a put or a removal of this name is waiting or under way. */
bool shelf_is_busy_with(const struct shelf *shelf, const char *name);

/* Replies, with no item, once the requests before this one have ended. */
void shelf_wait(struct shelf *shelf, const char *name, struct shelf_reply reply);
