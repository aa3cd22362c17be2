/* Stands in for MQTT in a build without libmosquitto. */
#include "net/mqtt/mqtt.h"

int mqtt_check(const cJSON *json, const char *origin, char *summary, size_t size, struct error *error)
{
    (void)origin;
    if (size)
        summary[0] = '\0';
    if (!json || cJSON_IsNull(json))
        return 0;
    return error_at(error, json,
                    "this build has no MQTT; remove the setting, or build with -DLP586XD_MQTT=ON");
}

int mqtt_create(struct mqtt **mqtt, uv_loop_t *loop, struct api *api, const cJSON *json, const char *origin,
                struct error *error)
{
    (void)loop;
    (void)api;
    *mqtt = NULL;
    return mqtt_check(json, origin, NULL, 0, error);
}

void mqtt_add_status(const struct mqtt *mqtt, cJSON *status)
{
    (void)mqtt;
    cJSON_AddNullToObject(status, "mqtt");
}

void mqtt_stop(struct mqtt *mqtt)
{
    (void)mqtt;
}

void mqtt_destroy(struct mqtt *mqtt)
{
    (void)mqtt;
}
