/* A chip's tuning in JSON: the same keys in the configuration and in chip.set. */
#pragma once

#include "base/param.h"
#include "chip/settings.h"
#include "protocol/json.h"

struct tuning_keys {
    struct tuning tuning;
    const cJSON *dot_current_percent, *dots_off, *group_dots[DOT_GROUPS];
};

/* For PARAM_INCLUDE. */
extern const struct param tuning_params[];

struct tuning_source {
    /* An object, which may have other keys too. */
    const cJSON *json;
    /* Only the configuration may name files. Relative paths start from `origin`, which may be NULL. */
    bool may_name_files;
    const char *origin;
};

/* A chip's tuning before any key is applied. */
void tuning_init(struct tuning *tuning, const struct model *model, double max_current_ma);

/*
 * Applies the tuning keys that are given, and checks them against the chip. null goes back to the value in
 * settings->tuning. A failure changes nothing.
 */
int tuning_apply(struct tuning *tuning, const struct chip_settings *settings,
                 const struct tuning_source *source, struct error *error);

/* An object that tuning_apply() takes. */
cJSON *tuning_describe(const struct tuning *tuning, const struct chip_settings *settings);
