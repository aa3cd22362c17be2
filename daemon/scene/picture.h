/* A frame's pixels, as frame.set or a stream gave them. Shared by counting references. */
#pragma once

#include "protocol/frame_format.h"
#include "protocol/json.h"

struct picture {
    unsigned references;
    /* False while a stream has nothing to show. */
    bool visible;
    /* Known to hide what is below. */
    bool opaque;
    size_t count;
    struct rgba pixels[];
};

/* Transparent, and not visible. NULL without memory. */
struct picture *picture_create(size_t count);
struct picture *picture_hold(struct picture *picture);
void picture_release(struct picture *picture);

/* Reads a list of `count` colours, in which null is transparent. */
int picture_read_colors(struct picture **picture, size_t count, const cJSON *colors, struct error *error);

/* Reads a raw frame of `count` pixels in base64. */
int picture_read_data(struct picture **picture, size_t count, const cJSON *data, struct frame_format format,
                      struct error *error);

/* Adds the `data`, `format` and `transfer` from which picture_read_data() makes the picture again. */
bool picture_write_data(const struct picture *picture, cJSON *object);
