#include "config/dots_json.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "config/calibration.h"
#include "protocol/params.h"

enum { ALL = -1 };

struct selection {
    int line, sink;
    float percent;
};

static const struct param percent_param = {PARAM(struct selection, percent, PARAM_NUMBER), .max = 100,
                                           .unit = "%", .required = true};

int dots_read_index(const cJSON *json, int max, int *index, struct error *error)
{
    return param_read(&(struct param){.type = PARAM_INT, .size = sizeof *index, .max = max}, json, index,
                      error);
}

static int read_selection(const cJSON *json, const struct model *model, bool has_percent,
                          struct selection *selection, struct error *error)
{
    const struct param table[] = {
        {PARAM(struct selection, line, PARAM_INT), .max = model->lines - 1},
        {PARAM(struct selection, sink, PARAM_INT), .max = SINKS - 1},
        has_percent ? percent_param : (struct param){0},
        {0},
    };
    int status = params_read(table, json, selection, error);
    if (!json_member(json, "line") || cJSON_IsNull(json_member(json, "line")))
        selection->line = ALL;
    if (!json_member(json, "sink") || cJSON_IsNull(json_member(json, "sink")))
        selection->sink = ALL;
    return status;
}

static bool selects(const struct selection *selection, int dot)
{
    return (selection->line == ALL || selection->line == dot / SINKS) &&
           (selection->sink == ALL || selection->sink == dot % SINKS);
}

int dots_read(const cJSON *json, const struct model *model, bool listed[MAX_DOTS], struct error *error)
{
    memset(listed, 0, MAX_DOTS * sizeof *listed);
    if (!cJSON_IsArray(json))
        return error_at(error, json, "%s is not allowed; give a list such as [{\"line\": 0, \"sink\": 3}]",
                        json_brief(json).text);
    size_t index = 0;
    for (const cJSON *item = json->child; item; item = item->next, index++) {
        struct selection selection = {0};
        int number = 0;
        int status = cJSON_IsObject(item) ? read_selection(item, model, false, &selection, error)
                                          : dots_read_index(item, SINKS * model->lines - 1, &number, error);
        if (status < 0)
            return error_within(error, status, "[%zu]", index);
        for (int dot = 0; dot < SINKS * model->lines; dot++)
            listed[dot] |= cJSON_IsObject(item) ? selects(&selection, dot) : dot == number;
    }
    return 0;
}

/* Reads a list of from `min` to `max` numbers. */
static int read_run(const cJSON *list, int min, int max, float *percents, struct error *error)
{
    int count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0, index = 0;
    if (count < min || count > max)
        return error_at(error, list, "a list of %d is not allowed; give %d numbers", count,
                        count < min ? min : max);
    for (const cJSON *item = list->child; item; item = item->next, index++) {
        int status = param_read(&percent_param, item, &percents[index], error);
        if (status < 0)
            return error_within(error, status, "[%d]", index);
    }
    return 0;
}

static void fill(float *percents, const struct selection *selection)
{
    for (int dot = 0; dot < MAX_DOTS; dot++) {
        if (selects(selection, dot))
            percents[dot] = selection->percent;
    }
}

int dots_read_percents(const cJSON *json, const struct model *model, struct tuning *tuning,
                       struct error *error)
{
    struct selection selection = {ALL, ALL, 100};
    int status = cJSON_IsArray(json) ? 0 : param_read(&percent_param, json, &selection.percent, error);
    fill(tuning->dot_percent, &selection);
    const cJSON *first = cJSON_IsArray(json) ? json->child : NULL;
    if (first && !cJSON_IsArray(first) && !cJSON_IsObject(first))
        return read_run(json, SINKS * tuning->lines, SINKS * model->lines, tuning->dot_percent, error);
    int rows = cJSON_GetArraySize(json), index = 0;
    if (cJSON_IsArray(first) && (rows < tuning->lines || rows > model->lines))
        return error_at(error, json, "%d rows are not allowed; give one for each of the %d lines", rows,
                        tuning->lines);
    for (const cJSON *item = first; item; item = item->next, index++) {
        if (cJSON_IsArray(first))
            status = read_run(item, SINKS, SINKS, tuning->dot_percent + SINKS * index, error);
        else if ((status = read_selection(item, model, true, &selection, error)) == 0)
            fill(tuning->dot_percent, &selection);
        if (status < 0)
            return error_within(error, status, "[%d]", index);
    }
    return status;
}

int dots_load_percents(const cJSON *json, const char *origin, const struct model *model,
                       struct tuning *tuning, struct error *error)
{
    char path[PATH_MAX], *text = NULL;
    size_t size = 0;
    fill(tuning->dot_percent, &(struct selection){ALL, ALL, 100});
    int status = file_resolve(path, sizeof path, origin, json->valuestring, error);
    if (status == 0)
        status = file_read_text(path, LIMIT_CONFIG_BYTES, &text, &size, error);
    if (status == 0 && memchr(text, '\0', size))
        status = error_set(error, -EINVAL, "%s is not text; save the sheet as CSV", path);
    else if (status == 0 &&
             (status = calibration_parse(text, tuning->lines, model->lines, tuning->dot_percent, error)) < 0)
        error_add_context(error, "%s", path);
    free(text);
    if (status < 0)
        error->node = json;
    return status;
}
