/* Gives each configured input a UDP socket and a timer on the loop. */
#include "net/inputs/inputs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/log.h"
#include "net/inputs/input.h"
#include "net/inputs/sockets.h"

/* A flood must leave the loop time for frames. */
enum { DATAGRAMS_PER_TURN = 64, DATAGRAM_MAX = 65536 };

struct listener {
    struct input input;
    int fd;
    uv_poll_t poll;
    uv_timer_t timer;
    uint8_t datagram[DATAGRAM_MAX];
};

struct inputs {
    struct listener *listeners[INPUT_KIND_COUNT];
    size_t count;
    bool is_stopped;
};

int inputs_check(const struct inputs_options *options, char *summary, size_t size, struct error *error)
{
    const cJSON *members[INPUT_KIND_COUNT];
    if (size)
        summary[0] = '\0';
    int status = input_settings_split(options->json, members, error);
    for (int kind = 0; kind < INPUT_KIND_COUNT && status == 0; kind++) {
        if (!members[kind])
            continue;
        struct input_settings settings;
        status = input_settings_read(&settings, kind, members[kind], options->zones, error);
        if (status < 0)
            error_add_place(error, "%s", input_kind_name(kind));
        else if (size)
            input_settings_summarize(&settings, kind, summary, size);
    }
    return status;
}

static void on_timer(uv_timer_t *timer);

static void tick(void *context)
{
    struct listener *listener = context;
    int64_t now_ns = clock_steady_ns();
    int64_t next_ns = listener->input.protocol->tick(&listener->input, now_ns);
    if (next_ns == TIME_NEVER)
        uv_timer_stop(&listener->timer);
    else
        uv_timer_start(&listener->timer, on_timer, (uint64_t)(MAX(next_ns - now_ns, 0) / NS_PER_MS + 1), 0);
}

static void read_datagrams(struct listener *listener)
{
    struct input *input = &listener->input;
    for (int i = 0; i < DATAGRAMS_PER_TURN; i++) {
        union address from;
        socklen_t from_size = sizeof from;
        ssize_t size = recvfrom(listener->fd, listener->datagram, DATAGRAM_MAX, 0, &from.any, &from_size);
        if (size < 0)
            break;
        struct arrival arrival = {&from, listener->datagram, (size_t)size, clock_steady_ns()};
        if (input_admits(input, &arrival))
            input->protocol->receive(input, &arrival);
    }
    tick(listener);
}

/* Reads first: after a stall of the loop, the packet that seems to be missing is waiting in the socket. */
static void on_timer(uv_timer_t *timer)
{
    read_datagrams(timer->data);
}

static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)events;
    read_datagrams(poll->data);
    /* libuv stops polling a socket that reports an error, which the read above has cleared. */
    if (status < 0)
        uv_poll_start(poll, UV_READABLE, on_readable);
}

/* An answer that the socket cannot take is lost like any datagram, and the sender asks again. */
static void send_datagram(void *context, const union address *to, const uint8_t *bytes, size_t size)
{
    const struct listener *listener = context;
    sendto(listener->fd, bytes, size, 0, &to->any, address_size(to));
}

static int start_listening(struct listener *listener, uv_loop_t *loop, struct error *error)
{
    struct input *input = &listener->input;
    const struct input_settings *settings = &input->settings;
    /* Programs on one machine share the sACN and Art-Net ports by custom. */
    bool shared = settings->universe_count && input_settings_is_wildcard(settings);
    listener->fd = input_socket_open(&settings->address, SOCK_DGRAM, shared, error);
    if (listener->fd < 0)
        return listener->fd;
    int status = uv_poll_init(loop, &listener->poll, listener->fd);
    if (status < 0)
        return error_set(error, status, "cannot watch a socket: %s", uv_strerror(status));
    listener->poll.data = listener;
    if (input->protocol->listen && (status = input->protocol->listen(input, loop, error)) < 0)
        return status;
    uv_poll_start(&listener->poll, UV_READABLE, on_readable);
    tick(listener);
    log_info("taking %s on %s", input_kind_name(input->kind), address_format(&settings->address).text);
    return 0;
}

