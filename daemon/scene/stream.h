/* A layer whose frames a sender pushes. */
#pragma once

#include "protocol/frame_format.h"
#include "scene/scene.h"

struct stream;

struct stream_options {
    /* Empty to have one made up. A name that is taken gets a number added. */
    char name[NAME_SIZE];
    /* A zone's name or a zone written out; NULL for everything. Only read while opening. */
    const cJSON *zone;
    int priority;
    /* After so long without a frame the layers below show again, until the next frame. 0 holds. */
    int timeout_ms;
    bool interpolate;
    bool timed;
    /* Who sends, for layers.list: "ws 127.0.0.1:40112", say. Copied. */
    const char *source;
    /*
     * If given, it is called once for each frame pushed: with the time on the daemon's clock at which it was
     * shown, or with `shown` false if another took its place. It must not call into the scene.
     */
    void (*on_frame)(void *context, uint64_t number, bool shown, int64_t shown_ns);
    void *context;
};

/* Nothing shows before the first frame. */
int stream_open(struct stream **stream, struct scene *scene, const struct stream_options *options,
                struct error *error);

/* Removes the layer. on_frame is not called from here on. */
void stream_close(struct stream *stream);

/* The pixels in one frame: the zone's, gaps included. With a shared canvas, those of the whole picture. */
size_t stream_pixel_count(const struct stream *stream);

/*
 * Takes one frame of stream_pixel_count() pixels, allocating nothing. The newest frame wins. In a timed
 * stream it waits for the VSYNC nearest to `show_ns` on the daemon's clock, and is refused, with no call of
 * on_frame, if that is too far ahead. `number` is only handed back to on_frame.
 */
int stream_push(struct stream *stream, struct frame_format format, const uint8_t *bytes, uint64_t number,
                int64_t show_ns, struct error *error);
