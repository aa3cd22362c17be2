/* Art-Net: ArtDmx, ArtSync, and the answer to ArtPoll by which senders find the node. */
#include <string.h>
#include <unistd.h>

#include "net/inputs/universes.h"
#include "protocol/artnet.h"

/* A packet is overtaken within moments. A step back after longer than this is a sender that has restarted. */
#define REORDER_NS (500 * NS_PER_MS)

struct artnet_input {
    struct universes universes;
    unsigned poll_count;
};

static unsigned latch_key_of(const struct input *input, const struct source *source)
{
    return (unsigned)(source - input->ledger.sources) + 1;
}

static void take_dmx(struct input *input, struct source *source, const struct arrival *arrival,
                     const struct artnet_packet *packet)
{
    struct artnet_input *artnet = input->state;
    struct universe_data data = {
        .sequence = packet->sequence,
        .slots = packet->slots,
        .slot_count = packet->slot_count,
        .latch_key = arrival->now_ns < source->synced_until_ns ? latch_key_of(input, source) : 0,
    };
    if (!universes_find(&artnet->universes, source, arrival, packet->address, &data.index))
        return;
    const struct claim *claim = universes_claim(&artnet->universes, source, data.index);
    bool is_counted = claim->is_live && claim->sequence && packet->sequence;
    if (is_counted && arrival->now_ns - claim->heard_ns < REORDER_NS &&
        dmx_sequence_lag(claim->sequence, packet->sequence) > 0)
        ledger_drop(&input->ledger, source, arrival, DROP_OUT_OF_SEQUENCE,
                    "packet %d of universe %d came after %d", packet->sequence, packet->address,
                    claim->sequence);
    else
        universes_take(&artnet->universes, source, arrival, &data);
}

/* The IPv4 address under which `peer` reaches the input. Connecting a UDP socket only consults the routes. */
static void find_own_ip(const struct input *input, const union address *peer, uint8_t ip[4])
{
    union address own = input->settings.address;
    socklen_t size = sizeof own;
    int fd = -1;
    if (input_settings_is_wildcard(&input->settings))
        fd = socket(peer->any.sa_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (fd >= 0) {
        if (connect(fd, &peer->any, address_size(peer)) == 0)
            getsockname(fd, &own.any, &size);
        close(fd);
    }
    struct in6_addr host = address_host(&own);
    if (IN6_IS_ADDR_V4MAPPED(&host))
        memcpy(ip, host.s6_addr + 12, 4);
}

static void find_mac(const uint8_t ip[4], uint8_t mac[6])
{
    uv_interface_address_t *interfaces;
    int count;
    if (uv_interface_addresses(&interfaces, &count) < 0)
        return;
    for (int i = 0; i < count; i++) {
        const struct sockaddr_in *address = &interfaces[i].address.address4;
        if (address->sin_family == AF_INET && memcmp(&address->sin_addr, ip, 4) == 0)
            memcpy(mac, interfaces[i].phys_addr, 6);
    }
    uv_free_interface_addresses(interfaces, count);
}

/* Controllers listen on the port that they send to. Some that poll from another port listen on that one. */
static void send_reply(struct input *input, const union address *poller, const struct artnet_node *node)
{
    uint8_t reply[ARTNET_POLL_REPLY_SIZE];
    artnet_write_poll_reply(reply, node);
    input->host.send(input->host.context, poller, reply, sizeof reply);
    int port = address_port(&input->settings.address);
    if (address_port(poller) == port)
        return;
    union address usual = *poller;
    *(usual.any.sa_family == AF_INET ? &usual.v4.sin_port : &usual.v6.sin6_port) = htons((uint16_t)port);
    input->host.send(input->host.context, &usual, reply, sizeof reply);
}

static void answer_poll(struct input *input, const struct arrival *arrival, const struct artnet_packet *poll)
{
    struct artnet_input *artnet = input->state;
    size_t first = (size_t)input->settings.universe;
    size_t count = artnet->universes.count;
    if (poll->highest_address < first || poll->lowest_address >= first + count ||
        !input_may_answer(input, arrival, (count + 3) / 4))
        return;
    char host[HOST_SIZE] = "";
    gethostname(host, sizeof host - 1);
    char long_name[64];
    snprintf(long_name, sizeof long_name, "lp586xd on %s", host);
    struct artnet_node node = {
        .short_name = "lp586xd", .long_name = long_name, .reply_count = ++artnet->poll_count};
    find_own_ip(input, arrival->from, node.ip);
    find_mac(node.ip, node.mac);
    for (size_t index = 0; index < count && node.bind_index < UINT8_MAX; index += node.port_count) {
        node.bind_index++;
        node.first_address = (uint16_t)(first + index);
        node.port_count = artnet_ports_in_reply(node.first_address, count - index);
        for (size_t port = 0; port < node.port_count; port++)
            node.active[port] = artnet->universes.all[index + port].owner;
        send_reply(input, arrival->from, &node);
    }
}

static void receive(struct input *input, const struct arrival *arrival)
{
    struct artnet_input *artnet = input->state;
    struct artnet_packet packet;
    struct error error;
    if (artnet_parse(&packet, arrival->bytes, arrival->size, &error) < 0) {
        ledger_drop(&input->ledger, NULL, arrival, DROP_MALFORMED, "%s", error.message);
        return;
    }
    if (packet.opcode == ARTNET_POLL)
        answer_poll(input, arrival, &packet);
    /* Other nodes' replies, time code and RDM are broadcast to all, and are no sign of a fault. */
    if (packet.opcode != ARTNET_DMX && packet.opcode != ARTNET_SYNC)
        return;
    struct source *source = ledger_hear(&input->ledger, arrival, NULL);
    if (source && packet.opcode == ARTNET_DMX) {
        take_dmx(input, source, arrival, &packet);
    } else if (source) {
        source->synced_until_ns = arrival->now_ns + ARTNET_SYNC_LOSS_MS * NS_PER_MS;
        universes_latch(&artnet->universes, latch_key_of(input, source), arrival->now_ns);
    }
}

static int init(struct input *input, struct error *error)
{
    struct artnet_input *artnet = input->state;
    return universes_init(&artnet->universes, input, ARTNET_LOSS_MS, error);
}

static int64_t tick(struct input *input, int64_t now_ns)
{
    struct artnet_input *artnet = input->state;
    return universes_tick(&artnet->universes, now_ns);
}

static void stop(struct input *input)
{
    struct artnet_input *artnet = input->state;
    universes_finish(&artnet->universes);
}

const struct input_protocol artnet_protocol = {
    .state_size = sizeof(struct artnet_input), .init = init, .receive = receive, .tick = tick, .stop = stop};
