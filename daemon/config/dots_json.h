/* Lists of a chip's dots, and a value for each dot. */
#pragma once

#include "chip/settings.h"
#include "protocol/json.h"

/* A list of dot numbers (18 x line + sink) and of {line, sink}, where one left out means all of them. */
int dots_read(const cJSON *json, const struct model *model, bool listed[MAX_DOTS], struct error *error);

/* One number for all, a number for each dot, a list of 18 for each line, or a list of {line, sink, percent}.
 */
int dots_read_percents(const cJSON *json, const struct model *model, struct tuning *tuning,
                       struct error *error);

/* The same from the CSV file that `json` names. */
int dots_load_percents(const cJSON *json, const char *origin, const struct model *model,
                       struct tuning *tuning, struct error *error);

/* Reads a whole number from 0 to `max`. */
int dots_read_index(const cJSON *json, int max, int *index, struct error *error);
