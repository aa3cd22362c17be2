/*
 * A note of the hardware that the running daemon drives, for --blank. After a crash the configuration
 * itself may no longer load, or may name other chips: it can be edited at any time.
 */
#pragma once

#include "config/config.h"

/* Writes a configuration with only the chips' buses and the enable line. It blocks. */
int record_save(const struct config *config, const char *path, struct error *error);
