#include "net/previews.h"

#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#include "net/http.h"
#include "net/routes.h"
#include "net/server_private.h"
#include "net/websocket.h"
#include "protocol/frame_format.h"

struct preview_query {
    struct frame_format format;
    double fps;
};

static const struct param preview_params[] = {
    {PARAM(struct preview_query, format, PARAM_INCLUDE), .members = frame_format_params},
    {PARAM(struct preview_query, fps, PARAM_NUMBER), .min = 0.01, .max = 1000, .fallback = "60"},
    {0},
};

struct watcher {
    LIST_ENTRY(watcher) link;
    struct connection *connection;
    struct frame_format format;
    int64_t period_ns, due_ns;
    /* Of the picture that it was sent last. */
    uint64_t version;
};

struct previews {
    const struct server_options *options;
    LIST_HEAD(, watcher) watchers;
    /* For a change that came too soon for some watcher's rate. */
    uv_timer_t timer;
    /* Counts the changes of `picture`. */
    uint64_t version;
    size_t pixel_count;
    struct rgb16 *picture, *reading;
    struct rgb16 memory[];
};

int previews_create(struct previews **previews, const struct server_options *options, struct error *error)
{
    size_t count = canvas_size(options->canvas);
    struct previews *made = *previews = calloc(1, sizeof *made + 2 * count * sizeof(struct rgb16));
    if (!made)
        return error_no_memory(error);
    made->options = options;
    made->version = 1;
    made->pixel_count = count;
    made->picture = made->memory;
    made->reading = made->memory + count;
    uv_timer_init(options->loop, &made->timer);
    return 0;
}

void previews_stop(struct previews *previews)
{
    if (previews)
        uv_close((uv_handle_t *)&previews->timer, NULL);
}

void previews_destroy(struct previews *previews)
{
    free(previews);
}

static void read_picture(struct previews *previews)
{
    struct rgb16 *latest = previews->reading;
    previews->options->read_preview(previews->options->context, latest);
    if (memcmp(latest, previews->picture, previews->pixel_count * sizeof *latest) == 0)
        return;
    previews->reading = previews->picture;
    previews->picture = latest;
    previews->version++;
}

static void offer_picture(uv_timer_t *timer)
{
    struct previews *previews = CONTAINER_OF(timer, struct previews, timer);
    int64_t now_ns = clock_steady_ns();
    int64_t wait_ns = TIME_NEVER;
    for (struct watcher *each = LIST_FIRST(&previews->watchers); each; each = LIST_NEXT(each, link)) {
        if (each->version == previews->version)
            continue;
        if (each->due_ns <= now_ns)
            websocket_ask_turn(each->connection);
        else
            wait_ns = MIN(wait_ns, each->due_ns - now_ns);
    }
    if (wait_ns == TIME_NEVER)
        uv_timer_stop(timer);
    else
        uv_timer_start(timer, offer_picture, wait_ns / NS_PER_MS + 2, 0);
}

void previews_touch(struct previews *previews)
{
    if (!previews || LIST_EMPTY(&previews->watchers))
        return;
    read_picture(previews);
    offer_picture(&previews->timer);
}

/* The frame is made only now that the socket takes it, so a slow reader gets the newest. */
static void on_turn(struct connection *connection)
{
    const struct previews *previews = connection->server->previews;
    struct watcher *watcher = connection->state;
    uint8_t *bytes =
        websocket_queue(connection, previews->pixel_count * frame_format_pixel_size(watcher->format), true);
    if (bytes)
        frame_encode(watcher->format, previews->picture, previews->pixel_count, bytes);
    watcher->version = previews->version;
    /* The slack keeps a rate that divides the daemon's from losing a beat to jitter. */
    int64_t slack_ns = MIN(watcher->period_ns / 2, 4 * NS_PER_MS);
    watcher->due_ns = MAX(watcher->due_ns, clock_steady_ns() - slack_ns) + watcher->period_ns;
}

static void finish(struct connection *connection)
{
    struct watcher *watcher = connection->state;
    LIST_REMOVE(watcher, link);
    free(watcher);
}

/* Frames that wait in the kernel only grow old. */
static void shorten_kernel_queue(const struct arrival *arrival)
{
    const int least = 1;
    if (arrival->entrance == ENTRANCE_UNIX)
        setsockopt(arrival->fd, SOL_SOCKET, SO_SNDBUF, &least, sizeof least);
    else
        setsockopt(arrival->fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &least, sizeof least);
}

void serve_preview(struct connection *connection)
{
    static const struct handler handler = {.on_turn = on_turn, .finish = finish};
    struct previews *previews = connection->server->previews;
    struct preview_query query = {0};
    struct error error;
    cJSON *json;
    int status = request_read_query(connection->wsi, preview_params, &query, &json, &error);
    cJSON_Delete(json);
    struct watcher *watcher = status == 0 ? calloc(1, sizeof *watcher) : NULL;
    if (!watcher) {
        http_fail(connection, status < 0 ? status : error_no_memory(&error), &error);
        return;
    }
    watcher->connection = connection;
    watcher->format = query.format;
    watcher->period_ns = (int64_t)(NS_PER_S / query.fps);
    LIST_INSERT_HEAD(&previews->watchers, watcher, link);
    connection->handler = &handler;
    connection->state = watcher;
    shorten_kernel_queue(&connection->arrival);
    websocket_accept(connection, 0);
    previews_touch(previews);
}
