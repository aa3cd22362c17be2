/* What an effect's file starts from: the shared helpers, and the table entries that many effects have. */
#pragma once

#include "base/macros.h"
#include "effects/effect.h"
#include "effects/support/noise.h"
#include "effects/support/paint.h"
#include "effects/support/palette.h"
#include "effects/support/track.h"

/* These take the file's own parameter struct to be `struct settings`. */
#define SETTING(member, kind) PARAM(struct settings, member, kind)

#define SETTING_NUMBER(member, low, high, initial) \
    SETTING(member, PARAM_NUMBER), .min = (low), .max = (high), .fallback = #initial

#define SETTING_INT(member, low, high, initial) \
    SETTING(member, PARAM_INT), .min = (low), .max = (high), .fallback = #initial

#define SETTING_SPEED(initial) \
    SETTING_NUMBER(speed, -100, 100, initial), .help = "Multiplies time: 0 holds, and less runs backwards"

#define SETTING_COLOR(initial) SETTING(color, PARAM_COLOR), .fallback = (initial), .help = "The colour"

#define SETTING_PALETTE(initial) \
    SETTING(palette, PARAM_PALETTE), .fallback = (initial), .help = "A palette's name, or a list of colours"

#define SETTING_DIRECTION(initial)                                                  \
    SETTING(direction, PARAM_CHOICE), PARAM_CHOICES("right", "left", "up", "down"), \
        .fallback = (initial),                                                      \
        .help = "Which way it runs. On a line or a ring, right and up follow the pixels' order"

/* The members of a struct effect that every file names alike. */
#define EFFECT_PARTS .params = table, .params_size = sizeof(struct settings), .render = render

/* The is_still() of an effect that never moves. */
bool effect_always_still(const void *params);
