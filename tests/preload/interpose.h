/*
 * A preloaded library puts made-up devices under an unchanged program. interpose.c takes over every spidev,
 * i2c-dev and gpiochip path, so that no real device is ever reached, and answers the GPIO ioctls of both
 * libgpiod versions. A back end provides the rest; each call returns what the kernel would, or a negative
 * errno.
 *
 * /dev/gpiochip2, labelled "test-gpio", has lines GPIO0 to GPIO31. Line 5 is in use. /dev/gpiochip0 has other
 * names.
 */
#pragma once

#include <stdbool.h>

#define EXPORT __attribute__((visibility("default")))

enum { VSYNC_LINE = 17, ENABLE_LINE = 27, BUSY_LINE = 5 };

int backend_open(const char *path);
int backend_ioctl(int index, unsigned long request, void *argument);
void backend_drive(unsigned line, bool high);
