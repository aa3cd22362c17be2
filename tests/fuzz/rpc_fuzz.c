/* JSON-RPC on the methods of the scene and the state. Each part is a message, and a frame follows it. */
#include "tests/fuzz/support/json_mutator.h"
#include "tests/fuzz/support/rig.h"

MUTATE_AS_JSON

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct rig rig;
    rig_init(&rig, NULL);
    for (struct parts parts = {.rest = data, .rest_size = size}; parts_next(&parts);)
        rig_call(&rig, (const char *)parts.bytes, parts.size);
    rig_look(&rig);
    rig_finish(&rig);
    return 0;
}
