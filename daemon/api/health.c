#include "api/health.h"

#include "api/chip_describe.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"

/* A loose wire can lose a chip several times a second. */
#define QUIET_NS (10 * NS_PER_S)

static void log_state(struct health_record *record, const struct chip *chip, int64_t now_ns)
{
    if (chip->state == CHIP_OFFLINE && !record->logged_loss && now_ns >= record->quiet_until_ns) {
        log_warning("chip \"%s\" is offline: %s", chip->settings.name, chip_failure_text(chip));
        record->logged_loss = true;
        record->quiet_until_ns = now_ns + QUIET_NS;
    } else if (chip->state != CHIP_OFFLINE && record->logged_loss) {
        log_info("chip \"%s\" is back", chip->settings.name);
        record->logged_loss = false;
    }
}

/* Each fault is logged the first time that it is seen; events tell of every coming and going. */
static void log_faults(struct health_record *record, const struct chip *chip)
{
    char list[400] = "";
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        unsigned fresh = chip->faults.known[dot] & ~record->logged_faults[dot];
        if (fresh)
            text_append(list, sizeof list, "; line %zu, sink %zu (pixel %u) is %s", dot / SINKS, dot % SINKS,
                        chip->settings.wiring.pixels[dot], fresh & LED_OPEN ? "open" : "shorted");
        record->logged_faults[dot] |= fresh;
    }
    if (list[0])
        log_warning("chip \"%s\": %s", chip->settings.name, list + 2);
}

void health_report(struct health *health, const struct board *board, struct api *api, int64_t now_ns)
{
    for (size_t i = 0; i < board->count; i++) {
        const struct chip *chip = &board->chips[i].chip;
        struct health_record *record = &health->records[i];
        if (!chip_was_tried(chip))
            continue;
        log_state(record, chip, now_ns);
        if (!record->known || record->state != chip->state || record->resets != chip->resets)
            api_emit(api, "chip.state", chip_describe_health(chip));
        record->known = true;
        record->state = chip->state;
        record->resets = chip->resets;
        /* A test forgets the faults and finds them again. */
        if (record->faults_version != chip->faults.version && !chip->under_test) {
            log_faults(record, chip);
            api_emit(api, "chip.faults", chip_describe_health(chip));
            record->faults_version = chip->faults.version;
        }
    }
}

bool health_check(const struct board *board, struct error *error)
{
    for (size_t i = 0; i < board->count; i++) {
        const struct chip *chip = &board->chips[i].chip;
        if (chip->state == CHIP_OFFLINE) {
            error_format(error, NULL, "chip \"%s\" is offline: %s", chip->settings.name,
                         chip_failure_text(chip));
            return false;
        }
    }
    return true;
}
