/* The ten LP586x models. None has an ID register, so the configuration says which one is fitted. */
#pragma once

#include "base/error.h"

enum { CURRENT_CODES = 8 };

struct model {
    const char *name;
    int lines;
    /* A sink's peak current for each Maximum_Current code; 0 where the code is not allowed. */
    const double *current_ma;
    /* The most that a sink may carry with VCC under 3.3 V. */
    double low_vcc_ma;
};

/* Takes a model's name or an orderable part number, in any letter case. */
int model_find(const struct model **model, const char *text, struct error *error);

double model_max_ma(const struct model *model);
double model_min_ma(const struct model *model);

/* The lowest Maximum_Current code that covers a current within the model's range. */
unsigned model_current_code(const struct model *model, double current_ma);
