/*
 * One table describes each set of options: settings, a method's parameters, an effect's parameters.
 * It drives checking, error messages, discovery and the panel's controls. The values live in a plain
 * struct that can be copied; protocol/params.h moves them to and from JSON.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum param_type {
    PARAM_END,       /* ends a table: {0} */
    PARAM_BOOL,      /* bool */
    PARAM_INT,       /* int or int64_t, from min to max */
    PARAM_NUMBER,    /* float or double, from min to max */
    PARAM_CHOICE,    /* int or an enum: the index into choices */
    PARAM_TEXT,      /* char[], UTF-8 of at least min bytes */
    PARAM_COLOR,     /* struct rgb */
    PARAM_PALETTE,   /* struct palette */
    PARAM_KEYFRAMES, /* struct keyframes */
    PARAM_IMAGE,     /* struct image_param */
    PARAM_JSON,      /* const cJSON *, borrowed from the object that was read; the reader checks it */
    PARAM_INCLUDE,   /* a struct with its own table, members, whose options count as this table's */
};

struct param {
    const char *name;
    size_t offset, size;
    enum param_type type;
    double min, max;
    /* The default, as a user would type it: "120", "true", "red". Without one the value is all zero. */
    const char *fallback;
    bool required;
    const char *unit;
    const char *help;
    const char *const *choices; /* ends with NULL */
    const struct param *members;
    const char *schema; /* for PARAM_JSON: its JSON Schema, written with ' for " */
};

/* Starts the entry for a member whose name is the option's: {PARAM(struct job, fps, PARAM_INT), ...} */
#define PARAM(owner, member, kind) PARAM_NAMED(#member, owner, member, kind)

/* NOLINTBEGIN(bugprone-macro-parentheses, bugprone-sizeof-expression) */
#define PARAM_NAMED(key, owner, member, kind)                                                         \
    .name = key, .offset = offsetof(owner, member), .size = sizeof(__typeof__(((owner *)0)->member)), \
    .type = kind
/* NOLINTEND(bugprone-macro-parentheses, bugprone-sizeof-expression) */

#define PARAM_CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})

enum { PARAMS_MAX = 48 };

/* Lists a table's options with those that it includes, their offsets from the outer struct. NULL is empty. */
size_t params_flatten(const struct param *table, struct param flat[PARAMS_MAX]);
