#include "config/tuning_json.h"

#include <string.h>

#include "config/dots_json.h"
#include "protocol/params.h"

#define TUNING(key, member, kind) PARAM_NAMED(key, struct tuning_keys, tuning.member, kind)
#define CURRENT(key, member) TUNING(key, member, PARAM_NUMBER), .max = 125, .unit = "mA"
#define PERCENT(key, member) TUNING(key, member, PARAM_NUMBER), .max = 100, .fallback = "100", .unit = "%"
#define COMPENSATION(key, set) TUNING(key, compensation[set], PARAM_INT), .max = 3, .fallback = "0"
#define SWITCH(member) TUNING(#member, member, PARAM_BOOL), .fallback = "false"
#define DOTS(key, member)                                     \
    PARAM_NAMED(key, struct tuning_keys, member, PARAM_JSON), \
        .schema = "{'type':'array','items':{'type':['integer','object']}}"

const struct param tuning_params[] = {
    {CURRENT("current_ma", current_ma), .help = "A dot's peak current, up to max_current_ma"},
    {CURRENT("red_ma", color_ma[0]), .help = "Peak current of red LEDs, up to current_ma; 0 follows it"},
    {CURRENT("green_ma", color_ma[1]), .help = "Peak current of green LEDs, up to current_ma; 0 follows it"},
    {CURRENT("blue_ma", color_ma[2]), .help = "Peak current of blue LEDs, up to current_ma; 0 follows it"},
    {PARAM(struct tuning_keys, dot_current_percent, PARAM_JSON), .schema = "{'type':['number','array']}",
     .help = "Each dot's share of its colour's current"},
    {DOTS("dots_off", dots_off), .help = "Dots that are switched off"},
    {PERCENT("global_pwm_percent", global_pwm_percent), .help = "Dims every dot"},
    {PERCENT("group1_pwm_percent", group_pwm_percent[0]), .help = "Dims the dots of group 1"},
    {PERCENT("group2_pwm_percent", group_pwm_percent[1]), .help = "Dims the dots of group 2"},
    {PERCENT("group3_pwm_percent", group_pwm_percent[2]), .help = "Dims the dots of group 3"},
    {DOTS("group1_dots", group_dots[0]), .help = "The dots of group 1"},
    {DOTS("group2_dots", group_dots[1]), .help = "The dots of group 2"},
    {DOTS("group3_dots", group_dots[2]), .help = "The dots of group 3"},
    {TUNING("lines", lines, PARAM_INT), .min = 1, .max = MAX_LINES, .help = "How many lines are scanned"},
    {TUNING("pwm_frequency_khz", pwm_frequency, PARAM_CHOICE), PARAM_CHOICES("125", "62.5"),
     .fallback = "125", .unit = "kHz", .help = "The PWM frequency"},
    {TUNING("blanking_us", blanking, PARAM_CHOICE), PARAM_CHOICES("1", "0.5"), .fallback = "1", .unit = "us",
     .help = "The dark time between two lines"},
    {SWITCH(phase_shift), .help = "Starts the three sets of sinks 125 ns apart, for less ripple"},
    {SWITCH(cs_on_shift), .help = "Starts the sinks one clock after their line, for less ripple"},
    {TUNING("scale", scale, PARAM_CHOICE), PARAM_CHOICES("linear", "exponential"), .fallback = "linear",
     .help = "The chip's dimming curve"},
    {TUNING("down_deghost", down_deghost, PARAM_CHOICE), PARAM_CHOICES("off", "weak", "medium", "strong"),
     .fallback = "weak", .help = "Downside de-ghosting"},
    {TUNING("up_deghost", up_deghost, PARAM_CHOICE),
     PARAM_CHOICES("off", "vled-2v", "vled-2.5v", "vled-3v", "gnd"), .fallback = "vled-2v",
     .help = "Upside de-ghosting: the voltage to which a line is discharged"},
    {COMPENSATION("compensation1", 0), .help = "Low-brightness compensation of sinks 0, 3, 6 and so on"},
    {COMPENSATION("compensation2", 1), .help = "Low-brightness compensation of sinks 1, 4, 7 and so on"},
    {COMPENSATION("compensation3", 2), .help = "Low-brightness compensation of sinks 2, 5, 8 and so on"},
    {SWITCH(lod_removal), .help = "Switches an open dot's sink off"},
    {SWITCH(lsd_removal), .help = "Switches off upside de-ghosting on a line with a shorted dot"},
    {SWITCH(dither), .help = "Temporal dithering, for smooth dim fades on 8 bits"},
    {0},
};

static const char *const group_keys[DOT_GROUPS] = {"group1_dots", "group2_dots", "group3_dots"};

void tuning_init(struct tuning *tuning, const struct model *model, double max_current_ma)
{
    struct tuning_keys keys = {0};
    params_init(tuning_params, &keys);
    *tuning = keys.tuning;
    tuning->current_ma = max_current_ma;
    tuning->lines = model->lines;
    for (size_t dot = 0; dot < MAX_DOTS; dot++)
        tuning->dot_percent[dot] = 100;
}

