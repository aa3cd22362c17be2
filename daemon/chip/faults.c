#include "chip/faults.h"

#include <string.h>

static uint8_t detectable(const struct chip_settings *settings, const uint8_t *held, size_t dot)
{
    double threshold = settings->mode == 3 ? DETECTION_PWM_16 : DETECTION_PWM_8 * 257;
    if (dot_level(held, dot) * dot_dimming(held, dot) < threshold)
        return 0;
    return dot_peak_ma(held, settings->model, dot) > SHORT_DETECTION_MA ? LED_OPEN | LED_SHORT : LED_OPEN;
}

void faults_watch(struct faults *faults, const struct chip_settings *settings, const uint8_t *held)
{
    faults->ripe = true;
    for (size_t dot = 0; dot < MAX_DOTS && faults->count; dot++) {
        if (faults->watched[dot])
            faults->watched[dot] &= detectable(settings, held, dot);
    }
}

void faults_update(struct faults *faults, const struct chip_settings *settings, const uint8_t *held,
                   const uint8_t *read)
{
    bool has_verdict = faults->ripe || settings->mode == 1, changed = false;
    faults->count = 0;
    for (size_t dot = 0; dot < MAX_DOTS; dot++) {
        uint8_t known = faults->known[dot] & ~(has_verdict ? faults->watched[dot] : 0);
        if (settings->wiring.channels[dot] != CHANNEL_NONE)
            known |= (dot_flag_get(read + REG_DOT_LOD, dot) ? LED_OPEN : 0) |
                     (dot_flag_get(read + REG_DOT_LSD, dot) ? LED_SHORT : 0);
        changed |= known != faults->known[dot];
        faults->known[dot] = known;
        faults->watched[dot] = known ? detectable(settings, held, dot) : 0;
        faults->count += !!(known & LED_OPEN) + !!(known & LED_SHORT);
    }
    faults->ripe = false;
    faults->version += changed;
}

void faults_interrupt(struct faults *faults)
{
    memset(faults->watched, 0, sizeof faults->watched);
}

void faults_forget(struct faults *faults)
{
    *faults = (struct faults){.version = faults->version + (faults->count > 0)};
}
