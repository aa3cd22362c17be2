/* The files that a chip names. The first part is a map, and the rest a calibration sheet. */
#include <stdio.h>
#include <string.h>

#include "tests/fuzz/support/configure.h"
#include "tests/fuzz/support/json_mutator.h"
#include "tests/fuzz/support/scratch.h"

MUTATE_AS_JSON

static void try_file(const void *bytes, size_t size, const char *key, const char *chip)
{
    char text[512];
    snprintf(text, sizeof text,
             "{\"chips\": [{\"name\": \"a\", \"spi\": \"/dev/spidev0.0\", \"max_current_ma\": 15,"
             " \"%s\": \"other\", %s}], \"startup\": [{\"effect\": \"ripple\"}]}",
             key, chip);
    scratch_write("other", bytes, size);
    configure(scratch_write("config.json", text, strlen(text)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const chips[] = {
        "\"model\": \"LP5860\", \"order\": \"mono\", \"rotate\": 90",
        "\"model\": \"LP5864\", \"order\": \"GRB\", \"lines\": 2, \"mirror_x\": true, \"x\": 3, \"y\": 1",
    };
    struct parts first = {.rest = data, .rest_size = size};
    parts_next(&first);
    for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
        try_file(first.bytes, first.size, "map", chips[i]);
        if (first.rest)
            try_file(first.rest, first.rest_size, "dot_current_percent", chips[i]);
    }
    parts_finish(&first);
    return 0;
}
