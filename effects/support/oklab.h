#pragma once

#include "base/color.h"

/*
 * Mixes two colours in Björn Ottosson's OKLab, where equal steps look equal. An `amount` of 0 or 1 gives an
 * end exactly. It takes six cube roots, so it is for tables and frames, not for pixels.
 */
struct rgb oklab_mix(struct rgb from, struct rgb to, float amount);
