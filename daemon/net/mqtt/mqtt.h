/* MQTT: Home Assistant's lights, and JSON-RPC on a topic. It reaches the daemon through the API alone. */
#pragma once

#include <uv.h>

#include "api/api.h"

struct mqtt;

/*
 * Checks the `mqtt` setting, which may be NULL, and connects to nothing. `origin` is the configuration's
 * path, or NULL. For --check, `summary` gets a line. A build without MQTT refuses any setting.
 */
int mqtt_check(const cJSON *json, const char *origin, char *summary, size_t size, struct error *error);

/* Starts to connect, once every method is in the API. After a failure too, it must be stopped and destroyed.
 * Without a setting `*mqtt` is NULL, which is safe below.
 */
int mqtt_create(struct mqtt **mqtt, uv_loop_t *loop, struct api *api, const cJSON *json, const char *origin,
                struct error *error);

/* Adds `mqtt` to the result of status.get. */
void mqtt_add_status(const struct mqtt *mqtt, cJSON *status);

/* Says goodbye to the broker and closes its handles within a second, as the loop runs out. */
void mqtt_stop(struct mqtt *mqtt);

/* After the loop has ended, and before the API is destroyed. */
void mqtt_destroy(struct mqtt *mqtt);
