/* Raw frames that wait for their time, earliest first. All its memory is set aside at the start. */
#pragma once

#include "base/clock.h"
#include "base/error.h"
#include "protocol/frame_format.h"

struct queued_frame {
    struct instant due;
    uint64_t number;
    struct frame_format format;
    uint8_t *bytes;
};

struct frame_queue {
    size_t pixel_count, capacity, count;
    /* Those past `count` are free, the one freed last first, so only the pages needed are ever touched. */
    struct queued_frame *frames;
    uint8_t *storage;
    /* The most frames that have waited behind the first, and the memory that such frames take in all queues.
     */
    size_t deepest, *backlog_bytes;
};

/* The capacity may come out lower for very large frames. After a failure too, the queue must be finished. */
int frame_queue_init(struct frame_queue *queue, size_t pixel_count, size_t capacity, size_t *backlog_bytes,
                     struct error *error);
void frame_queue_finish(struct frame_queue *queue);

/* Makes sure of room for one more frame. An empty queue always has it. */
int frame_queue_reserve(struct frame_queue *queue, struct error *error);

/* Copies a frame in, behind those that are due no later. There must be room. */
void frame_queue_add(struct frame_queue *queue, struct instant due, uint64_t number,
                     struct frame_format format, const uint8_t *bytes);

void frame_queue_drop_first(struct frame_queue *queue);
