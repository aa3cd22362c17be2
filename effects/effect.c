#include "effects/effect.h"

#include <string.h>

#include "effects/list.h"
#include "effects/support/define.h"

#define DECLARE(name) extern const struct effect name##_effect;
#define ADDRESS(name) &name##_effect,

EFFECTS(DECLARE)

const struct effect *const effect_list[] = {EFFECTS(ADDRESS) NULL};

const struct effect *effect_find(const char *name)
{
    const struct effect *const *effect = effect_list;
    while (*effect && strcmp((*effect)->name, name) != 0)
        effect++;
    return *effect;
}

double effect_speed(const struct effect *effect, const void *params)
{
    for (const struct param *param = effect->params; param->type != PARAM_END; param++) {
        if (param->type == PARAM_NUMBER && strcmp(param->name, "speed") == 0)
            return *(const float *)((const char *)params + param->offset);
    }
    return 1;
}

bool effect_always_still(const void *params)
{
    (void)params;
    return true;
}
