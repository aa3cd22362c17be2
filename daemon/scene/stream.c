#include "scene/stream.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scene/frame_queue.h"
#include "scene/scene_private.h"

/* Frames further apart than this are not motion, and are not interpolated. */
#define GLIDE_MAX_NS (1200 * NS_PER_MS)
/* The silence after which a stream without a time-out comes back from being cleared. */
#define PAUSE_NS (2500 * NS_PER_MS)
#define TIMED_MAX_NS (LIMIT_TIMED_MS * NS_PER_MS)
/* A timed queue holds two seconds at the display's rate, and at no less than this one. */
#define TIMED_PERIOD_MAX_NS (NS_PER_S / 240)

struct stream {
    struct scene *scene;
    struct stream_options options;
    char source[SOURCE_SIZE];
    struct zone *zone;
    /* NULL while it is cleared. */
    struct layer *layer;
    struct picture *picture;
    /* The frames that are yet to be composed. Unless the stream is timed, that is only the newest. */
    struct frame_queue queue;
    /* When a frame last came or fell due: the time-out counts from here. */
    int64_t active_ns;
    /* For interpolation: the two ends, the start and length of the way, and the sender's smoothed period. */
    struct rgba *from, *to;
    struct instant glide_start;
    int64_t glide_ns, period_ns;
    /* The frame that was composed, and is not yet shown. */
    bool in_flight;
    uint64_t in_flight_number;
    uint64_t frame_count, dropped_count;
};

static void make_name(const struct stream *stream, char name[NAME_SIZE])
{
    const char *wanted = stream->options.name[0] ? stream->options.name : "stream";
    /* Cut between characters, leaving room for the number. */
    size_t length = strnlen(wanted, NAME_SIZE - sizeof "-999");
    while ((wanted[length] & 0xC0) == 0x80)
        length--;
    snprintf(name, NAME_SIZE, "%s", wanted);
    for (int number = 2; stack_find(&stream->scene->stack, name, false); number++)
        snprintf(name, NAME_SIZE, "%.*s-%d", (int)length, wanted, number);
}

static int add_layer(struct stream *stream, struct error *error)
{
    struct scene *scene = stream->scene;
    struct instant now = scene_catch_up(scene);
    int status = scene_check_room(scene, error);
    if (status < 0)
        return status;
    char name[NAME_SIZE];
    make_name(stream, name);
    /* A layer that was cleared may still be fading out with the picture that it had. */
    picture_release(stream->picture);
    stream->picture = picture_create(stream_pixel_count(stream));
    stream->layer = stream->picture ? layer_create(name, stream->source) : NULL;
    if (!stream->layer)
        return error_no_memory(error);
    stream->layer->stream = stream;
    struct look look = {
        .zone = zone_hold(stream->zone), .opacity = 1, .picture = picture_hold(stream->picture)};
    layer_change(stream->layer, look, fade_begin(now, 0));
    stack_add(&scene->stack, stream->layer, stream->options.priority, false);
    stack_settle(&scene->stack);
    scene_notify(scene, SCENE_CHANGED_LAYERS);
    return 0;
}

static int prepare(struct stream *stream, const cJSON *zone, struct error *error)
{
    int status = zones_resolve(stream->scene->zones, zone, &stream->zone, error);
    if (status < 0)
        return error_within(error, status, "zone");
    size_t count = stream_pixel_count(stream);
    if (stream->options.interpolate) {
        stream->from = calloc(count, sizeof *stream->from);
        stream->to = calloc(count, sizeof *stream->to);
        if (!stream->from || !stream->to)
            return error_no_memory(error);
    }
    int64_t timed_frames = TIMED_MAX_NS / MIN(stream->scene->period_ns, TIMED_PERIOD_MAX_NS) + 8;
    status = frame_queue_init(&stream->queue, count, stream->options.timed ? timed_frames : 1,
                              &stream->scene->backlog_bytes, error);
    return status < 0 ? status : add_layer(stream, error);
}

int stream_open(struct stream **stream, struct scene *scene, const struct stream_options *options,
                struct error *error)
{
    struct stream *made = *stream = calloc(1, sizeof *made);
    if (!made)
        return error_no_memory(error);
    made->scene = scene;
    made->options = *options;
    made->options.zone = NULL;
    made->options.source = made->source;
    snprintf(made->source, sizeof made->source, "%s", options->source ? options->source : "");
    int status = prepare(made, options->zone, error);
    if (status < 0) {
        stream_close(made);
        *stream = NULL;
    }
    return status;
}

