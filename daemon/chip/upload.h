/* Brings a chip's PWM data up to date in the transactions that cost least on its bus. */
#pragma once

#include "bus/script.h"

struct upload {
    const uint8_t *pwm;
    size_t dots;
    /* 1 or 2. A dot's two bytes always travel together. */
    size_t dot_size;
    /* For each dot, whether the chip lacks its value. */
    const bool *changed;
};

/* Appends writes to the script, and returns their cost. Unchanged dots are sent where that saves time. */
int64_t upload_plan(const struct upload *upload, const struct wire_cost *cost, struct script *script);
