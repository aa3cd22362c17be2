/* The configuration file as checked, immutable settings. Loading it touches no device and opens no socket. */
#pragma once

#include <stdio.h>

#include "base/clock.h"
#include "config/access.h"
#include "output/hardware.h"
#include "output/output.h"
#include "scene/zones.h"

struct config {
    struct json_document document;
    /* NULL for a configuration that is not in a file. */
    const char *path;
    struct hardware_settings hardware;
    struct output_settings output;
    enum clock_kind clock;
    struct canvas canvas;
    struct zones *zones;
    struct access *access;
    bool restore;
    /* Parts of the document, each checked; NULL where they are left out. */
    const cJSON *zones_json, *startup, *inputs, *mqtt;
    /* What --check says of the last two. */
    char inputs_summary[1024], mqtt_summary[512];
};

/* `path` must outlive the result. `listen` is the value of --listen, or NULL. Messages name the file. */
int config_load(struct config **config, const char *path, const char *listen, struct error *error);

/* The same from text, which messages call `name`. */
int config_parse(struct config **config, const char *text, const char *name, const char *listen,
                 struct error *error);

void config_destroy(struct config *config);

/* The board that --demo simulates. */
extern const char config_demo[];
