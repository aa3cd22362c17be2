/*
 * Moves the values of a param table to and from JSON. A number or a switch may come as text ("15", "true"),
 * so that files, query strings and command lines share these checks. A choice may be in any letter case.
 */
#pragma once

#include "base/param.h"
#include "protocol/json.h"

/* Gives every option its default. */
void params_init(const struct param *table, void *values);

/*
 * Applies an object's members: one that is left out keeps its value, and null resets it. NULL is an empty
 * object. The message names the key, the value and what is allowed. A failure leaves `values` half changed,
 * so read into a copy.
 */
int params_merge(const struct param *table, const cJSON *object, void *values, struct error *error);

/* params_init(), then params_merge(), then a check that every required option was given. */
int params_read(const struct param *table, const cJSON *object, void *values, struct error *error);

/* Reads one value into `value` itself, ignoring the offset. The message has no place yet. */
int param_read(const struct param *param, const cJSON *json, void *value, struct error *error);

/* An object that params_read() turns back into the same values. NULL without memory. */
cJSON *params_write(const struct param *table, const void *values);

/* For controls: [{name, type, description, default, min, max, unit, choices, required}], each where it
 * applies. */
cJSON *params_describe(const struct param *table);

/* One option's JSON Schema. */
cJSON *param_schema(const struct param *param);
