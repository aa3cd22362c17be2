/* The command line's options. One table drives parsing, help and completion. */
#pragma once

#include "protocol/json.h"

enum option_id {
    OPTION_ADDRESS,
    OPTION_TOKEN_FILE,
    OPTION_CA_FILE,
    OPTION_TIMEOUT,
    OPTION_JSON,
    OPTION_HELP,
    OPTION_VERSION,
    /* Every command takes those above. */
    OPTION_NAME,
    OPTION_ZONE,
    OPTION_PRIORITY,
    OPTION_OPACITY,
    OPTION_BLEND,
    OPTION_TTL,
    OPTION_FADE,
    OPTION_FADE_OUT,
    OPTION_PINNED,
    OPTION_SEED,
    OPTION_ALL,
    OPTION_BRIGHTNESS,
    OPTION_DOTS,
    OPTION_RAW,
    OPTION_FORMAT,
    OPTION_TRANSFER,
    OPTION_INTERPOLATE,
    OPTION_FPS,
    OPTION_HOLD,
    OPTION_COUNT,
    OPTION_ONCE,
    OPTION_END,
};

/* A set of options is a mask of these. */
#define WITH(name) (UINT64_C(1) << OPTION_##name)
#define COMMON_OPTIONS (WITH(NAME) - 1)
#define LAYER_OPTIONS                                                                                  \
    (WITH(NAME) | WITH(ZONE) | WITH(PRIORITY) | WITH(OPACITY) | WITH(BLEND) | WITH(TTL) | WITH(FADE) | \
     WITH(FADE_OUT) | WITH(PINNED))

enum option_kind { KIND_SWITCH, KIND_TEXT, KIND_DURATION, KIND_SHARE, KIND_ZONE };

struct option_spec {
    const char *name;
    enum option_kind kind;
    /* What help calls the value. Completion goes by it too. */
    const char *value;
    /* The method's parameter that it sets, or NULL if the option is for lp586xctl itself. */
    const char *key;
    const char *help;
    char letter;
};

extern const struct option_spec option_specs[OPTION_END];

struct arguments {
    /* NULL where an option is not given. A switch is "true". */
    const char *options[OPTION_END];
    /* What is not an option, in order. */
    char **words;
    size_t count;
    /* The last option, if its value is missing. */
    const struct option_spec *unfinished;
};

/* Options may stand anywhere before "--". The words are gathered at the start of `argv`. */
int arguments_parse(struct arguments *arguments, char **argv, size_t argc, struct error *error);

/* Adds the options that are a method's parameters. */
int arguments_add_params(const struct arguments *arguments, cJSON *params, struct error *error);

/* Leaves `*number` alone if the option is not given. */
int arguments_number(const struct arguments *arguments, enum option_id id, double *number,
                     struct error *error);
