/* Each dot's current, in percent, from a spreadsheet. */
#pragma once

#include "base/error.h"

/*
 * The table is either a row of 18 values for each line, or has the columns line, sink and percent. It must
 * fit `max_lines`, and in the first form cover `min_lines`. Dots that it leaves out keep their value.
 */
int calibration_parse(char *text, int min_lines, int max_lines, float *percents, struct error *error);
