#include "chip/wiring.h"

#include <math.h>

void wiring_pick(const struct wiring *wiring, const struct rgb16 *frame, size_t dots, uint16_t *levels)
{
    for (size_t dot = 0; dot < dots; dot++) {
        struct rgb16 pixel = frame[wiring->pixels[dot]];
        const uint16_t choices[] = {0, pixel.r, pixel.g, pixel.b};
        uint8_t channel = wiring->channels[dot];
        levels[dot] = channel == CHANNEL_LUMINANCE ? rgb16_luminance(pixel) : choices[channel];
    }
}

void wiring_show(const struct wiring *wiring, const uint8_t *registers, struct rgb16 *frame)
{
    for (size_t dot = 0; dot < MAX_DOTS && field_get(registers, FIELD_CHIP_EN); dot++) {
        double duty = dot_level(registers, dot);
        if (field_get(registers, FIELD_PWM_SCALE_MODE))
            duty = 65535.0 * srgb_decode((float)(duty / 65535));
        uint16_t level = (uint16_t)lrint(duty * dot_dimming(registers, dot));
        struct rgb16 *pixel = &frame[wiring->pixels[dot]];
        uint8_t channel = wiring->channels[dot];
        if (channel == CHANNEL_RED || channel == CHANNEL_LUMINANCE)
            pixel->r = level;
        if (channel == CHANNEL_GREEN || channel == CHANNEL_LUMINANCE)
            pixel->g = level;
        if (channel == CHANNEL_BLUE || channel == CHANNEL_LUMINANCE)
            pixel->b = level;
    }
}
