/* E1.31: the rules for sequence, preview, termination and synchronisation, and the multicast groups. */
#include <stdlib.h>
#include <string.h>

#include "net/inputs/multicast.h"
#include "net/inputs/universes.h"
#include "protocol/sacn.h"

#define SYNC_LOSS_NS (SACN_LOSS_MS * NS_PER_MS)
#define JOIN_AGAIN_NS (10 * NS_PER_S)
#define JOIN_PAUSE_NS (100 * NS_PER_MS)

/* A sync address that data or a sync packet has named. */
struct sync {
    uint16_t address;
    int64_t named_ns;
    /* Its last sync packet, if there was one. */
    bool is_heard;
    int64_t heard_ns;
    uint8_t cid[SACN_CID_SIZE], sequence;
};

enum { SYNCS_MAX = 8 };

struct sacn_input {
    struct universes universes;
    struct sync syncs[SYNCS_MAX];
    /* The universes' groups. NULL if the input hears no multicast. */
    uint32_t *groups;
    struct multicast data_groups, sync_groups;
    int64_t joined_ns, join_ns;
};

static struct sync *find_sync(struct sacn_input *sacn, uint16_t address, int64_t now_ns)
{
    struct sync *sync = sacn->syncs;
    for (size_t i = 1; i < SYNCS_MAX && sync->address != address; i++) {
        if (sacn->syncs[i].address == address || sacn->syncs[i].named_ns < sync->named_ns)
            sync = &sacn->syncs[i];
    }
    if (sync->address != address) {
        *sync = (struct sync){.address = address};
        sacn->join_ns = MIN(sacn->join_ns, sacn->joined_ns + JOIN_PAUSE_NS);
    }
    /* A new show does not wait for the sync packets of one that has ended. */
    if (now_ns - sync->heard_ns > SYNC_LOSS_NS &&
        (!sacn->universes.owned_count || now_ns - sync->named_ns > SYNC_LOSS_NS))
        sync->is_heard = false;
    sync->named_ns = now_ns;
    return sync;
}

static bool waits_for_sync(struct sacn_input *sacn, const struct sacn_packet *packet, int64_t now_ns)
{
    if (!packet->sync_address)
        return false;
    const struct sync *sync = find_sync(sacn, packet->sync_address, now_ns);
    /* Once sync packets stop, the force bit asks to run free, and its absence to freeze. */
    return sync->is_heard && (now_ns - sync->heard_ns <= SYNC_LOSS_NS || !packet->force_sync);
}

static void take_sync(struct input *input, struct source *source, const struct arrival *arrival,
                      const struct sacn_packet *packet)
{
    struct sacn_input *sacn = input->state;
    struct sync *sync = find_sync(sacn, packet->sync_address, arrival->now_ns);
    if (sync->is_heard && memcmp(sync->cid, packet->cid, SACN_CID_SIZE) == 0 &&
        dmx_sequence_lag(sync->sequence, packet->sequence) > 0) {
        ledger_drop(&input->ledger, source, arrival, DROP_OUT_OF_SEQUENCE, "sync packet %d came after %d",
                    packet->sequence, sync->sequence);
        return;
    }
    sync->is_heard = true;
    sync->heard_ns = arrival->now_ns;
    sync->sequence = packet->sequence;
    memcpy(sync->cid, packet->cid, SACN_CID_SIZE);
    universes_latch(&sacn->universes, packet->sync_address, arrival->now_ns);
}