static int check_for_chip(const struct param *param, const void *value, const struct chip_settings *settings,
                          const cJSON *json, struct error *error)
{
    const struct model *model = settings->model;
    if (param->unit && strcmp(param->unit, "mA") == 0) {
        double current_ma = *(const double *)value;
        bool follows = current_ma == 0 && strcmp(param->name, "current_ma") != 0;
        if (!follows && (current_ma < model_min_ma(model) || current_ma > settings->max_current_ma))
            return error_at(error, json,
                            "%s is not allowed; give from %.3g mA to the chip's max_current_ma, %g",
                            json_brief(json).text, model_min_ma(model), settings->max_current_ma);
    } else if (strcmp(param->name, "lines") == 0 && *(const int *)value > model->lines) {
        return error_at(error, json, "%s is not allowed; an %s has lines from 1 to %d", json_brief(json).text,
                        model->name, model->lines);
    } else if (strcmp(param->name, "dither") == 0 && *(const bool *)value && settings->mode == 3) {
        return error_at(error, json, "true is not allowed with 16 bits; dithering is for \"bits\": 8");
    }
    return 0;
}

static int apply_scalars(struct tuning *tuning, const struct chip_settings *settings, const cJSON *json,
                         struct error *error)
{
    for (const struct param *param = tuning_params; param->type != PARAM_END; param++) {
        const cJSON *member = json_member(json, param->name);
        if (!member || param->type == PARAM_JSON)
            continue;
        size_t offset = param->offset - offsetof(struct tuning_keys, tuning);
        void *value = memcpy((char *)tuning + offset, (const char *)&settings->tuning + offset, param->size);
        int status = cJSON_IsNull(member) ? 0 : param_read(param, member, value, error);
        if (status == 0)
            status = check_for_chip(param, value, settings, member, error);
        if (status < 0)
            return error_within(error, status, "%s", param->name);
    }
    return 0;
}

/* A dot leaves its old group when it joins another, but one request cannot put it in two. */
static int apply_groups(struct tuning *tuning, const struct chip_settings *settings, const cJSON *json,
                        struct error *error)
{
    uint8_t joined[MAX_DOTS] = {0};
    for (unsigned group = 1; group <= DOT_GROUPS; group++) {
        const cJSON *member = json_member(json, group_keys[group - 1]);
        bool listed[MAX_DOTS] = {0};
        int status = member && !cJSON_IsNull(member) ? dots_read(member, settings->model, listed, error) : 0;
        for (size_t dot = 0; member && dot < MAX_DOTS && status == 0; dot++) {
            bool joins = cJSON_IsNull(member) ? settings->tuning.dot_group[dot] == group : listed[dot];
            if (joins && joined[dot])
                status = error_at(error, member, "line %zu, sink %zu is in group %u too; a dot has one group",
                                  dot / SINKS, dot % SINKS, joined[dot]);
            else if (joins)
                tuning->dot_group[dot] = joined[dot] = group;
            else if (tuning->dot_group[dot] == group)
                tuning->dot_group[dot] = 0;
        }
        if (status < 0)
            return error_within(error, status, "%s", group_keys[group - 1]);
    }
    return 0;
}

static int apply_dots(struct tuning *tuning, const struct chip_settings *settings,
                      const struct tuning_source *source, struct error *error)
{
    const cJSON *off = json_member(source->json, "dots_off");
    const cJSON *percents = json_member(source->json, "dot_current_percent");
    int status = 0;
    if (cJSON_IsNull(off))
        memcpy(tuning->dot_off, settings->tuning.dot_off, sizeof tuning->dot_off);
    else if (off && (status = dots_read(off, settings->model, tuning->dot_off, error)) < 0)
        return error_within(error, status, "dots_off");

    double number;
    if (cJSON_IsNull(percents))
        memcpy(tuning->dot_percent, settings->tuning.dot_percent, sizeof tuning->dot_percent);
    else if (cJSON_IsString(percents) && !json_to_number(percents, &number) && source->may_name_files)
        status = dots_load_percents(percents, source->origin, settings->model, tuning, error);
    else if (percents)
        status = dots_read_percents(percents, settings->model, tuning, error);
    return status < 0 ? error_within(error, status, "dot_current_percent") : 0;
}

int tuning_apply(struct tuning *tuning, const struct chip_settings *settings,
                 const struct tuning_source *source, struct error *error)
{
    struct tuning changed = *tuning;
    int status = apply_scalars(&changed, settings, source->json, error);
    if (status == 0)
        status = apply_groups(&changed, settings, source->json, error);
    if (status == 0)
        status = apply_dots(&changed, settings, source, error);
    if (status == 0)
        *tuning = changed;
    return status;
}

static cJSON *replace_with_array(cJSON *object, const char *key)
{
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    return cJSON_AddArrayToObject(object, key);
}

cJSON *tuning_describe(const struct tuning *tuning, const struct chip_settings *settings)
{
    cJSON *object = params_write(tuning_params, &(struct tuning_keys){.tuning = *tuning});
    cJSON *percents = replace_with_array(object, "dot_current_percent");
    cJSON *off = replace_with_array(object, "dots_off");
    cJSON *groups[DOT_GROUPS];
    for (size_t group = 0; group < DOT_GROUPS; group++)
        groups[group] = replace_with_array(object, group_keys[group]);
    for (int dot = 0; dot < SINKS * settings->model->lines; dot++) {
        json_add_rounded(percents, NULL, tuning->dot_percent[dot], 6);
        if (tuning->dot_off[dot])
            json_add_int(off, NULL, dot);
        if (tuning->dot_group[dot])
            json_add_int(groups[tuning->dot_group[dot] - 1], NULL, dot);
    }
    return object;
}
