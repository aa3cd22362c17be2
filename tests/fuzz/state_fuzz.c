/* A state folder at start-up, and then in use. The parts are its files, and an empty one is left out. */
#include <string.h>

#include "tests/fuzz/support/json_mutator.h"
#include "tests/fuzz/support/rig.h"
#include "tests/fuzz/support/scratch.h"

MUTATE_AS_JSON

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const files[] = {"live.json",        "presets/1.json", "presets/2.json",
                                        "playlists/1.json", "schedule.json",  "images/1.image"};
    static const char use[] =
        "[{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"preset.get\",\"params\":{\"name\":\"a\"}},"
        "{\"jsonrpc\":\"2.0\",\"id\":2,\"method\":\"preset.load\",\"params\":{\"name\":\"a\"}},"
        "{\"jsonrpc\":\"2.0\",\"id\":3,\"method\":\"playlist.play\",\"params\":{\"name\":\"a\"}}]";
    scratch_clear();
    struct parts parts = {.rest = data, .rest_size = size};
    for (size_t i = 0; i < ARRAY_SIZE(files) && parts_next(&parts); i++) {
        if (parts.size)
            scratch_write(files[i], parts.bytes, parts.size);
    }
    parts_finish(&parts);

    struct rig rig;
    rig_init(&rig, scratch_folder());
    rig_step(&rig, 8);
    rig_call(&rig, use, strlen(use));
    rig_look(&rig);
    rig_finish(&rig);
    return 0;
}
