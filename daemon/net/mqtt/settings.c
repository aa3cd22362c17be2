#include "net/mqtt/settings.h"

#include <ctype.h>
#include <inttypes.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "protocol/params.h"

#define SETTING(member, type) PARAM(struct mqtt_settings, member, type)
#define ID_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

enum { PORT_PLAIN = 1883, PORT_TLS = 8883 };

static const struct param mqtt_params[] = {
    {SETTING(broker, PARAM_TEXT), .min = 1, .required = true, .help = "Give HOST or HOST:PORT"},
    {SETTING(user, PARAM_TEXT), .min = 1},
    {SETTING(password_file, PARAM_TEXT), .min = 1},
    {SETTING(tls, PARAM_BOOL)},
    {SETTING(ca_file, PARAM_TEXT), .min = 1},
    {SETTING(cert_file, PARAM_TEXT), .min = 1},
    {SETTING(key_file, PARAM_TEXT), .min = 1},
    {SETTING(id, PARAM_TEXT), .min = 1},
    {SETTING(name, PARAM_TEXT), .min = 1},
    {SETTING(topic, PARAM_TEXT), .min = 1},
    {SETTING(discovery, PARAM_BOOL), .fallback = "true"},
    {SETTING(discovery_prefix, PARAM_TEXT), .min = 1, .fallback = "homeassistant"},
    {SETTING(rpc_topic, PARAM_TEXT), .min = 1},
    {SETTING(keepalive_s, PARAM_INT), .min = 5, .max = 3600, .fallback = "30", .unit = "s"},
    {0},
};

void mqtt_make_id(char out[MQTT_ID_SIZE], const char *text)
{
    size_t length = strlen(text);
    if (length < MQTT_ID_SIZE && strspn(text, ID_CHARACTERS) == length) {
        memcpy(out, text, length + 1);
        return;
    }
    uint32_t hash = 5381;
    for (size_t i = 0; i < length; i++)
        hash = hash * 65599 + (uint8_t)text[i];
    snprintf(out, MQTT_ID_SIZE, "%.48s_%08" PRIx32, text, hash);
    for (char *at = out; *at; at++)
        *at = strchr(ID_CHARACTERS, *at) ? *at : '_';
}

/* Gives the error the place of a key. */
static int blame(const cJSON *json, const char *key, struct error *error)
{
    error->node = json_member(json, key);
    return error_within(error, -EINVAL, "%s", key);
}

static int refuse(const cJSON *json, const char *key, const char *advice, struct error *error)
{
    error_format(error, NULL, "%s is not allowed; %s", json_brief(json_member(json, key)).text, advice);
    return blame(json, key, error);
}

static int read_broker(struct mqtt_settings *settings, const cJSON *json, struct error *error)
{
    bool has_tls_files = settings->ca_file[0] || settings->cert_file[0];
    if (has_tls_files && !settings->tls && json_member(json, "tls"))
        return refuse(json, "tls", "ca_file and cert_file need TLS", error);
    settings->tls = settings->tls || has_tls_files;
    if (strstr(settings->broker, "://"))
        return refuse(json, "broker", "give HOST or HOST:PORT, and \"tls\": true if it is wanted", error);
    int port = settings->tls ? PORT_TLS : PORT_PLAIN;
    if (address_split(settings->broker, port, settings->host, &settings->port, error) < 0)
        return blame(json, "broker", error);
    if (!settings->host[0] || !settings->port)
        return refuse(json, "broker", "give HOST or HOST:PORT, with a port from 1 to 65535", error);
    snprintf(settings->broker, sizeof settings->broker, strchr(settings->host, ':') ? "[%s]:%d" : "%s:%d",
             settings->host, settings->port);
    return 0;
}

static bool is_topic(const char *text)
{
    return mosquitto_pub_topic_check(text) == MOSQ_ERR_SUCCESS && text[0] != '$' &&
           mosquitto_validate_utf8(text, (int)strlen(text)) == MOSQ_ERR_SUCCESS;
}

