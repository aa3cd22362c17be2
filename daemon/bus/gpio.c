#include "bus/gpio.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bus/gpiod_api.h"

/* Chip numbers have gaps, and move between kernels. */
enum { CHIP_NUMBERS = 256 };

static const char enabling[] = "List the GPIO chips with gpiodetect";

struct found_chip {
    struct gpiod_chip *chip;
    struct gpio_chip_facts facts;
    char path[PATH_MAX];
};

static int open_chip(struct found_chip *found)
{
    /* libgpiod 1.6 refuses a symbolic link, such as one that udev made. */
    char real[PATH_MAX];
    found->chip = gpiod_chip_open(realpath(found->path, real) ? real : found->path);
    if (!found->chip)
        return error_errno();
    int status = gpio_chip_facts(found->chip, &found->facts);
    if (status < 0)
        gpiod_chip_close(found->chip);
    return status;
}

/* Opens the first chip that has the label, or without a label the first that has the line's name. */
static int search_chips(struct found_chip *found, const struct line_settings *settings, struct error *error)
{
    int denial = 0;
    for (int number = 0; number < CHIP_NUMBERS; number++) {
        snprintf(found->path, sizeof found->path, "/dev/gpiochip%d", number);
        int status = open_chip(found);
        if (!denial && (status == -EACCES || status == -EPERM))
            denial = platform_explain(status, found->path, enabling, error);
        if (status != 0)
            continue;
        if (settings->chip[0] ? strcmp(found->facts.label, settings->chip) == 0
                              : gpio_chip_find_line(found->chip, settings->name) >= 0)
            return 0;
        gpiod_chip_close(found->chip);
    }
    if (denial)
        return denial;
    if (settings->chip[0])
        return error_set(error, -ENOENT, "no GPIO chip has the label \"%s\". %s", settings->chip, enabling);
    return error_set(error, -ENOENT,
                     "no GPIO chip has a line named \"%s\". List the lines with gpioinfo, or try the "
                     "configuration with --simulate",
                     settings->name);
}

static int find_chip(struct found_chip *found, const struct line_settings *settings, struct error *error)
{
    bool is_path = strchr(settings->chip, '/');
    if (!is_path && strncmp(settings->chip, "gpiochip", strlen("gpiochip")) != 0)
        return search_chips(found, settings, error);
    snprintf(found->path, sizeof found->path, "%s%s", is_path ? "" : "/dev/", settings->chip);
    int status = open_chip(found);
    if (status == -ENOTTY)
        return error_set(error, status, "%s is not a GPIO chip. %s", found->path, enabling);
    return status == 0 ? 0 : platform_explain(status, found->path, enabling, error);
}

int gpio_request(struct line **line, const struct line_settings *settings, const char *consumer,
                 struct error *error)
{
    struct found_chip found = {0};
    int status = find_chip(&found, settings, error);
    if (status != 0)
        return status;

    int offset = settings->name[0] ? gpio_chip_find_line(found.chip, settings->name) : settings->offset;
    if (offset < 0 || offset >= found.facts.line_count) {
        gpiod_chip_close(found.chip);
        if (settings->name[0])
            return error_set(error, -ENOENT, "%s has no line named \"%s\". List its lines with gpioinfo",
                             found.path, settings->name);
        return error_set(error, -ENOENT, "%s has no line %d; give one from 0 to %d", found.path, offset,
                         found.facts.line_count - 1);
    }
    status = gpio_chip_request_output(found.chip, line, (unsigned)offset, consumer);
    if (status == -EBUSY)
        return error_set(error, status, "line %d of %s is in use. gpioinfo shows who holds it", offset,
                         found.path);
    if (status < 0)
        return error_set(error, status, "line %d of %s: %s", offset, found.path, strerror(-status));
    return 0;
}
