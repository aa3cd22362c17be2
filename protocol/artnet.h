/* Art-Net 4, as far as a node that only outputs needs it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "protocol/dmx.h"

enum {
    ARTNET_PORT = 6454,
    ARTNET_ADDRESS_MAX = 0x7FFF,
    ARTNET_POLL_REPLY_SIZE = 239,
    /* A silent source is lost after this long. An idle one may repeat itself only every 4 s. */
    ARTNET_LOSS_MS = 10000,
    /* Without an ArtSync for this long, data is shown as it comes again. */
    ARTNET_SYNC_LOSS_MS = 4000,
};

enum { ARTNET_POLL = 0x2000, ARTNET_POLL_REPLY = 0x2100, ARTNET_DMX = 0x5000, ARTNET_SYNC = 0x5200 };

struct artnet_packet {
    uint16_t opcode;
    /* For ARTNET_DMX. Sequence 0 means that the sender does not count. `slots` points into the datagram. */
    uint8_t sequence;
    uint16_t address;
    const uint8_t *slots;
    size_t slot_count;
    /* For ARTNET_POLL: only nodes with a port address in this range are to answer. */
    uint16_t lowest_address, highest_address;
};

/* Returns -EBADMSG for a datagram that is not Art-Net, or is cut short. Any opcode is accepted. */
int artnet_parse(struct artnet_packet *packet, const uint8_t *bytes, size_t size, struct error *error);

/* One ArtPollReply: a run of output ports with consecutive addresses. */
struct artnet_node {
    uint8_t ip[4], mac[6];
    const char *short_name, *long_name;
    /* How many polls have been answered. */
    unsigned reply_count;
    /* Counts a node's replies to one poll, from 1. */
    uint8_t bind_index;
    uint16_t first_address;
    size_t port_count;
    bool active[4];
};

/* How many of `count` ports from `first_address` on fit into one reply: up to 4, within one sub-net. */
size_t artnet_ports_in_reply(uint16_t first_address, size_t count);

void artnet_write_poll_reply(uint8_t out[ARTNET_POLL_REPLY_SIZE], const struct artnet_node *node);
