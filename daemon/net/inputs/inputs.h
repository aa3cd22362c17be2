/* The lighting protocols of the `inputs` setting. Each feeds a stream, and is off unless it is configured. */
#pragma once

#include <stdio.h>
#include <uv.h>

#include "scene/scene.h"

struct inputs;

struct inputs_options {
    /* The `inputs` setting, or NULL. Like the canvas and the zones, only read during a call. */
    const cJSON *json;
    const struct canvas *canvas;
    const struct zones *zones;
};

/* Checks the setting and opens nothing. For --check, `summary` gets a line for each input. */
int inputs_check(const struct inputs_options *options, char *summary, size_t size, struct error *error);

/* Binds and listens. After a failure too, `*inputs` must be stopped and destroyed. */
int inputs_create(struct inputs **inputs, uv_loop_t *loop, struct scene *scene,
                  const struct inputs_options *options, struct error *error);

/* Adds `inputs` to the result of status.get. */
void inputs_add_status(const struct inputs *inputs, cJSON *status);
void inputs_write_metrics(const struct inputs *inputs, FILE *out);

/* Closes its streams and handles, so that the loop can run out. */
void inputs_stop(struct inputs *inputs);

/* After the loop has ended. */
void inputs_destroy(struct inputs *inputs);
