/* Lights every fitted dot of one chip, as many at once as the power limit allows, and reads the flags. */
#pragma once

#include "chip/chip.h"

enum test_phase { TEST_IDLE, TEST_PREPARING, TEST_CLEARING, TEST_LIGHTING, TEST_READING };

struct self_test {
    enum test_phase phase;
    struct chip *chip;
    uint64_t resets, errors;
    /* The batch that is lit, and for how long it has been. */
    size_t first_dot, end_dot;
    int frames;
    int64_t since_ns;
    /* How the last test ended. The faults are the chip's. */
    int status;
    struct error error;
};

/* Only while it is idle. */
int self_test_start(struct self_test *test, struct chip *chip, struct error *error);

/* Moves on as far as it can. `budget_ma` is what the chip may draw. */
void self_test_advance(struct self_test *test, double budget_ma, int64_t now_ns);

/* The levels that take the picture's place on the chip under test. */
void self_test_fill(const struct self_test *test, uint16_t *levels);

void self_test_frame_shown(struct self_test *test, int64_t now_ns);
