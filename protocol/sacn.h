/* E1.31, streaming ACN. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "protocol/dmx.h"

enum {
    SACN_PORT = 5568,
    SACN_UNIVERSE_MAX = 63999,
    SACN_CID_SIZE = 16,
    SACN_NAME_SIZE = 64,
    /* After this much silence a source, or its synchronisation, is lost. */
    SACN_LOSS_MS = 2500,
};

enum sacn_kind { SACN_DATA, SACN_SYNC, SACN_DISCOVERY };

/* The pointers lead into the datagram. */
struct sacn_packet {
    enum sacn_kind kind;
    const uint8_t *cid;
    uint8_t sequence;
    /* 0 for none. */
    uint16_t sync_address;

    /* The rest is for SACN_DATA. The name is terminated, and is valid UTF-8. */
    char name[SACN_NAME_SIZE + 1];
    uint8_t priority;
    bool preview, terminated, force_sync;
    uint16_t universe;
    uint8_t start_code;
    const uint8_t *slots;
    size_t slot_count;
};

/* Returns -EBADMSG for a datagram that is not E1.31, is cut short, or holds a value out of range. */
int sacn_parse(struct sacn_packet *packet, const uint8_t *bytes, size_t size, struct error *error);

/* The IPv4 multicast group of a universe or sync address, in host byte order. */
uint32_t sacn_group(uint16_t universe);
