#include <stdio.h>
#include <stdlib.h>

#include "bus/gpiod_api.h"

struct requested_line {
    struct line base;
    struct gpiod_chip *chip;
    struct gpiod_line *line;
};

int gpio_chip_facts(struct gpiod_chip *chip, struct gpio_chip_facts *facts)
{
    snprintf(facts->label, sizeof facts->label, "%s", gpiod_chip_label(chip));
    facts->line_count = (int)gpiod_chip_num_lines(chip);
    return 0;
}

int gpio_chip_find_line(struct gpiod_chip *chip, const char *name)
{
    struct gpiod_line *line = gpiod_chip_find_line(chip, name);
    return line ? (int)gpiod_line_offset(line) : -ENOENT;
}

static int set(struct line *line, bool high)
{
    struct requested_line *self = CONTAINER_OF(line, struct requested_line, base);
    return gpiod_line_set_value(self->line, high) < 0 ? error_errno() : 0;
}

/* Closing the chip releases its lines. */
static void release(struct line *line)
{
    struct requested_line *self = CONTAINER_OF(line, struct requested_line, base);
    gpiod_chip_close(self->chip);
    free(self);
}

int gpio_chip_request_output(struct gpiod_chip *chip, struct line **line, unsigned offset,
                             const char *consumer)
{
    struct requested_line *self = malloc(sizeof *self);
    struct gpiod_line *found = self ? gpiod_chip_get_line(chip, offset) : NULL;
    if (!found || gpiod_line_request_output(found, consumer, 0) < 0) {
        int status = error_errno();
        gpiod_chip_close(chip);
        free(self);
        return status;
    }
    *self = (struct requested_line){{set, release}, chip, found};
    *line = &self->base;
    return 0;
}
