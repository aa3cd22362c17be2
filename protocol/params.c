#include "protocol/params.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "protocol/param_codec.h"

static const struct param_codec *const codecs[PARAM_INCLUDE] = {
    [PARAM_BOOL] = &bool_codec,       [PARAM_INT] = &int_codec,
    [PARAM_NUMBER] = &number_codec,   [PARAM_CHOICE] = &choice_codec,
    [PARAM_TEXT] = &text_codec,       [PARAM_COLOR] = &color_codec,
    [PARAM_PALETTE] = &palette_codec, [PARAM_KEYFRAMES] = &keyframes_codec,
    [PARAM_IMAGE] = &image_codec,     [PARAM_JSON] = &json_codec,
};

int param_read(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    return codecs[param->type]->read(param, json, value, error);
}

static void reset(const struct param *param, void *value)
{
    memset(value, 0, param->size);
    if (!param->fallback)
        return;
    struct error error;
    const cJSON text = {.type = cJSON_String, .valuestring = (char *)param->fallback};
    int status = param_read(param, &text, value, &error);
    assert(status == 0);
    (void)status;
}

void params_init(const struct param *table, void *values)
{
    struct param flat[PARAMS_MAX];
    size_t count = params_flatten(table, flat);
    for (size_t i = 0; i < count; i++)
        reset(&flat[i], (char *)values + flat[i].offset);
}

static int refuse_key(const struct param *flat, size_t count, const cJSON *member, struct error *error)
{
    struct suggestion suggestion = {.word = member->string};
    char known[640] = "";
    for (size_t i = 0; i < count; i++) {
        suggestion_offer(&suggestion, flat[i].name);
        text_append_item(known, sizeof known, flat[i].name, i, count);
    }
    if (suggestion.best)
        return error_at(error, member, "unknown key \"%.64s\"; did you mean \"%s\"?", member->string,
                        suggestion.best);
    return error_at(error, member, "unknown key \"%.64s\"; %s%s", member->string,
                    count ? "give " : "none is taken here", known);
}

int params_merge(const struct param *table, const cJSON *object, void *values, struct error *error)
{
    if (object && !cJSON_IsObject(object))
        return error_at(error, object, "%s is not allowed; give an object, {...}", json_brief(object).text);
    struct param flat[PARAMS_MAX];
    size_t count = params_flatten(table, flat);
    const cJSON *member;
    cJSON_ArrayForEach(member, object) {
        const struct param *param = flat;
        while (param < flat + count && strcmp(param->name, member->string) != 0)
            param++;
        if (param == flat + count)
            return refuse_key(flat, count, member, error);
        void *value = (char *)values + param->offset;
        int status = 0;
        if (cJSON_IsNull(member))
            reset(param, value);
        else
            status = param_read(param, member, value, error);
        if (status < 0)
            return error_within(error, status, "%s", param->name);
    }
    return 0;
}

int params_read(const struct param *table, const cJSON *object, void *values, struct error *error)
{
    params_init(table, values);
    int status = params_merge(table, object, values, error);
    struct param flat[PARAMS_MAX];
    size_t count = params_flatten(table, flat);
    for (size_t i = 0; i < count && status == 0; i++) {
        const cJSON *member = json_member(object, flat[i].name);
        if (flat[i].required && (!member || cJSON_IsNull(member)))
            status = error_at(error, object, "\"%s\" is missing%s%s", flat[i].name, flat[i].help ? ". " : "",
                              flat[i].help ? flat[i].help : "");
    }
    return status;
}

cJSON *params_write(const struct param *table, const void *values)
{
    struct param flat[PARAMS_MAX];
    size_t count = params_flatten(table, flat);
    cJSON *object = cJSON_CreateObject();
    for (const struct param *param = flat; param < flat + count; param++) {
        cJSON *item = codecs[param->type]->write(param, (const char *)values + param->offset);
        if (!json_add(object, param->name, item)) {
            cJSON_Delete(object);
            return NULL;
        }
    }
    return object;
}

/* The keys under which one kind of description gives an option's bounds. */
struct vocabulary {
    const char *min, *max, *choices, *max_length;
};

static void add_details(cJSON *object, const struct param *param, const struct vocabulary *keys)
{
    if (param->help)
        cJSON_AddStringToObject(object, "description", param->help);
    void *fallback = param->fallback ? malloc(param->size) : NULL;
    if (fallback) {
        reset(param, fallback);
        json_add(object, "default", codecs[param->type]->write(param, fallback));
        free(fallback);
    }
    if (param->type == PARAM_INT || param->type == PARAM_NUMBER) {
        cJSON_AddNumberToObject(object, keys->min, param->min);
        cJSON_AddNumberToObject(object, keys->max, param->max);
    }
    if (param->type == PARAM_TEXT)
        json_add_int(object, keys->max_length, (int64_t)param->size - 1);
    if (param->type == PARAM_CHOICE) {
        cJSON *choices = cJSON_AddArrayToObject(object, keys->choices);
        for (const char *const *choice = param->choices; *choice; choice++)
            json_add(choices, NULL, cJSON_CreateString(*choice));
    }
}

cJSON *params_describe(const struct param *table)
{
    static const struct vocabulary keys = {"min", "max", "choices", "max_bytes"};
    struct param flat[PARAMS_MAX];
    size_t count = params_flatten(table, flat);
    cJSON *list = cJSON_CreateArray();
    for (const struct param *param = flat; param < flat + count; param++) {
        cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
        cJSON_AddStringToObject(entry, "name", param->name);
        cJSON_AddStringToObject(entry, "type", codecs[param->type]->name);
        add_details(entry, param, &keys);
        if (param->unit)
            cJSON_AddStringToObject(entry, "unit", param->unit);
        if (param->required)
            cJSON_AddTrueToObject(entry, "required");
    }
    return list;
}

cJSON *param_schema(const struct param *param)
{
    static const struct vocabulary keys = {"minimum", "maximum", "enum", "maxLength"};
    cJSON *schema = json_literal(param->schema ? param->schema : codecs[param->type]->schema);
    add_details(schema, param, &keys);
    return schema;
}
