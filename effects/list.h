/* Every effect, in the order of the gallery. effects/NAME.c defines NAME_effect. */
#pragma once

/* clang-format off */
#define EFFECTS(X) \
    X(solid) \
    X(breathe) \
    X(rainbow) \
    X(plasma)
/* clang-format on */
