/* The uploaded images, by name. Decoding and disk work happen on libuv's pool. */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "protocol/json.h"

struct images;

/*
 * The end of a request. Only valid during the call. `status` is 0, -ENOENT (no such image), -EINVAL (a bad
 * name or file), -EFBIG (too large), -EBUSY (too many requests wait), or the errno of a disk that failed.
 */
struct images_result {
    int status;
    const struct error *error;
    /* From images_put(): {name, media_type, width, height, frames, ...}. */
    const cJSON *description;
    /* From images_get(): the file as it was uploaded. */
    const char *media_type;
    const void *data;
    size_t size;
};

/* Called exactly once for each request, on the loop's thread, and perhaps before the request returns. */
typedef void images_done(void *context, const struct images_result *result);

/* Takes `data`, which is from malloc(). Done once the image is decoded and durable. */
void images_put(struct images *images, const char *name, void *data, size_t size, images_done *done,
                void *context);
void images_get(struct images *images, const char *name, images_done *done, void *context);
void images_delete(struct images *images, const char *name, images_done *done, void *context);

struct scene;
struct state_listener;
struct store;

/* For the state, which owns the images. Loads and decodes what is saved, and offers it to the scene. */
int images_create(struct images **images, struct store *store, struct scene *scene,
                  const struct state_listener *listener, struct error *error);
void images_destroy(struct images *images);

/* The list of images.list. */
cJSON *images_describe(const struct images *images);
