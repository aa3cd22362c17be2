/*
 * What the daemon needs of libgpiod. Versions 1.6 and 2.x share a header's name and little else, so the
 * build picks gpiod_v1.c or gpiod_v2.c.
 */
#pragma once

#include <gpiod.h>

#include "bus/platform.h"

struct gpio_chip_facts {
    char label[64];
    int line_count;
};

int gpio_chip_facts(struct gpiod_chip *chip, struct gpio_chip_facts *facts);

/* The offset of the line with this name, or a negative errno. */
int gpio_chip_find_line(struct gpiod_chip *chip, const char *name);

/* Takes the chip too, in every case. */
int gpio_chip_request_output(struct gpiod_chip *chip, struct line **line, unsigned offset,
                             const char *consumer);
