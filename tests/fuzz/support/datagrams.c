#include "tests/fuzz/support/datagrams.h"

#include <stdio.h>
#include <string.h>

#include "tests/support/input_rig.h"

/* Enough for several universes. */
enum { PIXEL_COUNT = 400 };

static void send_part(struct input_rig *rig, const struct parts *part)
{
    /* On both sides of the protocols' time-outs. */
    static const int pauses_ms[16] = {0,   0,   0,    1,    8,    25,   99,    101,
                                      499, 501, 1000, 2499, 2501, 4001, 10001, 61000};
    char sender[32];
    snprintf(sender, sizeof sender, "127.0.0.%d", 1 + part->bytes[0] % 16);
    input_rig_send_from(rig, sender);
    input_rig_wait_ms(rig, pauses_ms[part->bytes[0] / 16]);
    struct datagram datagram = {.size = MIN(part->size - 1, sizeof datagram.bytes)};
    memcpy(datagram.bytes, part->bytes + 1, datagram.size);
    input_rig_send(rig, datagram);
    input_rig_word(rig, 0);
}

void datagrams_play(enum input_kind kind, const char *const *settings, const uint8_t *data, size_t size)
{
    if (!size)
        return;
    size_t count = 1;
    while (settings[count])
        count++;
    struct input_rig *rig = input_rig_create(kind, PIXEL_COUNT, settings[data[0] % count]);
    for (struct parts parts = {.rest = data + 1, .rest_size = size - 1}; parts_next(&parts);) {
        if (parts.size)
            send_part(rig, &parts);
    }
    input_rig_wait_ms(rig, 20000);
    input_rig_destroy(rig);
}
