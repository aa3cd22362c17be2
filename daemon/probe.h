/* --probe: looks for chips on one bus, and prints a configuration to start from. */
#pragma once

#include <stdio.h>

#include "bus/platform.h"

/* Writes nothing but Chip_EN, and puts that back. Fails with -ENODEV if it finds no chip. */
int probe_run(struct platform *platform, const char *device, FILE *out, struct error *error);
