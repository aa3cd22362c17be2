#include "tests/fuzz/support/configure.h"

#include <stdlib.h>

#include "config/summary.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/rig.h"

void configure(const char *path)
{
    struct config *config;
    struct error error = {0};
    if (!succeeded(config_load(&config, path, NULL, &error), &error))
        return;
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    config_print_summary(config, out);
    config_write_notes(config, out);
    fclose(out);
    free(text);
    rig_show_startup(config);
    config_destroy(config);
}
