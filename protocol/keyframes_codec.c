#include <string.h>

#include "effects/support/keyframes.h"
#include "protocol/param_codec.h"
#include "protocol/params.h"

/* A keyframe as it is written. */
struct entry {
    struct keyframe key;
    const cJSON *easing;
};

static const struct param key_table[] = {
    {PARAM(struct keyframe, time_ms, PARAM_INT), .max = 86400000, .unit = "ms"},
    {PARAM(struct keyframe, color, PARAM_COLOR), .fallback = "white"},
    {PARAM(struct keyframe, brightness, PARAM_NUMBER), .max = 1, .fallback = "1"},
    {PARAM(struct keyframe, from, PARAM_NUMBER), .min = -16, .max = 16},
    {PARAM(struct keyframe, to, PARAM_NUMBER), .min = -16, .max = 16, .fallback = "1"},
    {0},
};

static const struct param entry_table[] = {
    {PARAM(struct entry, key, PARAM_INCLUDE), .members = key_table},
    {PARAM(struct entry, easing, PARAM_JSON)},
    {0},
};

static const struct param easing_name = {PARAM(struct easing, kind, PARAM_CHOICE), .choices = easing_names};
static const struct param curve_axes[2] = {
    {.type = PARAM_NUMBER, .size = sizeof(float), .max = 1},
    {.type = PARAM_NUMBER, .size = sizeof(float), .min = -4, .max = 4},
};

static int read_easing(const cJSON *json, struct easing *easing, struct error *error)
{
    *easing = (struct easing){EASING_LINEAR, {0}};
    if (!cJSON_IsArray(json))
        return json ? param_read(&easing_name, json, &easing->kind, error) : 0;
    if (cJSON_GetArraySize(json) != 4)
        return error_at(error, json, "%s is not a curve; give [x1, y1, x2, y2]", json_brief(json).text);
    easing->kind = EASING_BEZIER;
    for (int i = 0; i < 4; i++) {
        int status = param_read(&curve_axes[i % 2], cJSON_GetArrayItem(json, i), &easing->points[i], error);
        if (status < 0)
            return error_within(error, status, "[%d]", i);
    }
    return 0;
}

/* What a keyframe leaves out stays as in the one before, but for its easing. */
static int append_key(const cJSON *json, struct keyframes *keyframes, struct error *error)
{
    const struct keyframe *before = keyframes->count ? &keyframes->keys[keyframes->count - 1] : NULL;
    struct entry entry = {0};
    params_init(entry_table, &entry);
    if (before)
        entry.key = *before;
    int status = params_merge(entry_table, json, &entry, error);
    if (status < 0)
        return status;
    if (before && entry.key.time_ms <= before->time_ms)
        return error_at(error, json, "give a \"time_ms\" later than the %d of the keyframe before",
                        before->time_ms);
    status = read_easing(entry.easing, &entry.key.easing, error);
    if (status < 0)
        return error_within(error, status, "easing");
    keyframes->keys[keyframes->count++] = entry.key;
    return 0;
}

static int read_list(const cJSON *json, struct keyframes *keyframes, struct error *error)
{
    if (!cJSON_IsArray(json) || !json->child || cJSON_GetArraySize(json) > KEYFRAMES_MAX)
        return error_at(error, json,
                        "%s is not allowed; give a list of 1 to %d keyframes such as "
                        "{\"time_ms\": 0, \"color\": \"red\"}",
                        json_brief(json).text, KEYFRAMES_MAX);
    memset(keyframes, 0, sizeof *keyframes);
    const cJSON *item;
    cJSON_ArrayForEach(item, json) {
        int status = append_key(item, keyframes, error);
        if (status < 0)
            return error_within(error, status, "[%zu]", keyframes->count);
    }
    return 0;
}

/* The list may come as text, as defaults and command lines give it. */
static int read_keyframes(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    (void)param;
    if (!cJSON_IsString(json) || !strchr(json->valuestring, '['))
        return read_list(json, value, error);
    cJSON *parsed = NULL;
    int status = json_parse(&parsed, json->valuestring, strlen(json->valuestring), error);
    if (status == 0)
        status = read_list(parsed, value, error);
    cJSON_Delete(parsed);
    if (status < 0)
        error->node = json;
    return status;
}

static cJSON *write_easing(const struct easing *easing)
{
    if (easing->kind != EASING_BEZIER)
        return cJSON_CreateString(easing_names[easing->kind]);
    cJSON *points = cJSON_CreateArray();
    for (int i = 0; i < 4; i++)
        json_add_rounded(points, NULL, easing->points[i], 7);
    return points;
}

static cJSON *write_keyframes(const struct param *param, const void *value)
{
    (void)param;
    const struct keyframes *keyframes = value;
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < keyframes->count; i++) {
        cJSON *entry = json_add(list, NULL, params_write(key_table, &keyframes->keys[i]));
        if (!entry || !json_add(entry, "easing", write_easing(&keyframes->keys[i].easing))) {
            cJSON_Delete(list);
            return NULL;
        }
    }
    return list;
}

const struct param_codec keyframes_codec = {
    "keyframes", "{'type':'array','items':{'type':'object'},'minItems':1,'maxItems':64}", read_keyframes,
    write_keyframes};
