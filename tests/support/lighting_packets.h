/* Packets built from the protocols' tables of offsets, with none of the daemon's code. */
#pragma once

#include "tests/support/input_rig.h"

/* Where a count is 0 there are 512 slots. `slots`, or else `level`, fills them. */
struct dmx_fields {
    int universe, sequence, level, count;
    const uint8_t *slots;
    /* For sACN. Every byte of the CID is `cid`. Priority 0 stands for the default, 100. */
    int cid, priority, options, sync_address, start_code;
};

#define SACN(...) make_sacn_data((struct dmx_fields){__VA_ARGS__})
#define ARTDMX(...) make_artdmx((struct dmx_fields){__VA_ARGS__})
#define ARTNET_ID 'A', 'r', 't', '-', 'N', 'e', 't', 0
#define ARTSYNC DATAGRAM(ARTNET_ID, 0x00, 0x52, 0, 14, 0, 0)
#define ARTPOLL DATAGRAM(ARTNET_ID, 0x00, 0x20, 0, 14, 0, 0)

struct datagram make_sacn_data(struct dmx_fields fields);
struct datagram make_sacn_sync(int sync_address, int sequence);
struct datagram make_artdmx(struct dmx_fields fields);
