/* DDP, the Distributed Display Protocol. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum { DDP_PORT = 4048, DDP_HEADER_SIZE = 10 };
enum { DDP_ID_DISPLAY = 1, DDP_ID_CONFIG = 250, DDP_ID_STATUS = 251, DDP_ID_ALL = 255 };
enum ddp_kind { DDP_KIND_UNDEFINED, DDP_KIND_RGB, DDP_KIND_HSL, DDP_KIND_RGBW, DDP_KIND_GRAY };

struct ddp_packet {
    bool push, query, reply, storage;
    /* An enum ddp_kind, or a value that the protocol leaves open. */
    int kind;
    /* Samples have 16 bits. Senders write all sorts of sizes on 8-bit data, so no other size is believed. */
    bool wide;
    uint8_t id;
    /* Into the frame, in bytes. */
    uint32_t offset;
    /* Points into the datagram. */
    const uint8_t *data;
    size_t size;
};

/* Returns -EBADMSG for a datagram that is not DDP, or is cut short. A timecode is skipped. */
int ddp_parse(struct ddp_packet *packet, const uint8_t *bytes, size_t size, struct error *error);

/* The header of the answer to a query, which `size` bytes are to follow. */
void ddp_write_reply_header(uint8_t out[DDP_HEADER_SIZE], uint8_t id, uint16_t size);
