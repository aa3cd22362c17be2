#include "chip/chip.h"

#include <string.h>

#include "base/clock.h"
#include "chip/sequences.h"

/* A lost chip is to be back within a second: one interval to notice, and one to try again. */
#define CHECK_INTERVAL_NS (250 * NS_PER_MS)
#define RETRY_INTERVAL_NS (250 * NS_PER_MS)
#define STANDBY_CHECK_INTERVAL_NS (5 * NS_PER_S)
#define BLIND_REFRESH_INTERVAL_NS (900 * NS_PER_MS)

void chip_init(struct chip *chip, const struct chip_settings *settings)
{
    memset(chip, 0, sizeof *chip);
    chip->settings = *settings;
    chip->tuning = settings->tuning;
    chip->cost = port_settings_cost(&settings->port);
    chip->wants_set_up = true;
    chip_retarget(chip);
}

/* Every fitted dot is scanned, on and undimmed, at a current that lets a short show. */
static void strip_for_test(struct tuning *tuning, const struct chip_settings *settings)
{
    tuning->current_ma = CLAMP(2 * SHORT_DETECTION_MA, tuning->current_ma, settings->max_current_ma);
    tuning->lines = settings->tuning.lines;
    tuning->global_pwm_percent = 100;
    tuning->scale = 0;
    for (size_t color = 0; color < ARRAY_SIZE(tuning->color_ma); color++) {
        if (tuning->color_ma[color] > 0)
            tuning->color_ma[color] = MAX(tuning->color_ma[color], 2 * SHORT_DETECTION_MA);
    }
    memset(tuning->dot_group, 0, sizeof tuning->dot_group);
    memset(tuning->dot_off, 0, sizeof tuning->dot_off);
    for (size_t dot = 0; dot < MAX_DOTS; dot++)
        tuning->dot_percent[dot] = 100;
}

/* Returns whether any dot counts for more than before. */
static bool raise_steps(struct chip *chip, const uint8_t *registers)
{
    bool raised = false;
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        float step_ma = (float)(dot_mean_ma(registers, chip->settings.model, dot) / UINT16_MAX);
        raised |= step_ma > chip->step_ma[dot];
        chip->step_ma[dot] = MAX(step_ma, chip->step_ma[dot]);
    }
    return raised;
}

static void take_steps_from_held(struct chip *chip)
{
    memset(chip->step_ma, 0, sizeof chip->step_ma);
    raise_steps(chip, chip->held);
    chip->retune_waits = false;
    chip->wants_frame = true;
}

void chip_retarget(struct chip *chip)
{
    struct tuning tuning = chip->tuning;
    if (chip->under_test)
        strip_for_test(&tuning, &chip->settings);
    tuning_encode(&tuning, &chip->settings, chip->wanted);
    if (chip->state == CHIP_OFFLINE)
        return;
    chip->wants_set_up = sequence_needs_set_up(chip->held, chip->wanted);
    chip->wants_retune = !chip->wants_set_up && memcmp(chip->held, chip->wanted, REG_PWM) != 0;
    if (chip->wants_retune && raise_steps(chip, chip->wanted))
        chip->retune_waits = chip->steps_raised = true;
    /* A change may have been taken back before it was made. */
    if (chip_is_tuned(chip))
        take_steps_from_held(chip);
}

bool chip_is_tuned(const struct chip *chip)
{
    return chip->state == CHIP_OFFLINE || !(chip->wants_set_up || chip->wants_retune ||
                                            chip->chore == CHORE_SET_UP || chip->chore == CHORE_RETUNE);
}

/* The chore that comes next, and when. */
static enum chore next_chore(const struct chip *chip, int64_t standby_ns, int64_t *due_ns)
{
    *due_ns = chip->state == CHIP_OFFLINE ? chip->set_up_ns : 0;
    if (chip->wants_set_up)
        return CHORE_SET_UP;
    if (chip->wants_retune && !chip->retune_waits)
        return CHORE_RETUNE;
    if (chip->wants_faults)
        return CHORE_READ_FAULTS;
    if (chip->wants_read_back)
        return CHORE_READ_ALL;
    *due_ns = chip->settings.readback ? chip->check_ns : TIME_NEVER;
    if (chip->state == CHIP_OK && !chip->stale && !chip->wants_frame && !chip->under_test &&
        standby_ns <= *due_ns) {
        *due_ns = standby_ns;
        return CHORE_STANDBY;
    }
    return CHORE_CHECK;
}

