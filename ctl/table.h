/* Lists as aligned tables. */
#pragma once

#include "ctl/print.h"

struct column {
    const char *title;
    /* Where the value is in a row; "" is the row itself. */
    const char *path;
    /* NULL is cell_of(). */
    struct cell (*format)(const cJSON *value);
};

#define COLUMNS(...) ((const struct column[]){__VA_ARGS__, {0}})

/* Prints a row for each item of a list, or `if_empty` (which may be NULL) if there is none. */
void table_print(const cJSON *rows, const struct column *columns, const char *if_empty);

/* Prints an object's members, one a line. */
void table_print_members(const cJSON *object);

/* Formats for a column. */
struct cell format_duration(const cJSON *duration_ms);
struct cell format_percent(const cJSON *share);
struct cell format_size(const cJSON *rectangle);
struct cell format_list(const cJSON *list);
struct cell format_count(const cJSON *list);
/* A member's key, for a table of an object. */
struct cell format_key(const cJSON *member);
/* What a described parameter allows. */
struct cell format_allowed(const cJSON *param);
