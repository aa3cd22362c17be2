/* The data sheet's sequences, as steps added to a script. `registers` is an image of what the chip is to
 * hold. */
#pragma once

#include "bus/script.h"
#include "chip/settings.h"

/* From any state to configured, enabled and dark. It writes no PWM data, so VSYNC may go on meanwhile. */
void sequence_set_up(struct script *script, const struct chip_settings *settings, const uint8_t *registers);

/* For a chip that cannot be read: mends a reset if there was one, and changes nothing otherwise. */
void sequence_refresh(struct script *script, const struct chip_settings *settings, const uint8_t *registers);

void sequence_enable(struct script *script);
void sequence_standby(struct script *script);

/* Fails the script if the enabled chip is not there, or has been reset. Nothing without `readback`. */
void sequence_verify(struct script *script, const struct chip_settings *settings, const uint8_t *registers);

/* Whether going from one image to the other takes the chip through standby, or changes what PWM data means.
 */
bool sequence_needs_set_up(const uint8_t *from, const uint8_t *to);

/* Any other change. On the way no dot is brighter than it is before or after. */
void sequence_retune(struct script *script, const struct chip_settings *settings, const uint8_t *from,
                     const uint8_t *to);

/* Reads the open and short flags, and clears them. */
void sequence_read_faults(struct script *script, const struct chip_settings *settings);

/* Reads every register that the model has. */
void sequence_read_all(struct script *script, const struct chip_settings *settings);

/* From any state to dark and in standby, with nothing left that could light up again. */
void sequence_shut_down(struct script *script);
