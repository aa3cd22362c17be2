#include "net/inputs/raster.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/byte_order.h"

int raster_open(struct raster *raster, struct scene *scene, const struct input_settings *settings,
                const char *source, struct error *error)
{
    struct stream_options options = {.zone = settings->zone,
                                     .priority = settings->priority,
                                     .interpolate = settings->interpolate,
                                     .source = source};
    snprintf(options.name, sizeof options.name, "%s", settings->name);
    *raster = (struct raster){.layout = settings->format, .transfer = settings->transfer};
    int status = stream_open(&raster->stream, scene, &options, error);
    if (status < 0) {
        raster->stream = NULL;
        return status;
    }
    raster->pixel_count = stream_pixel_count(raster->stream);
    /* The second half is room for fold_white(). */
    raster->bytes = calloc(raster->pixel_count, 2 * LAYOUT_PIXEL_SIZE_MAX);
    if (raster->bytes)
        return 0;
    raster_close(raster);
    return error_no_memory(error);
}

void raster_close(struct raster *raster)
{
    if (raster->stream)
        stream_close(raster->stream);
    free(raster->bytes);
    *raster = (struct raster){0};
}

void raster_set_layout(struct raster *raster, enum layout layout)
{
    if (layout != raster->layout)
        memset(raster->bytes, 0, raster->pixel_count * LAYOUT_PIXEL_SIZE_MAX);
    raster->layout = layout;
}

void raster_write(struct raster *raster, int64_t offset, const uint8_t *data, size_t size)
{
    int64_t frame_size = (int64_t)(raster->pixel_count * layout_pixel_size(raster->layout));
    int64_t start = MAX(offset, 0);
    int64_t end = MIN(offset + (int64_t)size, frame_size);
    if (start >= end)
        return;
    memcpy(raster->bytes + start, data + (start - offset), (size_t)(end - start));
    raster->is_written = true;
}

/* Senders make the white channel by taking it off the other three, so adding it back gives their colour. */
static const uint8_t *fold_white(const struct raster *raster)
{
    uint8_t *folded = raster->bytes + raster->pixel_count * LAYOUT_PIXEL_SIZE_MAX;
    for (size_t i = 0; i < raster->pixel_count * 3; i++) {
        const uint8_t *pixel = raster->bytes + i / 3 * layout_pixel_size(raster->layout);
        int sum = raster->layout == LAYOUT_RGBW16 ? be16_read(pixel + i % 3 * 2) + be16_read(pixel + 6)
                                                  : (pixel[i % 3] + pixel[3]) * 257;
        be16_write(folded + i * 2, (uint16_t)MIN(sum, UINT16_MAX));
    }
    return folded;
}

bool raster_show(struct raster *raster)
{
    static const enum pixel_format formats[] = {
        [LAYOUT_RGB8] = PIXEL_RGB8,    [LAYOUT_RGB16] = PIXEL_RGB16, [LAYOUT_RGBW8] = PIXEL_RGB16,
        [LAYOUT_RGBW16] = PIXEL_RGB16, [LAYOUT_GRAY8] = PIXEL_GRAY8, [LAYOUT_GRAY16] = PIXEL_GRAY16,
    };
    if (!raster->is_written)
        return false;
    raster->is_written = false;
    struct frame_format format = {formats[raster->layout], raster->transfer, .big_endian = true};
    bool has_white = layout_widen(raster->layout) == LAYOUT_RGBW16;
    struct error error;
    /* Only a timed stream refuses frames. */
    return stream_push(raster->stream, format, has_white ? fold_white(raster) : raster->bytes, 0, 0,
                       &error) == 0;
}