static int read_names(struct mqtt_settings *settings, const cJSON *json, struct error *error)
{
    if (settings->id[strspn(settings->id, ID_CHARACTERS)])
        return refuse(json, "id", "give letters, digits, _ and -", error);
    if (!settings->id[0]) {
        char host[HOST_SIZE] = "";
        gethostname(host, sizeof host - 1);
        host[strcspn(host, ".")] = '\0';
        mqtt_make_id(settings->id, host[0] ? host : "gateway");
    }
    if (!settings->name[0])
        snprintf(settings->name, sizeof settings->name, "%s", settings->id);
    if (!settings->topic[0])
        snprintf(settings->topic, sizeof settings->topic, "lp586xd/%s", settings->id);
    const char *const topics[][2] = {{"topic", settings->topic},
                                     {"discovery_prefix", settings->discovery_prefix},
                                     {"rpc_topic", settings->rpc_topic}};
    for (size_t i = 0; i < ARRAY_SIZE(topics); i++) {
        if (topics[i][1][0] && !is_topic(topics[i][1]))
            return refuse(json, topics[i][0], "give a topic with no +, #, leading $ or control character",
                          error);
    }
    /* The gateway would take its own answers for requests. */
    size_t length = strlen(settings->topic);
    if (strncmp(settings->rpc_topic, settings->topic, length) == 0 &&
        strcmp(settings->rpc_topic + length, "/rpc/reply") == 0)
        return refuse(json, "rpc_topic", "the answers go there", error);
    snprintf(settings->status_topic, sizeof settings->status_topic, "%s/status", settings->topic);
    return 0;
}

static int resolve_file(char path[PATH_MAX], const char *origin, struct error *error)
{
    char given[PATH_MAX];
    memcpy(given, path, PATH_MAX);
    int status = file_resolve(path, PATH_MAX, origin, given, error);
    if (status == 0 && access(path, R_OK) < 0)
        return error_set(error, -EINVAL, "cannot read %s: %s", path, strerror(errno));
    return status;
}

static int read_password(struct mqtt_settings *settings, struct error *error)
{
    char *text;
    size_t size;
    int status = file_read_text(settings->password_file, 4 * sizeof settings->password, &text, &size, error);
    if (status < 0)
        return status;
    size_t length = strcspn(text, "\r\n");
    if (!length || length >= sizeof settings->password || length + strspn(text + length, " \t\r\n") != size)
        status = error_set(error, -EINVAL, "%s must hold the password alone, on one line of up to %zu bytes",
                           settings->password_file, sizeof settings->password - 1);
    else
        memcpy(settings->password, text, length);
    /* A password may have them, but more often an editor or `echo` on Windows has added one. */
    if (status == 0 && (isblank((unsigned char)text[0]) || isblank((unsigned char)text[length - 1])))
        log_warning("mqtt: the password in %s starts or ends with a blank, which is sent as part of it",
                    settings->password_file);
    if (status == 0 && !utf8_is_valid(text, length))
        log_warning("mqtt: the password in %s is not text in UTF-8, and is sent byte for byte",
                    settings->password_file);
    explicit_bzero(text, size);
    free(text);
    return status;
}

static int read_files(struct mqtt_settings *settings, const cJSON *json, const char *origin,
                      struct error *error)
{
    if (settings->password_file[0] && !settings->user[0])
        return error_at(error, json, "\"user\" is missing, and password_file needs one");
    if (!settings->cert_file[0] != !settings->key_file[0])
        return error_at(error, json, "give both cert_file and key_file, or neither");
    const struct {
        const char *key;
        char *path;
    } files[] = {{"password_file", settings->password_file},
                 {"ca_file", settings->ca_file},
                 {"cert_file", settings->cert_file},
                 {"key_file", settings->key_file}};
    for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
        if (files[i].path[0] && resolve_file(files[i].path, origin, error) < 0)
            return blame(json, files[i].key, error);
    }
    if (settings->password_file[0] && read_password(settings, error) < 0)
        return blame(json, "password_file", error);
    return 0;
}

int mqtt_settings_read(struct mqtt_settings *settings, const cJSON *json, const char *origin,
                       struct error *error)
{
    memset(settings, 0, sizeof *settings);
    int status = params_read(mqtt_params, json, settings, error);
    if (status == 0)
        status = read_broker(settings, json, error);
    if (status == 0)
        status = read_names(settings, json, error);
    return status < 0 ? status : read_files(settings, json, origin, error);
}
