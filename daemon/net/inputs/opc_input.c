/* Open Pixel Control: every pixel message is a frame, by whichever way it has come. */
#include "net/inputs/feeds.h"
#include "net/inputs/opc_server.h"

struct opc_input {
    struct feeds feeds;
    struct opc_server server;
};

static void take_pixels(struct input *input, struct source *source, const struct arrival *arrival,
                        const struct opc_message *message)
{
    struct opc_input *opc = input->state;
    enum layout layout = message->command == OPC_SET_PIXELS_16 ? LAYOUT_RGB16 : LAYOUT_RGB8;
    size_t size = message->size - message->size % layout_pixel_size(layout);
    struct feed *feed = feeds_use(&opc->feeds, input, source, arrival, size > 0);
    if (!feed || !size)
        return;
    raster_set_layout(&feed->raster, layout);
    raster_write(&feed->raster, 0, message->data, size);
    feed_show(feed, input, arrival->now_ns);
}

static void take_message(struct input *input, const struct arrival *arrival,
                         const struct opc_message *message)
{
    struct opc_input *opc = input->state;
    struct source *source = feeds_hear(&opc->feeds, input, arrival);
    if (!source)
        return;
    if (message->command != OPC_SET_PIXELS_8 && message->command != OPC_SET_PIXELS_16)
        ledger_drop(&input->ledger, source, arrival, DROP_UNSUPPORTED, "command %d%s sets no pixels",
                    message->command, message->command == OPC_SYSTEM_EXCLUSIVE ? " (system exclusive)" : "");
    else if (message->channel != OPC_CHANNEL_ALL && message->channel != input->settings.channel)
        ledger_drop(&input->ledger, source, arrival, DROP_WRONG_CHANNEL,
                    "channel %d was sent, and this input takes 0 and %d", message->channel,
                    input->settings.channel);
    else
        take_pixels(input, source, arrival, message);
}

/* Some clients connect anew for each frame, so the layer outlasts the connection a little. */
static void take_close(struct input *input, const union address *peer)
{
    struct opc_input *opc = input->state;
    if (!opc_server_is_connected(&opc->server, peer))
        feeds_end_by(&opc->feeds, peer, clock_steady_ns() + input->settings.linger_ms * NS_PER_MS);
}

static void receive(struct input *input, const struct arrival *arrival)
{
    size_t used = 0;
    do {
        struct opc_message message;
        size_t size = opc_parse(&message, arrival->bytes + used, arrival->size - used);
        if (!size) {
            ledger_drop(&input->ledger, NULL, arrival, DROP_MALFORMED,
                        "the datagram ends %zu bytes into a message", arrival->size - used);
            return;
        }
        take_message(input, arrival, &message);
        used += size;
    } while (used < arrival->size);
}

static int listen_on_tcp(struct input *input, uv_loop_t *loop, struct error *error)
{
    struct opc_input *opc = input->state;
    return opc_server_init(&opc->server, input, loop, &(struct opc_receiver){take_message, take_close},
                           error);
}

static int64_t tick(struct input *input, int64_t now_ns)
{
    struct opc_input *opc = input->state;
    return feeds_tick(&opc->feeds, input, now_ns);
}

static void stop(struct input *input)
{
    struct opc_input *opc = input->state;
    opc_server_stop(&opc->server);
    feeds_finish(&opc->feeds);
}

static void finish(struct input *input)
{
    struct opc_input *opc = input->state;
    opc_server_finish(&opc->server);
}

const struct input_protocol opc_protocol = {.state_size = sizeof(struct opc_input),
                                            .listen = listen_on_tcp,
                                            .receive = receive,
                                            .tick = tick,
                                            .stop = stop,
                                            .finish = finish};
