#include "base/param.h"

#include <assert.h>

static size_t append(const struct param *table, size_t offset, struct param *flat, size_t count)
{
    for (const struct param *param = table; param && param->type != PARAM_END; param++) {
        if (param->type == PARAM_INCLUDE) {
            count = append(param->members, offset + param->offset, flat, count);
        } else {
            assert(count < PARAMS_MAX);
            flat[count] = *param;
            flat[count++].offset += offset;
        }
    }
    return count;
}

size_t params_flatten(const struct param *table, struct param flat[PARAMS_MAX])
{
    return append(table, 0, flat, 0);
}
