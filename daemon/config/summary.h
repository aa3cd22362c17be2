/* What a configuration comes to, in words. */
#pragma once

#include "config/config.h"

/* For --check: the canvas, the currents, the load on each bus and the highest frame rate. */
void config_print_summary(const struct config *config, FILE *out);

/* Tells what is allowed but worth knowing: on `out`, or in the log if that is NULL. */
void config_write_notes(const struct config *config, FILE *out);
