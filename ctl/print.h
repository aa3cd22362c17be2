/* Printing what the daemon sends. None of it reaches a terminal as a control character. */
#pragma once

#include <stdio.h>

#include "protocol/json.h"

/* Looks up "key" or "key.inner". What is missing, or of another type, is NULL, "", 0 or false. */
const cJSON *value_at(const cJSON *json, const char *path);
const char *text_at(const cJSON *json, const char *path);
double number_at(const cJSON *json, const char *path);
bool flag_at(const cJSON *json, const char *path);

/* The item of a list with this "name", or NULL. */
const cJSON *item_named(const cJSON *list, const char *name);

/* JSON in which 16-digit integers keep every digit. For free(); NULL without memory. */
char *json_exact_text(const cJSON *json, bool indented);

/* Prints JSON and a line break. */
void print_json(FILE *out, const cJSON *json, bool indented);

/* Prints a line on standard output, escaped. */
void print_line(const char *format, ...) PRINTF_LIKE(1);

/* A value for people: `cell_of(value).text`. A text has no quotes, and null is "-". Not yet escaped. */
struct cell {
    char text[1024];
};

struct cell cell_of(const cJSON *value);
struct cell cell_format(const char *format, ...) PRINTF_LIKE(1);

/* Its two largest units, as options take them: "1h30m", "2.5s". */
struct cell cell_duration(double duration_ms);
