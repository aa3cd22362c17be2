/*
 * One client of the real server, on a socket pair: the request's head, the options of /frames and /preview,
 * chunked bodies, and frames. Each part is one write, and a frame follows it. The server lasts from input to
 * input, because libwebsockets is slow to start.
 */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "net/server_private.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/rig.h"

static void read_preview(void *context, struct rgb16 *frame)
{
    const struct rig *rig = context;
    memset(frame, 0x5A, canvas_size(&rig->config->canvas) * sizeof *frame);
}

static void write_metrics(void *context, FILE *out)
{
    (void)context;
    (void)out;
}

static bool is_healthy(void *context, struct error *error)
{
    (void)context;
    (void)error;
    return true;
}

/* Its API has none of the scene's methods, so a connection leaves no layer behind. */
static struct server *start_server(struct rig *rig)
{
    static struct access access = {.client_timeout_ms = 60000};
    struct error error;
    signal(SIGPIPE, SIG_IGN);
    rig_init(rig, NULL);
    struct server_options options = {
        .loop = &rig->loop,
        .access = &access,
        .scene = rig->scene,
        .images = state_images(rig->state),
        .canvas = &rig->config->canvas,
        .context = rig,
        .read_preview = read_preview,
        .write_metrics = write_metrics,
        .is_healthy = is_healthy,
    };
    struct server *server;
    require(address_parse(&access.listen, "127.0.0.1", 0, &error) == 0);
    require(api_create(&options.api, &error) == 0);
    require(server_create(&server, &options, &error) == 0 && server_start(server, &error) == 0);
    listeners_stop(server->listeners);
    return server;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct rig rig;
    static struct server *server;
    if (!server)
        server = start_server(&rig);
    int fds[2];
    require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, fds) == 0);
    server_admit(server, &(struct arrival){.fd = fds[1], .entrance = ENTRANCE_LOOPBACK, .peer = "fuzz"});
    for (struct parts parts = {.rest = data, .rest_size = size}; parts_next(&parts);) {
        char answer[4096];
        send(fds[0], parts.bytes, parts.size, 0);
        do
            rig_step(&rig, 8);
        while (read(fds[0], answer, sizeof answer) > 0);
    }
    close(fds[0]);
    while (!TAILQ_EMPTY(&server->connections))
        uv_run(&rig.loop, UV_RUN_ONCE);
    return 0;
}
