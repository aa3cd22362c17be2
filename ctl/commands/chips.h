#pragma once

#include "protocol/json.h"

/* Prints a list of LED faults as a table. */
void chips_print_faults(const cJSON *faults);
