/* The output's part of /metrics, as Prometheus text. */
#pragma once

#include <stdio.h>

#include "output/output.h"

void metrics_write(struct output *output, FILE *out);
