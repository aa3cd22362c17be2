/* Keeps the entities' descriptions and states at the broker up to date, and takes their commands. */
#pragma once

#include "api/api.h"
#include "net/mqtt/broker.h"

struct home_assistant;

/* The broker and the settings must outlive it. After a failure too, it must be stopped and destroyed. */
int home_assistant_create(struct home_assistant **assistant, uv_loop_t *loop, struct api *api,
                          struct broker *broker, const struct mqtt_settings *settings, struct error *error);

/* Subscribes, and publishes everything. */
void home_assistant_connect(struct home_assistant *assistant);

/* Ignores a topic that is not its own. Returns a negative errno for a command that it refuses. */
int home_assistant_receive(struct home_assistant *assistant, const struct broker_message *message,
                           struct error *error);

void home_assistant_stop(struct home_assistant *assistant);

/* After the loop has ended. */
void home_assistant_destroy(struct home_assistant *assistant);
