/*
 * All chips together: turns a frame into a script for each, within the power limit, and decides when they may
 * sleep. Like a chip, it does no I/O and reads no clock.
 */
#pragma once

#include "chip/levels.h"
#include "chip/self_test.h"

struct board_chip {
    struct chip chip;
    /* Set by the caller while the chip's bus is stuck. */
    bool unreachable;
    /* The chip has a part in the frame that was planned last. */
    bool in_frame;
    /* The chip whose broadcast carries that part, if one does. */
    struct board_chip *carrier;
    struct levels levels;
    bool changed[MAX_DOTS];
};

struct board {
    size_t count;
    struct board_chip *chips;
    /* 0 for none. */
    double power_limit_ma;
    bool i2c_broadcast;
    struct self_test test;

    /* Of the frame that was planned last. */
    uint64_t frame_number;
    bool lit, limited, unsettled, shows_test;
    /* It keeps the power limit only if every chip gets its part: otherwise it must not be latched. */
    bool needs_all;
    /* When the chips may sleep; TIME_NEVER while anything is lit. */
    int64_t standby_ns;
};

int board_init(struct board *board, const struct chip_settings *settings, size_t count, struct error *error);
void board_finish(struct board *board);

/* Fills the frame_script of each chip that needs one, and sets its frame_pending. */
void board_plan_frame(struct board *board, const struct rgb16 *frame, int64_t now_ns);

/* How one chip's frame_script ended. */
void board_upload_done(struct board *board, size_t index, int status);

/* The frame is over: `latched` unless needs_all held it back. Uploads that are not done were left out. */
void board_frame_done(struct board *board, bool latched, int64_t now_ns);

/* Moves a self-test on. Call it between frames. */
void board_advance(struct board *board, int64_t now_ns);

/* When a frame is needed even if the picture stays. */
int64_t board_frame_due_ns(const struct board *board);

/* The same, but only for chips that do not show what they should. */
int64_t board_chips_due_ns(const struct board *board);

/* What the LEDs draw. A chip that cannot be reached counts with what it last showed. */
double board_current_ma(const struct board *board);
