/* How the values of one param type look in JSON. */
#pragma once

#include "base/param.h"
#include "protocol/json.h"

struct param_codec {
    const char *name;
    /* JSON Schema, written with ' for ". */
    const char *schema;
    int (*read)(const struct param *param, const cJSON *json, void *value, struct error *error);
    cJSON *(*write)(const struct param *param, const void *value);
};

extern const struct param_codec bool_codec, int_codec, number_codec, choice_codec, text_codec, color_codec,
    json_codec;
extern const struct param_codec palette_codec, keyframes_codec, image_codec;
