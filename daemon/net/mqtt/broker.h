/* The connection to the broker, on the loop. It comes back by itself, and never blocks. */
#pragma once

#include <uv.h>

#include "net/mqtt/settings.h"

struct broker;

struct broker_message {
    const char *topic;
    /* Terminated, though it may hold zeros of its own. */
    const char *payload;
    size_t size;
    /* It was stored at the broker before the subscription. */
    bool is_retained;
};

struct broker_listener {
    void *context;
    /* A new connection, with no subscriptions. */
    void (*on_connect)(void *context);
    void (*on_message)(void *context, const struct broker_message *message);
};

/* The settings must outlive it. */
int broker_create(struct broker **broker, uv_loop_t *loop, const struct mqtt_settings *settings,
                  const struct broker_listener *listener, struct error *error);

bool broker_is_connected(const struct broker *broker);

/* Both do nothing without a connection. */
void broker_subscribe(struct broker *broker, const char *filter);
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain);

/* Adds `broker`, `connected`, `connections` and `error`. */
void broker_describe(const struct broker *broker, cJSON *object);

/* Publishes "offline", and closes its handles. */
void broker_stop(struct broker *broker);

/* After the loop has ended. */
void broker_destroy(struct broker *broker);
