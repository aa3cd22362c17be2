/* The parts of a running daemon. Only the files that wire them together include this. */
#pragma once

#include "api/chip_api.h"
#include "api/health.h"
#include "api/scene_api.h"
#include "config/config.h"
#include "net/inputs/inputs.h"
#include "net/mqtt/mqtt.h"
#include "net/server.h"

struct parts {
    /* The configuration that the daemon started with, which fixes the chips and the canvas. */
    struct config *config;
    /* The one loaded last, if there has been a reload, and its zones on the running canvas. */
    struct config *reloaded;
    struct zones *reloaded_zones;

    struct api *api;
    struct scene *scene;
    struct state *state;
    struct scene_api *scene_api;
    struct server *server;
    struct output *output;
    struct chip_api chip_api;
    struct health health;
    struct inputs *inputs;
    struct mqtt *mqtt;
    int64_t started_ns;
};

/* Adds info.get, status.get and clock.get. */
void status_add_methods(struct parts *parts);

/*
 * Loads the configuration file again, and applies what can change while running. `restart` gets the settings
 * that differ but cannot. A failure changes nothing.
 */
int reload_apply(struct parts *parts, const char *listen, char *restart, size_t size, struct error *error);