int64_t chip_chore_due_ns(const struct chip *chip, int64_t standby_ns)
{
    int64_t due_ns = TIME_NEVER;
    if (chip->chore == CHORE_NONE && !chip->frame_pending)
        next_chore(chip, standby_ns, &due_ns);
    return due_ns;
}

static void wake(struct chip *chip, struct script *script, int64_t now_ns)
{
    sequence_enable(script);
    sequence_verify(script, &chip->settings, chip->held);
    chip->state = CHIP_OK;
    chip->check_ns = now_ns + CHECK_INTERVAL_NS;
}

static size_t checked_size(const struct chip *chip)
{
    return chip->settings.port.kind == PORT_SPI ? chip_dots(chip) * chip_dot_size(chip) : 0;
}

int64_t chip_check_ns(const struct chip *chip)
{
    return 8 * chip->cost.transaction_ns +
           (int64_t)(REG_DOT_GRP_SEL + 1 + checked_size(chip)) * chip->cost.byte_ns;
}

static void plan_check(struct chip *chip, struct script *script, int64_t now_ns)
{
    bool asleep = chip->state == CHIP_STANDBY;
    if (asleep)
        sequence_enable(script);
    sequence_verify(script, &chip->settings, chip->held);
    if (asleep)
        sequence_standby(script);
    else
        script_read(script, REG_FAULT_STATE, 1);
    chip->checked_size = asleep || chip->stale ? 0 : checked_size(chip);
    memcpy(chip->checked_pwm, chip->held + REG_PWM, chip->checked_size);
    if (chip->checked_size)
        script_read(script, REG_PWM, chip->checked_size);
    chip->check_ns = now_ns + (asleep ? STANDBY_CHECK_INTERVAL_NS : CHECK_INTERVAL_NS);
}

void chip_plan_chore(struct chip *chip, int64_t standby_ns, int64_t now_ns)
{
    struct script *script = &chip->chore_script;
    int64_t due_ns;
    chip->chore = next_chore(chip, standby_ns, &due_ns);
    script_clear(script);
    if (chip->state == CHIP_STANDBY && chip->chore != CHORE_CHECK && chip->chore != CHORE_SET_UP)
        wake(chip, script, now_ns);

    switch (chip->chore) {
    case CHORE_SET_UP:
        sequence_set_up(script, &chip->settings, chip->wanted);
        memcpy(chip->held, chip->wanted, REG_PWM);
        memset(chip->held + REG_PWM, 0, REG_END - REG_PWM);
        chip->set_up_ns = now_ns + RETRY_INTERVAL_NS;
        break;
    case CHORE_RETUNE:
        sequence_retune(script, &chip->settings, chip->held, chip->wanted);
        memcpy(chip->held, chip->wanted, REG_PWM);
        break;
    case CHORE_READ_FAULTS:
        /* A chip that is not there reads as all ones, which are not faults. */
        sequence_read_faults(script, &chip->settings);
        sequence_verify(script, &chip->settings, chip->held);
        break;
    case CHORE_READ_ALL:
        sequence_read_all(script, &chip->settings);
        chip->wants_read_back = false;
        break;
    case CHORE_STANDBY:
        sequence_standby(script);
        chip->state = CHIP_STANDBY;
        chip->check_ns = now_ns + STANDBY_CHECK_INTERVAL_NS;
        break;
    default:
        plan_check(chip, script, now_ns);
    }
}

static void lose(struct chip *chip, int status)
{
    chip->state = CHIP_OFFLINE;
    chip->failure = status;
    chip->wants_set_up = true;
    chip->wants_retune = chip->wants_faults = chip->wants_read_back = chip->retune_waits = false;
}

static void finish_set_up(struct chip *chip, int64_t now_ns)
{
    chip->resets += chip->state == CHIP_OFFLINE && chip->was_ever_set_up;
    chip->was_ever_set_up = chip->stale = true;
    chip->state = CHIP_OK;
    chip->bound_ma = chip->drawn_ma = 0;
    chip->check_ns = now_ns + CHECK_INTERVAL_NS;
    chip->refresh_ns = now_ns + BLIND_REFRESH_INTERVAL_NS;
}

/* SPI has no acknowledge, so a write can be lost without a sign. Then the next upload is a full one. */
static void compare_pwm(struct chip *chip, const uint8_t *read)
{
    if (chip->checked_size && memcmp(read + REG_PWM, chip->checked_pwm, chip->checked_size) != 0) {
        chip->stale = true;
        chip->errors++;
    }
}

