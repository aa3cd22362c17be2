#include "chip/board.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "chip/power.h"
#include "chip/upload.h"

#define DARK_BEFORE_STANDBY_NS NS_PER_S

int board_init(struct board *board, const struct chip_settings *settings, size_t count, struct error *error)
{
    *board = (struct board){.chips = calloc(count, sizeof *board->chips), .standby_ns = TIME_NEVER};
    if (!board->chips)
        return error_no_memory(error);
    board->count = count;
    for (size_t i = 0; i < count; i++)
        chip_init(&board->chips[i].chip, &settings[i]);
    return 0;
}

void board_finish(struct board *board)
{
    free(board->chips);
    *board = (struct board){0};
}

static void take_picture(struct board *board, const struct rgb16 *frame)
{
    for (struct board_chip *each = board->chips; each < board->chips + board->count; each++) {
        each->in_frame = !each->unreachable && chip_takes_frames(&each->chip);
        each->chip.wants_frame = !each->in_frame;
        each->carrier = NULL;
        if (!each->in_frame)
            continue;
        levels_take(&each->levels, &each->chip, frame);
        if (each->chip.under_test)
            self_test_fill(&board->test, each->levels.asked);
        levels_round(&each->levels, &each->chip, board->frame_number);
    }
    board->shows_test = board->test.phase != TEST_IDLE;
}

static bool is_lit(const struct board_chip *each)
{
    static const uint16_t dark[MAX_DOTS];
    return each->levels.unsettled ||
           memcmp(each->levels.given, dark, chip_dots(&each->chip) * sizeof *dark) != 0;
}

static int64_t plan_upload(struct chip *chip, const bool *changed, struct script *script)
{
    struct upload upload = {chip->held + REG_PWM, chip_dots(chip), chip_dot_size(chip), changed};
    return upload_plan(&upload, &chip->cost, script);
}

/* Whether a broadcast of the first chip's data is right for the other. One that is waking cannot hear it. */
static bool shows_the_same(const struct board_chip *first, const struct board_chip *other)
{
    const struct chip *a = &first->chip, *b = &other->chip;
    return other->in_frame && chip_dots(a) == chip_dots(b) && a->settings.mode == b->settings.mode &&
           (b->frame_script.step_count == 0 || b->frame_script.steps[0].reg >= REG_PWM) &&
           memcmp(a->held + REG_PWM, b->held + REG_PWM, chip_dots(a) * chip_dot_size(a)) == 0;
}

/* Replaces the uploads of one I2C bus, whose first chip this is, with one broadcast if that is quicker. */
static void try_broadcast(struct board *board, struct board_chip *first)
{
    struct board_chip *end = board->chips + board->count;
    size_t bus = first->chip.settings.bus;
    bool changed[MAX_DOTS] = {0};
    int64_t separate_ns = 0;
    for (struct board_chip *each = first; each < end; each++) {
        if (each->chip.settings.bus != bus)
            continue;
        if (!shows_the_same(first, each))
            return;
        separate_ns += script_cost_ns(&each->chip.frame_script, &each->chip.cost);
        for (size_t dot = 0; dot < chip_dots(&first->chip); dot++)
            changed[dot] |= each->changed[dot];
    }
    struct script shared;
    script_clear(&shared);
    plan_upload(&first->chip, changed, &shared);
    if (script_cost_ns(&shared, &first->chip.cost) >= separate_ns)
        return;
    shared.broadcast = true;
    first->chip.frame_script = shared;
    for (struct board_chip *each = first + 1; each < end; each++) {
        if (each->chip.settings.bus == bus) {
            script_clear(&each->chip.frame_script);
            each->carrier = first;
        }
    }
}

