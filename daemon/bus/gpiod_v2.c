#include <stdio.h>
#include <stdlib.h>

#include "bus/gpiod_api.h"

struct requested_line {
    struct line base;
    struct gpiod_line_request *request;
    unsigned offset;
};

int gpio_chip_facts(struct gpiod_chip *chip, struct gpio_chip_facts *facts)
{
    struct gpiod_chip_info *info = gpiod_chip_get_info(chip);
    if (!info)
        return error_errno();
    snprintf(facts->label, sizeof facts->label, "%s", gpiod_chip_info_get_label(info));
    facts->line_count = (int)gpiod_chip_info_get_num_lines(info);
    gpiod_chip_info_free(info);
    return 0;
}

int gpio_chip_find_line(struct gpiod_chip *chip, const char *name)
{
    int offset = gpiod_chip_get_line_offset_from_name(chip, name);
    return offset < 0 ? error_errno() : offset;
}

static int set(struct line *line, bool high)
{
    struct requested_line *self = CONTAINER_OF(line, struct requested_line, base);
    enum gpiod_line_value value = high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
    return gpiod_line_request_set_value(self->request, self->offset, value) < 0 ? error_errno() : 0;
}

static void release(struct line *line)
{
    struct requested_line *self = CONTAINER_OF(line, struct requested_line, base);
    gpiod_line_request_release(self->request);
    free(self);
}

static int request_low(struct gpiod_chip *chip, struct requested_line *self, const char *consumer)
{
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    struct gpiod_line_config *lines = gpiod_line_config_new();
    struct gpiod_request_config *options = gpiod_request_config_new();
    if (settings && lines && options &&
        gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT) == 0 &&
        gpiod_line_settings_set_output_value(settings, GPIOD_LINE_VALUE_INACTIVE) == 0 &&
        gpiod_line_config_add_line_settings(lines, &self->offset, 1, settings) == 0) {
        gpiod_request_config_set_consumer(options, consumer);
        self->request = gpiod_chip_request_lines(chip, options, lines);
    }
    int status = self->request ? 0 : error_errno();
    gpiod_request_config_free(options);
    gpiod_line_config_free(lines);
    gpiod_line_settings_free(settings);
    return status;
}

/* A request outlives its chip. */
int gpio_chip_request_output(struct gpiod_chip *chip, struct line **line, unsigned offset,
                             const char *consumer)
{
    struct requested_line *self = malloc(sizeof *self);
    if (self)
        *self = (struct requested_line){{set, release}, NULL, offset};
    int status = self ? request_low(chip, self, consumer) : -ENOMEM;
    gpiod_chip_close(chip);
    if (status == 0)
        *line = &self->base;
    else
        free(self);
    return status;
}