static void take_data(struct input *input, struct source *source, const struct arrival *arrival,
                      const struct sacn_packet *packet)
{
    struct sacn_input *sacn = input->state;
    memcpy(source->name, packet->name, sizeof source->name);
    source->priority = packet->priority;
    struct universe_data data = {.priority = packet->priority,
                                 .sequence = packet->sequence,
                                 .slots = packet->slots,
                                 .slot_count = packet->slot_count};
    if (!universes_find(&sacn->universes, source, arrival, packet->universe, &data.index))
        return;
    const struct claim *claim = universes_claim(&sacn->universes, source, data.index);
    if (claim->is_live && dmx_sequence_lag(claim->sequence, packet->sequence) >= 0) {
        ledger_drop(&input->ledger, source, arrival, DROP_OUT_OF_SEQUENCE,
                    "packet %d of universe %d came after %d", packet->sequence, packet->universe,
                    claim->sequence);
    } else if (packet->preview) {
        ledger_drop(&input->ledger, source, arrival, DROP_PREVIEW, "the data is marked as a preview");
    } else if (packet->terminated) {
        universes_terminate(&sacn->universes, source, data.index, arrival->now_ns);
    } else if (packet->start_code != 0) {
        ledger_drop(&input->ledger, source, arrival, DROP_START_CODE, "start code 0x%02X carries no levels",
                    packet->start_code);
    } else {
        data.latch_key = waits_for_sync(sacn, packet, arrival->now_ns) ? packet->sync_address : 0;
        universes_take(&sacn->universes, source, arrival, &data);
    }
}

static void receive(struct input *input, const struct arrival *arrival)
{
    struct sacn_packet packet;
    struct error error;
    if (sacn_parse(&packet, arrival->bytes, arrival->size, &error) < 0) {
        ledger_drop(&input->ledger, NULL, arrival, DROP_MALFORMED, "%s", error.message);
        return;
    }
    if (packet.kind == SACN_DISCOVERY)
        return;
    struct source *source = ledger_hear(&input->ledger, arrival, packet.cid);
    if (source && packet.kind == SACN_SYNC)
        take_sync(input, source, arrival, &packet);
    else if (source)
        take_data(input, source, arrival, &packet);
}

/* Done again now and then, since a gateway's network may come up after the daemon. */
static void join_groups(struct input *input, int64_t now_ns)
{
    struct sacn_input *sacn = input->state;
    multicast_join(&sacn->data_groups, input->settings.interface, sacn->groups, sacn->universes.count);
    uint32_t groups[SYNCS_MAX];
    size_t count = 0;
    for (size_t i = 0; i < SYNCS_MAX; i++) {
        if (sacn->syncs[i].address)
            groups[count++] = sacn_group(sacn->syncs[i].address);
    }
    if (count)
        multicast_join(&sacn->sync_groups, input->settings.interface, groups, count);
    sacn->joined_ns = now_ns;
    sacn->join_ns = now_ns + JOIN_AGAIN_NS;
}

static int64_t tick(struct input *input, int64_t now_ns)
{
    struct sacn_input *sacn = input->state;
    if (sacn->groups && sacn->join_ns <= now_ns)
        join_groups(input, now_ns);
    int64_t next_ns = universes_tick(&sacn->universes, now_ns);
    return sacn->groups ? MIN(next_ns, sacn->join_ns) : next_ns;
}

static int init(struct input *input, struct error *error)
{
    struct sacn_input *sacn = input->state;
    return universes_init(&sacn->universes, input, SACN_LOSS_MS, error);
}

static int listen_to_groups(struct input *input, uv_loop_t *loop, struct error *error)
{
    (void)loop;
    struct sacn_input *sacn = input->state;
    if (!input_settings_is_wildcard(&input->settings))
        return 0;
    sacn->groups = calloc(sacn->universes.count, sizeof *sacn->groups);
    if (!sacn->groups)
        return error_no_memory(error);
    for (size_t i = 0; i < sacn->universes.count; i++)
        sacn->groups[i] = sacn_group((uint16_t)((size_t)input->settings.universe + i));
    return 0;
}

static void stop(struct input *input)
{
    struct sacn_input *sacn = input->state;
    universes_finish(&sacn->universes);
    multicast_finish(&sacn->data_groups);
    multicast_finish(&sacn->sync_groups);
    free(sacn->groups);
    sacn->groups = NULL;
}

const struct input_protocol sacn_protocol = {.state_size = sizeof(struct sacn_input),
                                             .init = init,
                                             .listen = listen_to_groups,
                                             .receive = receive,
                                             .tick = tick,
                                             .stop = stop};