void stream_close(struct stream *stream)
{
    if (!stream)
        return;
    stream->options.on_frame = NULL;
    struct instant now = scene_catch_up(stream->scene);
    if (stream->layer) {
        scene_remove_layer(stream->layer, fade_begin(now, stream->layer->fade_out_ms));
        scene_commit(stream->scene, SCENE_CHANGED_LAYERS);
    }
    frame_queue_finish(&stream->queue);
    picture_release(stream->picture);
    zone_release(stream->zone);
    free(stream->from);
    free(stream->to);
    free(stream);
}

size_t stream_pixel_count(const struct stream *stream)
{
    return stream->zone->shape.length;
}

static void report(struct stream *stream, uint64_t number, bool shown, int64_t shown_ns)
{
    stream->dropped_count += !shown;
    if (stream->options.on_frame)
        stream->options.on_frame(stream->options.context, number, shown, shown_ns);
}

static void drop_first(struct stream *stream)
{
    uint64_t number = stream->queue.frames[0].number;
    frame_queue_drop_first(&stream->queue);
    report(stream, number, false, 0);
}

static void drop_in_flight(struct stream *stream)
{
    if (stream->in_flight)
        report(stream, stream->in_flight_number, false, 0);
    stream->in_flight = false;
}

void stream_dismiss(struct stream *stream)
{
    stream->layer = NULL;
    drop_in_flight(stream);
    while (stream->queue.count)
        drop_first(stream);
}

static int admit_timed(struct stream *stream, struct instant now, int64_t show_ns, struct instant *due,
                       struct error *error)
{
    /* Compared before they are subtracted, since a sender's number can be anything. */
    if (show_ns > now.clock_ns + TIMED_MAX_NS)
        return error_set(error, -ERANGE,
                         "the frame's time, %" PRId64 " us, is more than %d ms ahead of the daemon's clock, "
                         "%" PRId64 " us; see clock.get",
                         show_ns / NS_PER_US, LIMIT_TIMED_MS, now.clock_ns / NS_PER_US);
    *due = instant_after(now, MAX(show_ns, now.clock_ns - TIMED_MAX_NS) - now.clock_ns);
    return frame_queue_reserve(&stream->queue, error);
}

static void measure_period(struct stream *stream, int64_t gap_ns)
{
    if (stream->frame_count == 0 || gap_ns > GLIDE_MAX_NS)
        stream->period_ns = 0;
    else if (stream->period_ns == 0)
        stream->period_ns = gap_ns;
    else
        stream->period_ns += (gap_ns - stream->period_ns) / 4;
}

int stream_push(struct stream *stream, struct frame_format format, const uint8_t *bytes, uint64_t number,
                int64_t show_ns, struct error *error)
{
    struct scene *scene = stream->scene;
    struct instant now = scene_now(scene);
    struct instant due = now;
    int64_t gap_ns = now.steady_ns - stream->active_ns;
    int64_t pause_ns = stream->options.timeout_ms ? stream->options.timeout_ms * NS_PER_MS : PAUSE_NS;
    int status = stream->options.timed ? admit_timed(stream, now, show_ns, &due, error) : 0;
    if (status == 0 && !stream->layer && gap_ns >= pause_ns)
        status = add_layer(stream, error);
    if (status < 0)
        return status;
    measure_period(stream, gap_ns);
    stream->active_ns = now.steady_ns;
    stream->frame_count++;
    if (!stream->layer) {
        report(stream, number, false, 0);
        return 0;
    }
    if (!stream->options.timed && stream->queue.count)
        drop_first(stream);
    frame_queue_add(&stream->queue, due, number, format, bytes);
    scene->host.wake(scene->host.context);
    return 0;
}

static bool has_alpha(struct frame_format format)
{
    return format.format == PIXEL_RGBA8 || format.format == PIXEL_RGBA16;
}

