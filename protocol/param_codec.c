#include "protocol/param_codec.h"

#include <math.h>
#include <string.h>

#include "base/color.h"
#include "base/text.h"

static int read_bool(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    static const char *const words[] = {"false", "true", "0", "1", "off", "on", "no", "yes"};
    (void)param;
    if (cJSON_IsBool(json) || (cJSON_IsNumber(json) && (json->valuedouble == 0 || json->valuedouble == 1))) {
        *(bool *)value = cJSON_IsTrue(json) || json->valuedouble == 1;
        return 0;
    }
    for (size_t i = 0; cJSON_IsString(json) && i < ARRAY_SIZE(words); i++) {
        if (strcasecmp(json->valuestring, words[i]) == 0) {
            *(bool *)value = i % 2;
            return 0;
        }
    }
    return error_at(error, json, "%s is not allowed; give true or false", json_brief(json).text);
}

static cJSON *write_bool(const struct param *param, const void *value)
{
    (void)param;
    return cJSON_CreateBool(*(const bool *)value);
}

const struct param_codec bool_codec = {"bool", "{'type':'boolean'}", read_bool, write_bool};

static int read_number(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    bool whole = param->type == PARAM_INT;
    double number;
    if (!json_to_number(json, &number) || number < param->min || number > param->max ||
        (whole && number != floor(number)))
        return error_at(error, json, "%s is not allowed; give a %s from %.16g to %.16g%s%s",
                        json_brief(json).text, whole ? "whole number" : "number", param->min, param->max,
                        param->unit ? " " : "", param->unit ? param->unit : "");
    if (whole && param->size == sizeof(int64_t))
        *(int64_t *)value = (int64_t)number;
    else if (whole)
        *(int *)value = (int)number;
    else if (param->size == sizeof(float))
        *(float *)value = (float)number;
    else
        *(double *)value = number;
    return 0;
}

/* Takes the only item out of a scratch array. */
static cJSON *unwrap(cJSON *array)
{
    cJSON *item = cJSON_DetachItemFromArray(array, 0);
    cJSON_Delete(array);
    return item;
}

static cJSON *write_int(const struct param *param, const void *value)
{
    cJSON *array = cJSON_CreateArray();
    json_add_int(array, NULL, param->size == sizeof(int64_t) ? *(const int64_t *)value : *(const int *)value);
    return unwrap(array);
}

static cJSON *write_number(const struct param *param, const void *value)
{
    if (param->size == sizeof(double))
        return cJSON_CreateNumber(*(const double *)value);
    /* Seven digits give back the 0.1 that was typed, not the float nearest to it. */
    cJSON *array = cJSON_CreateArray();
    json_add_rounded(array, NULL, *(const float *)value, 7);
    return unwrap(array);
}

const struct param_codec int_codec = {"int", "{'type':'integer'}", read_number, write_int};
const struct param_codec number_codec = {"number", "{'type':'number'}", read_number, write_number};

static int read_choice(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    struct json_brief brief = json_brief(json);
    const char *word = cJSON_IsString(json) ? json->valuestring : brief.text;
    size_t count = 0;
    for (; param->choices[count]; count++) {
        if (strcasecmp(word, param->choices[count]) == 0) {
            *(int *)value = (int)count;
            return 0;
        }
    }
    char allowed[512] = "";
    for (size_t i = 0; i < count; i++)
        text_append_item(allowed, sizeof allowed, param->choices[i], i, count);
    return error_at(error, json, "%s is not allowed; give %s", brief.text, allowed);
}

static cJSON *write_choice(const struct param *param, const void *value)
{
    return cJSON_CreateString(param->choices[*(const int *)value]);
}

const struct param_codec choice_codec = {"choice", "{'type':'string'}", read_choice, write_choice};

static int read_text(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    if (!cJSON_IsString(json))
        return error_at(error, json, "%s is not allowed; give a text in quotes", json_brief(json).text);
    size_t length = strlen(json->valuestring);
    if ((double)length < param->min || length >= param->size || !utf8_is_valid(json->valuestring, length))
        return error_at(error, json, "%s is not allowed; give a text of %g to %zu bytes of UTF-8",
                        json_brief(json).text, param->min, param->size - 1);
    /* Zeroing the rest lets two structs of values be compared as memory. */
    memset(value, 0, param->size);
    memcpy(value, json->valuestring, length);
    return 0;
}

static cJSON *write_text(const struct param *param, const void *value)
{
    const char *text = value;
    return (double)strlen(text) < param->min ? cJSON_CreateNull() : cJSON_CreateString(text);
}

const struct param_codec text_codec = {"text", "{'type':'string'}", read_text, write_text};

static bool read_triple(const cJSON *json, struct rgb *color)
{
    float channels[3];
    if (!cJSON_IsArray(json) || cJSON_GetArraySize(json) != 3)
        return false;
    const cJSON *item = json->child;
    for (size_t i = 0; i < 3; i++, item = item->next) {
        double level;
        if (!json_to_number(item, &level) || level < 0 || level > 255)
            return false;
        channels[i] = srgb_decode((float)level / 255);
    }
    *color = (struct rgb){channels[0], channels[1], channels[2]};
    return true;
}

static int read_color(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    (void)param;
    if (cJSON_IsString(json) ? color_parse(json->valuestring, value) : read_triple(json, value))
        return 0;
    return error_at(error, json,
                    "%s is not a colour; give \"#rgb\", \"#rrggbb\", \"#rrrrggggbbbb\", a CSS name or "
                    "[r, g, b] from 0 to 255",
                    json_brief(json).text);
}

static cJSON *write_color(const struct param *param, const void *value)
{
    (void)param;
    char text[COLOR_TEXT_SIZE];
    color_format(text, *(const struct rgb *)value);
    return cJSON_CreateString(text);
}

const struct param_codec color_codec = {
    "color",
    "{'oneOf':[{'type':'string'},"
    "{'type':'array','items':{'type':'number','minimum':0,'maximum':255},'minItems':3,'maxItems':3}]}",
    read_color, write_color};

static int read_json(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    (void)param;
    (void)error;
    *(const cJSON **)value = json;
    return 0;
}

static cJSON *write_json(const struct param *param, const void *value)
{
    (void)param;
    const cJSON *json = *(const cJSON *const *)value;
    return json ? cJSON_Duplicate(json, true) : cJSON_CreateNull();
}

const struct param_codec json_codec = {"json", "{}", read_json, write_json};
