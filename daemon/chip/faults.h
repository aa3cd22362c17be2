/*
 * The open and shorted LEDs of one chip. The chip tests a dot only while it is bright enough, so a flag that
 * stays away proves a repair only if the dot was that bright ever since the flags were last cleared.
 */
#pragma once

#include "chip/settings.h"

enum led_fault { LED_OPEN = 1, LED_SHORT = 2 };

struct faults {
    /* Each of these has the enum led_fault bits of each dot. */
    uint8_t known[MAX_DOTS];
    /* What the chip has been able to detect all through the present watch. */
    uint8_t watched[MAX_DOTS];
    size_t count;
    /* A frame has been latched during the watch. */
    bool ripe;
    /* Counts the changes of `known`. */
    unsigned version;
};

/* For each frame that the chip shows; `held` is the image of its registers. */
void faults_watch(struct faults *faults, const struct chip_settings *settings, const uint8_t *held);

/* Takes the flags in an image of registers that were read, and starts a new watch. */
void faults_update(struct faults *faults, const struct chip_settings *settings, const uint8_t *held,
                   const uint8_t *read);

/* Ends the watch with no verdict, as when the chip has been reset. */
void faults_interrupt(struct faults *faults);

/* Forgets them all, before a test. */
void faults_forget(struct faults *faults);
