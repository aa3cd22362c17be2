/*
 * One chip as a state machine. It writes scripts and is told how they ended; it does no I/O and reads no
 * clock. Besides frames there are chores, one at a time: set-up, checks, tuning, standby. Scripts must be
 * carried out in the order in which they were planned, so the state runs ahead of the chip, and a failure
 * takes it back.
 */
#pragma once

#include "bus/script.h"
#include "chip/faults.h"

enum chip_state { CHIP_OFFLINE, CHIP_OK, CHIP_STANDBY };

enum chore {
    CHORE_NONE,
    CHORE_SET_UP,
    CHORE_RETUNE,
    CHORE_READ_FAULTS,
    CHORE_READ_ALL,
    CHORE_STANDBY,
    CHORE_CHECK
};

struct chip {
    struct chip_settings settings;
    struct tuning tuning;
    /* A self-test has the chip: it runs on plain settings instead of its tuning. */
    bool under_test;
    struct wire_cost cost;

    enum chip_state state;
    /* Why it is offline: a negative errno. */
    int failure;
    bool was_ever_set_up;
    /* Set-ups after it was lost, and failed transfers. */
    uint64_t resets, errors;
    struct faults faults;

    /* Images of registers: what the chip is to hold, and what it holds once the planned scripts have run. */
    uint8_t wanted[REG_PWM], held[REG_END];
    /* What the last CHORE_READ_ALL read, and how many there have been. */
    uint8_t read_back[REG_END];
    unsigned read_backs;
    bool wants_set_up, wants_retune, wants_faults, wants_read_back;
    /* Retuning will brighten dots, so it waits until a frame that allows for that is on display. */
    bool retune_waits;
    /* step_ma has risen since the last frame was planned. */
    bool steps_raised;
    /* It has missed a frame, or the power limit may now allow another. */
    bool wants_frame;
    /* Its PWM data is in doubt: the next upload is a full one. */
    bool stale;

    /* Each dot's mean current for one step of level. During a change of tuning, the higher of the two. */
    float step_ma[MAX_DOTS];
    /* The most that it can be drawing, whatever became of the last upload. */
    double bound_ma;
    /* What the last frame that it latched draws. */
    double drawn_ma;

    /* The PWM data that the check under way should find. */
    uint8_t checked_pwm[2 * MAX_DOTS];
    size_t checked_size;

    enum chore chore;
    int64_t check_ns, set_up_ns, refresh_ns;
    bool frame_pending;
    struct script chore_script, frame_script;
};

void chip_init(struct chip *chip, const struct chip_settings *settings);

/* Works out what the chip is to hold, after a change of `tuning` or `under_test`. */
void chip_retarget(struct chip *chip);

/* Whether it holds what it should, or is offline and will get it at set-up. */
bool chip_is_tuned(const struct chip *chip);

/* When a chore is next due. `standby_ns` is the time from which it may sleep, or TIME_NEVER. */
int64_t chip_chore_due_ns(const struct chip *chip, int64_t standby_ns);

/* About how long a check, the usual chore, takes. */
int64_t chip_check_ns(const struct chip *chip);

/* Fills chore_script with the chore that is due. */
void chip_plan_chore(struct chip *chip, int64_t standby_ns, int64_t now_ns);
void chip_chore_done(struct chip *chip, int status, int64_t now_ns);

/* When a chip that takes frames needs one even if the picture stays. */
int64_t chip_frame_due_ns(const struct chip *chip);

bool chip_takes_frames(const struct chip *chip);

/* The dots that it scans, and the bytes of PWM data for each. */
size_t chip_dots(const struct chip *chip);
size_t chip_dot_size(const struct chip *chip);

/* Starts frame_script with what must come before PWM data, such as waking. */
void chip_begin_frame(struct chip *chip, int64_t now_ns);

/* -ECANCELED says that the frame went on without this chip. */
void chip_frame_done(struct chip *chip, int status);

/* Whether it has had one attempt at set-up. */
bool chip_was_tried(const struct chip *chip);

/* Fails, saying why, unless its registers can be read now. */
int chip_check_readable(const struct chip *chip, struct error *error);

const char *chip_state_name(enum chip_state state);

/* Why it is offline, and what to look at. */
const char *chip_failure_text(const struct chip *chip);
