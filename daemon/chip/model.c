#include "chip/model.h"

#include <string.h>

#include "base/text.h"
#include "chip/registers.h"

static const double plain_ma[CURRENT_CODES] = {3, 5, 10, 15, 20, 30, 40, 50};
static const double t_ma[CURRENT_CODES] = {7.5, 12.5, 25, 37.5, 50, 75, 100};
static const double lp5861t_ma[CURRENT_CODES] = {7.5, 12.5, 25, 37.5, 50, 75, 100, 125};

/* The LP5866T's data sheet gives 75 mA under 3.3 V; the other T parts are taken to be alike. */
static const struct model models[] = {
    {"LP5860", 11, plain_ma, 40}, {"LP5861", 1, plain_ma, 40},    {"LP5862", 2, plain_ma, 40},
    {"LP5864", 4, plain_ma, 40},  {"LP5866", 6, plain_ma, 40},    {"LP5868", 8, plain_ma, 40},
    {"LP5860T", 11, t_ma, 75},    {"LP5861T", 1, lp5861t_ma, 75}, {"LP5866T", 6, t_ma, 75},
    {"LP5868T", 8, t_ma, 75},
};

/* A part number ends with an optional M and the package. The T of DBTR does not make a T part. */
static bool is_package(const char *suffix)
{
    suffix += *suffix == 'M' || *suffix == 'm';
    return !strcasecmp(suffix, "RKPR") || !strcasecmp(suffix, "RSMR") || !strcasecmp(suffix, "DBTR");
}

int model_find(const struct model **model, const char *text, struct error *error)
{
    char known[128] = "";
    for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
        size_t length = strlen(models[i].name);
        if (strncasecmp(text, models[i].name, length) == 0 && (!text[length] || is_package(text + length))) {
            *model = &models[i];
            return 0;
        }
        text_append_item(known, sizeof known, models[i].name, i, ARRAY_SIZE(models));
    }
    return error_set(error, -EINVAL,
                     "\"%s\" is not a known model; give %s, or a part number such as LP5866RKPR", text,
                     known);
}

double model_max_ma(const struct model *model)
{
    return MAX(model->current_ma[CURRENT_CODES - 1], model->current_ma[CURRENT_CODES - 2]);
}

double model_min_ma(const struct model *model)
{
    return model->current_ma[0] / CC_MAX;
}

unsigned model_current_code(const struct model *model, double current_ma)
{
    unsigned code = 0;
    while (code + 1 < CURRENT_CODES && model->current_ma[code] < current_ma &&
           model->current_ma[code + 1] > 0)
        code++;
    return code;
}
