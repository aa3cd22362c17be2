/* Finds a GPIO line by number or name, on a chip given by path, name or label, and takes it as an output. */
#pragma once

#include "bus/platform.h"

int gpio_request(struct line **line, const struct line_settings *settings, const char *consumer,
                 struct error *error);
