/* The `mqtt` setting, checked. It holds no pointer, so it can be copied to another thread. */
#pragma once

#include <limits.h>

#include "base/limits.h"
#include "protocol/address.h"
#include "protocol/json.h"

enum { MQTT_ID_SIZE = 65, MQTT_PREFIX_SIZE = 200, MQTT_TOPIC_SIZE = 512 };

struct mqtt_settings {
    char broker[288];
    char user[256];
    char password_file[PATH_MAX], ca_file[PATH_MAX], cert_file[PATH_MAX], key_file[PATH_MAX];
    bool tls, discovery;
    char id[MQTT_ID_SIZE], name[NAME_SIZE];
    char topic[MQTT_PREFIX_SIZE], discovery_prefix[MQTT_PREFIX_SIZE], rpc_topic[MQTT_PREFIX_SIZE];
    int keepalive_s;

    /* What those come to. */
    char host[HOST_SIZE];
    int port;
    char password[1024];
    /* Says "online" or "offline". */
    char status_topic[MQTT_TOPIC_SIZE];
};

/* Reads the password, and checks that the other files can be read. Relative paths start at `origin`. */
int mqtt_settings_read(struct mqtt_settings *settings, const cJSON *json, const char *origin,
                       struct error *error);

/*
 * Makes any text fit a topic level and a Home Assistant id: letters, digits, '_' and '-'. Text that had to be
 * changed gets a hash added, so that different texts stay different.
 */
void mqtt_make_id(char out[MQTT_ID_SIZE], const char *text);
