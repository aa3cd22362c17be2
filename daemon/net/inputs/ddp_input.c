/* DDP: packets fill a frame, and a push shows it. */
#include <stdio.h>
#include <string.h>

#include "net/inputs/feeds.h"
#include "protocol/ddp.h"

static void answer_query(struct input *input, const struct arrival *arrival, uint8_t id)
{
    const struct input_settings *settings = &input->settings;
    uint8_t answer[256] = {0};
    char *text = (char *)answer + DDP_HEADER_SIZE;
    size_t room = sizeof answer - DDP_HEADER_SIZE;
    if (id == DDP_ID_STATUS)
        snprintf(text, room,
                 "{\"status\":{\"man\":\"lp586xd\",\"mod\":\"LP586x\",\"ver\":\"%s\",\"push\":true}}",
                 LP586XD_VERSION);
    /* Senders reckon three channels to each of a port's `l` lights. */
    if (id == DDP_ID_CONFIG)
        snprintf(text, room, "{\"config\":{\"ports\":[{\"port\":0,\"ts\":0,\"l\":%zu,\"ss\":%d}]}}",
                 (settings->pixel_count * layout_pixel_size(settings->format) + 2) / 3,
                 settings->start_channel - 1);
    size_t size = strlen(text);
    ddp_write_reply_header(answer, id, (uint16_t)size);
    if (input_may_answer(input, arrival, 1))
        input->host.send(input->host.context, arrival->from, answer, DDP_HEADER_SIZE + size);
}

static bool find_layout(const struct ddp_packet *packet, enum layout configured, enum layout *layout)
{
    switch (packet->kind) {
    case DDP_KIND_UNDEFINED:
        *layout = configured;
        break;
    case DDP_KIND_RGB:
        *layout = LAYOUT_RGB8;
        break;
    case DDP_KIND_RGBW:
        *layout = LAYOUT_RGBW8;
        break;
    case DDP_KIND_GRAY:
        *layout = LAYOUT_GRAY8;
        break;
    default:
        return false;
    }
    if (packet->wide)
        *layout = layout_widen(*layout);
    return true;
}

/* A sender that has never pushed gets its frame shown when that is full, starts again, or stays unfinished.
 */
static void write_unpushed(struct input *input, struct feed *feed, int64_t offset,
                           const struct ddp_packet *packet, int64_t now_ns)
{
    if (offset <= feed->last_offset)
        feed_show(feed, input, now_ns);
    feed->last_offset = offset;
    raster_write(&feed->raster, offset, packet->data, packet->size);
    size_t frame_size = feed->raster.pixel_count * layout_pixel_size(feed->raster.layout);
    if (offset + (int64_t)packet->size >= (int64_t)frame_size)
        feed_show(feed, input, now_ns);
    else
        feed->show_ns = MIN(feed->show_ns, now_ns + input->settings.gather_ms * NS_PER_MS);
}

static void take_pixels(struct input *input, struct source *source, const struct arrival *arrival,
                        const struct ddp_packet *packet)
{
    const struct input_settings *settings = &input->settings;
    enum layout layout = settings->format;
    if (packet->size && !find_layout(packet, settings->format, &layout)) {
        ledger_drop(&input->ledger, source, arrival, DROP_UNSUPPORTED,
                    "data of kind %d was sent; RGB, RGBW and grey are taken", packet->kind);
        return;
    }
    int64_t offset = (int64_t)packet->offset - (settings->start_channel - 1);
    int64_t frame_size = (int64_t)(settings->pixel_count * layout_pixel_size(layout));
    bool has_pixels = packet->size && offset < frame_size && offset + (int64_t)packet->size > 0;
    if (packet->size && !has_pixels)
        ledger_drop(&input->ledger, source, arrival, DROP_OUT_OF_RANGE,
                    "%zu channels from %lld on were sent, and this input takes %lld from %d on", packet->size,
                    packet->offset + 1LL, (long long)frame_size, settings->start_channel);
    /* Its push counts all the same: a sender with more pixels than the zone pushes with the last of them. */
    struct feed *feed = feeds_use(input->state, input, source, arrival, has_pixels);
    if (!feed)
        return;
    feed->pushes = feed->pushes || packet->push;
    if (has_pixels) {
        raster_set_layout(&feed->raster, layout);
        if (feed->pushes)
            raster_write(&feed->raster, offset, packet->data, packet->size);
        else
            write_unpushed(input, feed, offset, packet, arrival->now_ns);
    }
    if (packet->push)
        feed_show(feed, input, arrival->now_ns);
}

static void receive(struct input *input, const struct arrival *arrival)
{
    struct ddp_packet packet;
    struct error error;
    if (ddp_parse(&packet, arrival->bytes, arrival->size, &error) < 0) {
        ledger_drop(&input->ledger, NULL, arrival, DROP_MALFORMED, "%s", error.message);
        return;
    }
    /* Answering another display's answer would never end. */
    if (packet.reply)
        return;
    if (packet.query) {
        answer_query(input, arrival, packet.id);
        return;
    }
    struct source *source = feeds_hear(input->state, input, arrival);
    if (!source)
        return;
    if (packet.id != DDP_ID_DISPLAY && packet.id != DDP_ID_ALL)
        ledger_drop(&input->ledger, source, arrival, DROP_WRONG_CHANNEL,
                    "id %d was sent, and this input takes %d and %d", packet.id, DDP_ID_DISPLAY, DDP_ID_ALL);
    else if (packet.storage)
        ledger_drop(&input->ledger, source, arrival, DROP_UNSUPPORTED, "playing from storage was asked for");
    else
        take_pixels(input, source, arrival, &packet);
}

static int64_t tick(struct input *input, int64_t now_ns)
{
    return feeds_tick(input->state, input, now_ns);
}

static void stop(struct input *input)
{
    feeds_finish(input->state);
}

const struct input_protocol ddp_protocol = {
    .state_size = sizeof(struct feeds), .receive = receive, .tick = tick, .stop = stop};