void board_plan_frame(struct board *board, const struct rgb16 *frame, int64_t now_ns)
{
    struct board_chip *end = board->chips + board->count;
    board->frame_number++;
    take_picture(board, frame);
    power_apply_limit(board);

    board->lit = board->shows_test;
    board->unsettled = false;
    for (struct board_chip *each = board->chips; each < end; each++) {
        board->lit |= each->in_frame && is_lit(each);
        board->unsettled |= each->in_frame && each->levels.unsettled;
    }
    if (board->lit)
        board->standby_ns = TIME_NEVER;

    for (struct board_chip *each = board->chips; each < end; each++) {
        struct chip *chip = &each->chip;
        if (each->in_frame && chip->state == CHIP_STANDBY && !board->lit)
            each->in_frame = chip->retune_waits = false;
        if (!each->in_frame)
            continue;
        double mixed_ma = levels_mixed_ma(&each->levels, chip);
        chip->bound_ma = chip->stale ? chip->bound_ma + mixed_ma : mixed_ma;
        chip_begin_frame(chip, now_ns);
        levels_store(&each->levels, chip, each->changed);
        plan_upload(chip, each->changed, &chip->frame_script);
    }
    double worst_ma = 0;
    for (const struct board_chip *each = board->chips; each < end; each++)
        worst_ma += each->chip.bound_ma;
    board->needs_all = board->power_limit_ma > 0 && worst_ma > board->power_limit_ma;

    /* Buses are numbered in the order of their first chips. */
    size_t next_bus = 0;
    for (struct board_chip *each = board->chips; each < end; each++) {
        bool is_first = each->chip.settings.bus == next_bus;
        next_bus += is_first;
        if (is_first && board->i2c_broadcast && each->chip.settings.port.kind == PORT_I2C)
            try_broadcast(board, each);
        each->chip.frame_pending |= each->in_frame && each->chip.frame_script.step_count > 0;
    }
}

void board_upload_done(struct board *board, size_t index, int status)
{
    struct board_chip *sender = &board->chips[index];
    chip_frame_done(&sender->chip, status);
    for (struct board_chip *each = sender; each < board->chips + board->count && status < 0; each++)
        each->chip.stale |= each->carrier == sender;
}

void board_frame_done(struct board *board, bool latched, int64_t now_ns)
{
    board->unsettled |= !latched;
    for (struct board_chip *each = board->chips; each < board->chips + board->count; each++) {
        struct chip *chip = &each->chip;
        chip->stale |= each->carrier && each->carrier->chip.frame_pending;
        chip->wants_frame |= !latched;
        if (!latched || !each->in_frame || chip->frame_pending || chip->stale || chip->state == CHIP_OFFLINE)
            continue;
        /* Unless the tuning changed while the frame was on its way, the frame allows for it. */
        chip->retune_waits &= chip->steps_raised;
        chip->bound_ma = chip->drawn_ma = levels_current_ma(each->levels.given, chip);
        faults_watch(&chip->faults, &chip->settings, chip->held);
        if (chip->under_test && board->shows_test)
            self_test_frame_shown(&board->test, now_ns);
    }
    if (latched && !board->lit && board->standby_ns == TIME_NEVER)
        board->standby_ns = now_ns + DARK_BEFORE_STANDBY_NS;
}

void board_advance(struct board *board, int64_t now_ns)
{
    if (board->test.phase != TEST_IDLE)
        self_test_advance(&board->test, power_budget_ma(board), now_ns);
}

int64_t board_frame_due_ns(const struct board *board)
{
    return board->unsettled || board->test.phase != TEST_IDLE ? 0 : board_chips_due_ns(board);
}

int64_t board_chips_due_ns(const struct board *board)
{
    int64_t due_ns = TIME_NEVER;
    for (const struct board_chip *each = board->chips; each < board->chips + board->count; each++) {
        if (!each->unreachable && chip_takes_frames(&each->chip))
            due_ns = MIN(due_ns, chip_frame_due_ns(&each->chip));
    }
    return due_ns;
}

double board_current_ma(const struct board *board)
{
    double sum_ma = 0;
    for (size_t i = 0; i < board->count; i++)
        sum_ma += board->chips[i].chip.drawn_ma;
    return sum_ma;
}
