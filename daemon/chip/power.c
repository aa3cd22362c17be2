#include "chip/power.h"

#include <math.h>

#include "chip/board.h"

/* The dots' currents are kept as floats: this covers their rounding. */
#define MARGIN (1 - 1e-6)

double power_budget_ma(const struct board *board)
{
    if (board->power_limit_ma == 0)
        return INFINITY;
    double budget_ma = board->power_limit_ma * MARGIN;
    for (const struct board_chip *each = board->chips; each < board->chips + board->count; each++) {
        if (each->unreachable || !chip_takes_frames(&each->chip))
            budget_ma -= each->chip.bound_ma;
    }
    return MAX(budget_ma, 0);
}

/* A self-test has sized its own share, and the picture gets the rest. */
static void dim_evenly(struct board *board, double budget_ma)
{
    struct board_chip *end = board->chips + board->count;
    double asked_ma[2] = {0}, given_ma = 0;
    for (struct board_chip *each = board->chips; each < end; each++) {
        if (each->in_frame) {
            asked_ma[each->chip.under_test] += levels_current_ma(each->levels.asked, &each->chip);
            given_ma += levels_current_ma(each->levels.given, &each->chip);
        }
    }
    board->limited = given_ma > budget_ma;
    const double allowed_ma[2] = {MAX(budget_ma - asked_ma[1], 0), budget_ma};
    for (struct board_chip *each = board->chips; each < end && board->limited; each++) {
        bool test = each->chip.under_test;
        if (each->in_frame)
            levels_dim(&each->levels, &each->chip,
                       asked_ma[test] > allowed_ma[test] ? allowed_ma[test] / asked_ma[test] : 1);
    }
}

/*
 * Mode 1 shows each byte as it arrives, so old and new values are lit together on the way. Dots therefore
 * rise only into current that is already free; what falling dots give up, they get in the next frame.
 */
static void pace_rises(struct board *board, double budget_ma)
{
    struct board_chip *end = board->chips + board->count;
    double before_ma = 0, mixed_ma = 0;
    for (struct board_chip *each = board->chips; each < end; each++) {
        if (!each->in_frame)
            continue;
        double doubt_ma = each->chip.stale ? each->chip.bound_ma : 0;
        before_ma += levels_current_ma(each->levels.before, &each->chip) + doubt_ma;
        mixed_ma += levels_mixed_ma(&each->levels, &each->chip) + doubt_ma;
    }
    for (struct board_chip *each = board->chips; each < end && mixed_ma > MAX(budget_ma, before_ma); each++) {
        if (each->in_frame)
            levels_slow_rises(&each->levels, &each->chip,
                              MAX(budget_ma - before_ma, 0) / (mixed_ma - before_ma));
    }
}

void power_apply_limit(struct board *board)
{
    board->limited = false;
    if (board->power_limit_ma == 0)
        return;
    double budget_ma = power_budget_ma(board);
    dim_evenly(board, budget_ma);
    if (board->chips[0].chip.settings.mode == 1)
        pace_rises(board, budget_ma);
}