/* In linear light, which keeps the total constant as a dot moves from one LED to the next. */
static void glide(struct stream *stream, struct instant at)
{
    struct picture *picture = stream->picture;
    int64_t passed_ns = elapsed_ns(stream->glide_start, at);
    if (passed_ns >= stream->glide_ns) {
        memcpy(picture->pixels, stream->to, picture->count * sizeof *stream->to);
        stream->glide_ns = 0;
        return;
    }
    float weight = (float)MAX(passed_ns, 0) / (float)stream->glide_ns;
    for (size_t i = 0; i < picture->count; i++) {
        struct rgba from = stream->from[i];
        struct rgba to = stream->to[i];
        picture->pixels[i] =
            (struct rgba){from.r + (to.r - from.r) * weight, from.g + (to.g - from.g) * weight,
                          from.b + (to.b - from.b) * weight, from.a + (to.a - from.a) * weight};
    }
}

static void begin_glide(struct stream *stream, const struct queued_frame *frame, int64_t duration_ns)
{
    struct picture *picture = stream->picture;
    memcpy(stream->from, picture->pixels, picture->count * sizeof *stream->from);
    frame_decode(frame->format, frame->bytes, picture->count, stream->to);
    picture->opaque &= !has_alpha(frame->format);
    stream->glide_ns = duration_ns;
}

static void take_first(struct stream *stream, struct instant at)
{
    const struct queued_frame *frame = &stream->queue.frames[0];
    struct picture *picture = stream->picture;
    if (stream->options.interpolate && !stream->options.timed && picture->visible && stream->period_ns > 0) {
        if (stream->glide_ns)
            glide(stream, frame->due);
        /* A little slower than the sender, so that a late frame does not bring the motion to a halt. */
        begin_glide(stream, frame, stream->period_ns + stream->period_ns / 8);
    } else {
        frame_decode(frame->format, frame->bytes, picture->count, picture->pixels);
        picture->opaque = !has_alpha(frame->format);
        stream->glide_ns = 0;
    }
    stream->glide_start = frame->due;
    if (stream->options.timed)
        stream->active_ns = at.steady_ns;
    if (!picture->visible)
        scene_notify(stream->scene, SCENE_CHANGED_LAYERS);
    picture->visible = true;
    drop_in_flight(stream);
    stream->in_flight = true;
    stream->in_flight_number = frame->number;
    frame_queue_drop_first(&stream->queue);
}

static bool is_due(const struct stream *stream, size_t index, struct instant at)
{
    if (index >= stream->queue.count)
        return false;
    return !stream->options.timed ||
           elapsed_ns(stream->queue.frames[index].due, at) >= -stream->scene->period_ns / 2;
}

int64_t stream_advance(struct stream *stream, struct instant at)
{
    struct picture *picture = stream->picture;
    while (is_due(stream, 1, at))
        drop_first(stream);
    bool is_new = is_due(stream, 0, at);
    if (is_new)
        take_first(stream, at);
    /* A timed stream knows its next frame, so it glides there with no delay. */
    if (stream->options.interpolate && stream->queue.count && picture->visible && !stream->glide_ns) {
        int64_t gap_ns = elapsed_ns(stream->glide_start, stream->queue.frames[0].due);
        if (gap_ns > 0 && gap_ns <= GLIDE_MAX_NS)
            begin_glide(stream, &stream->queue.frames[0], gap_ns);
    }
    if (stream->glide_ns)
        glide(stream, at);
    if (stream->queue.count)
        return at.steady_ns;
    int64_t end_ns =
        stream->options.timeout_ms ? stream->active_ns + stream->options.timeout_ms * NS_PER_MS : TIME_NEVER;
    if (picture->visible && !is_new && at.steady_ns >= end_ns) {
        picture->visible = false;
        stream->glide_ns = 0;
        scene_notify(stream->scene, SCENE_CHANGED_LAYERS);
    }
    if (!picture->visible)
        return TIME_NEVER;
    return stream->glide_ns ? at.steady_ns : MAX(end_ns, at.steady_ns);
}

void stream_shown(struct stream *stream, struct instant at)
{
    if (stream->in_flight)
        report(stream, stream->in_flight_number, true, at.clock_ns);
    stream->in_flight = false;
}

bool stream_is_acknowledged(const struct stream *stream)
{
    return stream->options.on_frame;
}

cJSON *stream_describe(const struct stream *stream)
{
    cJSON *object = cJSON_CreateObject();
    json_add_int(object, "timeout_ms", stream->options.timeout_ms);
    cJSON_AddBoolToObject(object, "interpolate", stream->options.interpolate);
    cJSON_AddBoolToObject(object, "timed", stream->options.timed);
    json_add_int(object, "frames", (int64_t)stream->frame_count);
    json_add_int(object, "dropped", (int64_t)stream->dropped_count);
    return object;
}