void chip_chore_done(struct chip *chip, int status, int64_t now_ns)
{
    enum chore chore = chip->chore;
    chip->chore = CHORE_NONE;
    if (status < 0) {
        lose(chip, status);
        return;
    }
    if (chore == CHORE_SET_UP)
        finish_set_up(chip, now_ns);
    if (chore == CHORE_SET_UP || chore == CHORE_RETUNE) {
        take_steps_from_held(chip);
        faults_interrupt(&chip->faults);
        /* The tuning may have changed again meanwhile. */
        chip_retarget(chip);
    } else if (chore == CHORE_READ_ALL) {
        script_copy_reads(&chip->chore_script, chip->read_back);
        chip->read_backs++;
    } else if (chore != CHORE_STANDBY) {
        uint8_t read[REG_END] = {0};
        script_copy_reads(&chip->chore_script, read);
        if (chore == CHORE_READ_FAULTS)
            chip->wants_faults = false;
        else
            compare_pwm(chip, read);
        if (read[REG_FAULT_STATE])
            chip->wants_faults = true;
        else if (chore == CHORE_READ_FAULTS || chip->faults.count)
            faults_update(&chip->faults, &chip->settings, chip->held, read);
    }
}

bool chip_takes_frames(const struct chip *chip)
{
    return chip->state != CHIP_OFFLINE && chip->chore != CHORE_SET_UP && !chip->frame_pending;
}

int64_t chip_frame_due_ns(const struct chip *chip)
{
    if (chip->wants_frame || chip->retune_waits || (chip->stale && chip->state == CHIP_OK))
        return 0;
    return chip->state == CHIP_OK && !chip->settings.readback ? chip->refresh_ns : TIME_NEVER;
}

size_t chip_dots(const struct chip *chip)
{
    return SINKS * field_get(chip->held, FIELD_MAX_LINE_NUM);
}

size_t chip_dot_size(const struct chip *chip)
{
    return chip->settings.mode == 3 ? 2 : 1;
}

void chip_begin_frame(struct chip *chip, int64_t now_ns)
{
    struct script *script = &chip->frame_script;
    script_clear(script);
    chip->steps_raised = false;
    if (!chip->settings.readback && (chip->state == CHIP_STANDBY || now_ns >= chip->refresh_ns)) {
        sequence_refresh(script, &chip->settings, chip->held);
        chip->state = CHIP_OK;
        chip->stale = true;
        chip->refresh_ns = now_ns + BLIND_REFRESH_INTERVAL_NS;
    } else if (chip->state == CHIP_STANDBY) {
        wake(chip, script, now_ns);
    }
}

void chip_frame_done(struct chip *chip, int status)
{
    chip->frame_pending = false;
    /* A frame that began by waking the chip may not have got that far. */
    if (status == -ECANCELED && chip->frame_script.steps[0].reg == REG_CHIP_EN)
        chip->wants_set_up = true;
    if (status == -ECANCELED)
        chip->stale = true;
    else if (status < 0)
        lose(chip, status);
}

bool chip_was_tried(const struct chip *chip)
{
    return chip->was_ever_set_up || chip->failure != 0;
}

int chip_check_readable(const struct chip *chip, struct error *error)
{
    const char *name = chip->settings.name;
    if (!chip->settings.readback)
        return error_set(error, -EOPNOTSUPP, "chip \"%s\" cannot be read: it has \"readback\": false", name);
    if (chip->state == CHIP_OFFLINE)
        return error_set(error, -EIO, "chip \"%s\" is offline: %s", name, chip_failure_text(chip));
    return 0;
}

const char *chip_state_name(enum chip_state state)
{
    return state == CHIP_OK ? "ok" : state == CHIP_STANDBY ? "standby" : "offline";
}

const char *chip_failure_text(const struct chip *chip)
{
    switch (chip->failure) {
    case 0:
        return "it has not been set up yet";
    case -EBADMSG:
        return chip->settings.port.kind == PORT_SPI
                   ? "it does not hold what was written; check its supply, VIO_EN, IFS and MISO, or set "
                     "\"readback\": false if MISO is not wired"
                   : "it does not hold what was written; check its supply";
    case -ENXIO:
    case -EREMOTEIO:
        return "it does not acknowledge; check its supply, VIO_EN, IFS and the address pins";
    case -ETIMEDOUT:
        return "its bus is stuck";
    default:
        return strerror(-chip->failure);
    }
}
