/* Keeps the LEDs' mean current, by the data sheet's formula, within power_limit_ma. */
#pragma once

struct board;

/* What the chips that can be reached may draw together; infinite without a limit. */
double power_budget_ma(const struct board *board);

/* Dims the levels of the chips in the frame, all by one factor, and sets `limited`. */
void power_apply_limit(struct board *board);
