/* Starts the parts in order, runs the loop until a signal, and stops them in reverse. */
#pragma once

#include "config/config.h"

struct daemon_options {
    /* NULL keeps the state in memory only. */
    const char *state_directory;
    /* The value of --listen, or NULL. */
    const char *listen;
    bool simulate;
};

/* Returns 0 after a clean stop. Failures are logged. */
int daemon_run(struct config *config, const struct daemon_options *options);
