#include "chip/self_test.h"

#include "base/clock.h"

/* An eighth of full duty: clear of the detection threshold, and the same in 8 and 16 bits. */
enum { TEST_LEVEL = 32 * 257 };

/* Detection takes four sub-periods, under a millisecond. In mode 1 a batch may need two frames to rise. */
enum { HOLD_FRAMES = 3 };
#define HOLD_NS (10 * NS_PER_MS)

int self_test_start(struct self_test *test, struct chip *chip, struct error *error)
{
    int status = chip_check_readable(chip, error);
    if (status < 0)
        return status;
    *test = (struct self_test){
        .phase = TEST_PREPARING, .chip = chip, .resets = chip->resets, .errors = chip->errors};
    chip->under_test = true;
    chip_retarget(chip);
    return 0;
}

static void finish(struct self_test *test, int status)
{
    test->phase = TEST_IDLE;
    test->status = status;
    test->chip->under_test = false;
    test->chip->stale = true;
    chip_retarget(test->chip);
}

static void next_batch(struct self_test *test, double budget_ma)
{
    struct chip *chip = test->chip;
    test->first_dot = test->end_dot;
    test->frames = 0;
    if (test->first_dot == chip_dots(chip)) {
        test->phase = TEST_READING;
        chip->wants_faults = true;
        return;
    }
    for (; test->end_dot < chip_dots(chip); test->end_dot++) {
        budget_ma -= (double)chip->step_ma[test->end_dot] * TEST_LEVEL;
        if (budget_ma < 0)
            break;
    }
    test->phase = TEST_LIGHTING;
    if (test->end_dot == test->first_dot)
        finish(test,
               error_set(&test->error, -ERANGE, "power_limit_ma leaves no room for the %.3g mA of one dot",
                         (double)chip->step_ma[test->end_dot] * TEST_LEVEL));
}

void self_test_advance(struct self_test *test, double budget_ma, int64_t now_ns)
{
    struct chip *chip = test->chip;
    if (test->phase == TEST_IDLE)
        return;
    if (chip->state == CHIP_OFFLINE || chip->resets != test->resets) {
        finish(test, error_set(&test->error, -EIO, "chip \"%s\" was lost during the test: %s",
                               chip->settings.name, chip_failure_text(chip)));
    } else if (chip->errors != test->errors) {
        /* A second try at reading the flags may have found them cleared by the first. */
        finish(test,
               error_set(&test->error, -EIO, "a transfer to chip \"%s\" failed during the test; run it again",
                         chip->settings.name));
    } else if (test->phase == TEST_LIGHTING) {
        if (test->frames >= HOLD_FRAMES && now_ns >= test->since_ns + HOLD_NS)
            next_batch(test, budget_ma);
    } else if (test->phase == TEST_PREPARING) {
        /* Flags from before must go, and that only works once the picture is off the chip. */
        if (chip_is_tuned(chip) && test->frames > 0 && chip->chore == CHORE_NONE) {
            test->phase = TEST_CLEARING;
            chip->wants_faults = true;
        }
    } else if (!chip->wants_faults && test->phase == TEST_CLEARING) {
        faults_forget(&chip->faults);
        next_batch(test, budget_ma);
    } else if (!chip->wants_faults) {
        finish(test, 0);
    }
}

void self_test_fill(const struct self_test *test, uint16_t *levels)
{
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        bool lit = dot >= test->first_dot && dot < test->end_dot && test->chip->settings.wiring.channels[dot];
        levels[dot] = lit ? TEST_LEVEL : 0;
    }
}

void self_test_frame_shown(struct self_test *test, int64_t now_ns)
{
    if (++test->frames == HOLD_FRAMES - 1)
        test->since_ns = now_ns;
}
