#include "scene/frame_queue.h"

#include <stdlib.h>
#include <string.h>

#include "scene/fade.h"

enum {
    WIDEST_PIXEL_BYTES = 8,
    MIB = 1024 * 1024,
    STORAGE_MAX_BYTES = 16 * MIB,
    BACKLOG_MAX_BYTES = 64 * MIB
};

int frame_queue_init(struct frame_queue *queue, size_t pixel_count, size_t capacity, size_t *backlog_bytes,
                     struct error *error)
{
    size_t frame_bytes = pixel_count * WIDEST_PIXEL_BYTES;
    capacity = MIN(capacity, MAX(STORAGE_MAX_BYTES / frame_bytes, 2));
    *queue = (struct frame_queue){.pixel_count = pixel_count, .capacity = capacity};
    queue->backlog_bytes = backlog_bytes;
    queue->frames = calloc(capacity, sizeof *queue->frames);
    queue->storage = calloc(capacity, frame_bytes);
    if (!queue->frames || !queue->storage)
        return error_no_memory(error);
    for (size_t i = 0; i < capacity; i++)
        queue->frames[i].bytes = queue->storage + i * frame_bytes;
    return 0;
}

void frame_queue_finish(struct frame_queue *queue)
{
    if (queue->deepest)
        *queue->backlog_bytes -= queue->deepest * queue->pixel_count * WIDEST_PIXEL_BYTES;
    free(queue->frames);
    free(queue->storage);
    *queue = (struct frame_queue){0};
}

int frame_queue_reserve(struct frame_queue *queue, struct error *error)
{
    if (queue->count == queue->capacity)
        return error_set(error, -ENOBUFS, "%zu timed frames are waiting, which is the limit for this stream",
                         queue->count);
    if (queue->count <= queue->deepest)
        return 0;
    size_t frame_bytes = queue->pixel_count * WIDEST_PIXEL_BYTES;
    if (*queue->backlog_bytes + frame_bytes > BACKLOG_MAX_BYTES)
        return error_set(error, -ENOBUFS,
                         "the open timed streams have taken %d MiB, which is the limit for all together; "
                         "send frames less far ahead",
                         BACKLOG_MAX_BYTES / MIB);
    *queue->backlog_bytes += frame_bytes;
    queue->deepest++;
    return 0;
}

void frame_queue_add(struct frame_queue *queue, struct instant due, uint64_t number,
                     struct frame_format format, const uint8_t *bytes)
{
    size_t place = queue->count++;
    struct queued_frame frame = {due, number, format, queue->frames[place].bytes};
    memcpy(frame.bytes, bytes, queue->pixel_count * frame_format_pixel_size(format));
    for (; place > 0 && elapsed_ns(queue->frames[place - 1].due, due) < 0; place--)
        queue->frames[place] = queue->frames[place - 1];
    queue->frames[place] = frame;
}

void frame_queue_drop_first(struct frame_queue *queue)
{
    struct queued_frame first = queue->frames[0];
    memmove(queue->frames, queue->frames + 1, --queue->count * sizeof first);
    queue->frames[queue->count] = first;
}
