/* Every effect, in the order of the gallery. effects/NAME.c defines NAME_effect. */
#pragma once

/* clang-format off */
#define EFFECTS(X) \
    X(solid) \
    X(breathe) \
    X(blink) \
    X(heartbeat) \
    X(spinner) \
    X(progress) \
    X(meter) \
    X(scanner) \
    X(chase) \
    X(rainbow) \
    X(gradient) \
    X(plasma) \
    X(aurora) \
    X(fire) \
    X(candle) \
    X(twinkle) \
    X(comet) \
    X(ripple) \
    X(rain) \
    X(wave) \
    X(lava) \
    X(white) \
    X(text) \
    X(clock) \
    X(image) \
    X(keyframes) \
    X(walk) \
    X(ramp)
/* clang-format on */
