/* The one port: the panel, /rpc, /frames, /preview, /images, /metrics and /healthz. */
#pragma once

#include <stdio.h>
#include <uv.h>

#include "api/api.h"
#include "config/access.h"
#include "scene/scene.h"
#include "state/images.h"

struct server;

struct server_options {
    uv_loop_t *loop;
    /* Must last until it is replaced. */
    const struct access *access;
    struct api *api;
    struct scene *scene;
    struct images *images;
    const struct canvas *canvas;
    /* Listening sockets from socket activation. Each replaces the configured one of its family. */
    const int *inherited_fds;
    size_t inherited_count;

    void *context;
    /* Writes what the LEDs show, a pixel for each of the canvas's. */
    void (*read_preview)(void *context, struct rgb16 *frame);
    /* Writes Prometheus text, to which the server adds its own. */
    void (*write_metrics)(void *context, FILE *out);
    /* Returns false, with the reason in `error`, to make /healthz answer 503. */
    bool (*is_healthy)(void *context, struct error *error);
    /* The steady time at which the next frame needs the loop, for long work to keep clear of. May be NULL. */
    int64_t (*frame_due_ns)(void *context);
};

/* Binds its sockets, so that a busy port is found before a chip is touched, but does not listen yet. */
int server_create(struct server **server, const struct server_options *options, struct error *error);

/* Listens, and logs the address as "serving http://HOST:PORT/". */
int server_start(struct server *server, struct error *error);

/* Takes reloaded tokens, origins and host names. */
void server_reconfigure(struct server *server, const struct access *access);

/* The LEDs may show something new: previews are due. Cheap while nobody watches. */
void server_frame_shown(struct server *server);

/* Adds `clients` to the result of status.get. */
void server_add_status(const struct server *server, cJSON *status);

/* Tells the clients, and closes every connection and handle within a second, as the loop runs out. */
void server_stop(struct server *server);

/* After the loop has ended, but before it is closed. */
void server_destroy(struct server *server);