int inputs_create(struct inputs **inputs, uv_loop_t *loop, struct scene *scene,
                  const struct inputs_options *options, struct error *error)
{
    struct inputs *self = *inputs = calloc(1, sizeof *self);
    if (!self)
        return error_no_memory(error);
    const cJSON *members[INPUT_KIND_COUNT];
    int status = input_settings_split(options->json, members, error);
    for (int kind = 0; kind < INPUT_KIND_COUNT && status == 0; kind++) {
        if (!members[kind])
            continue;
        struct listener *listener = calloc(1, sizeof *listener);
        if (!listener)
            return error_no_memory(error);
        self->listeners[self->count++] = listener;
        listener->fd = -1;
        uv_timer_init(loop, &listener->timer);
        listener->timer.data = listener;
        struct input_host host = {listener, send_datagram, tick};
        status = input_init(&listener->input, kind, members[kind], scene, options->zones, &host, error);
        if (status == 0)
            status = start_listening(listener, loop, error);
        if (status < 0)
            error_add_context(error, "inputs.%s", input_kind_name(kind));
    }
    return status;
}

static size_t count_active(const struct input *input)
{
    size_t count = 0;
    for (size_t i = 0; i < SOURCES_MAX; i++)
        count += input->ledger.sources[i].is_active;
    return count;
}

void inputs_add_status(const struct inputs *inputs, cJSON *status)
{
    cJSON *list = cJSON_AddArrayToObject(status, "inputs");
    for (size_t i = 0; inputs && i < inputs->count; i++) {
        const struct input *input = &inputs->listeners[i]->input;
        const struct input_settings *settings = &input->settings;
        cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
        cJSON_AddStringToObject(entry, "protocol", input_kind_name(input->kind));
        cJSON_AddStringToObject(entry, "listen", address_format(&settings->address).text);
        json_add_int(entry, "pixels", (int64_t)settings->pixel_count);
        if (settings->universe_count) {
            json_add_int(entry, "universe", settings->universe);
            json_add_int(entry, "universe_count", (int64_t)settings->universe_count);
        }
        cJSON_AddBoolToObject(entry, "active", count_active(input) > 0);
        ledger_describe(&input->ledger, clock_steady_ns(), entry);
    }
}

void inputs_write_metrics(const struct inputs *inputs, FILE *out)
{
    static const char *const metrics[][3] = {
        {"lp586xd_input_packets_total", "counter", "Packets that an input has taken or dropped."},
        {"lp586xd_input_frames_total", "counter", "Frames that an input has handed to the scene."},
        {"lp586xd_input_sources", "gauge", "Active sources of an input."},
        {"lp586xd_input_dropped_total", "counter", "Packets that an input has dropped."},
    };
    for (size_t metric = 0; inputs && inputs->count && metric < ARRAY_SIZE(metrics); metric++) {
        const char *name = metrics[metric][0];
        fprintf(out, "# HELP %s %s\n# TYPE %s %s\n", name, metrics[metric][2], name, metrics[metric][1]);
        for (size_t i = 0; i < inputs->count; i++) {
            const struct input *input = &inputs->listeners[i]->input;
            const char *protocol = input_kind_name(input->kind);
            const struct ledger *ledger = &input->ledger;
            const uint64_t values[] = {ledger->packets.total, ledger->frames.total, count_active(input)};
            if (metric < ARRAY_SIZE(values)) {
                fprintf(out, "%s{protocol=\"%s\"} %" PRIu64 "\n", name, protocol, values[metric]);
                continue;
            }
            for (int reason = 0; reason < DROP_REASON_COUNT; reason++)
                fprintf(out, "%s{protocol=\"%s\",reason=\"%s\"} %" PRIu64 "\n", name, protocol,
                        drop_reason_name(reason), ledger->drops.counts[reason]);
        }
    }
}

void inputs_stop(struct inputs *inputs)
{
    if (!inputs || inputs->is_stopped)
        return;
    inputs->is_stopped = true;
    for (size_t i = 0; i < inputs->count; i++) {
        struct listener *listener = inputs->listeners[i];
        input_stop(&listener->input);
        uv_close((uv_handle_t *)&listener->timer, NULL);
        if (listener->poll.data)
            uv_close((uv_handle_t *)&listener->poll, NULL);
        if (listener->fd >= 0)
            close(listener->fd);
    }
}

void inputs_destroy(struct inputs *inputs)
{
    for (size_t i = 0; inputs && i < inputs->count; i++) {
        input_finish(&inputs->listeners[i]->input);
        free(inputs->listeners[i]);
    }
    free(inputs);
}
