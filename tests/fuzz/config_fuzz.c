/* A configuration file. A second part is the file "other", for the settings that name one. */
#include "tests/fuzz/support/configure.h"
#include "tests/fuzz/support/json_mutator.h"
#include "tests/fuzz/support/scratch.h"

MUTATE_AS_JSON

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct parts first = {.rest = data, .rest_size = size};
    parts_next(&first);
    scratch_write("other", first.rest, first.rest_size);
    configure(scratch_write("config.json", first.bytes, first.size));
    parts_finish(&first);
    return 0;
}
