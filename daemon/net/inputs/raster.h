/* A frame that packets fill piece by piece, and the layer that shows it. All zero is a closed raster. */
#pragma once

#include "net/inputs/settings.h"
#include "scene/stream.h"

struct raster {
    struct stream *stream;
    size_t pixel_count;
    enum layout layout;
    enum transfer transfer;
    uint8_t *bytes;
    /* Something was written since it was last shown. */
    bool is_written;
};

/* Makes the layer, black and not yet showing. It lasts until it is closed: time-outs are the caller's. */
int raster_open(struct raster *raster, struct scene *scene, const struct input_settings *settings,
                const char *source, struct error *error);
void raster_close(struct raster *raster);

/* A change of layout starts from black. */
void raster_set_layout(struct raster *raster, enum layout layout);

/* Copies the part of `data` that falls into the frame. `offset`, in bytes, may lie before it or past it. */
void raster_write(struct raster *raster, int64_t offset, const uint8_t *data, size_t size);

/* Hands the frame to the scene. Returns false, and does nothing, if nothing was written since the last. */
bool raster_show(struct raster *raster);
