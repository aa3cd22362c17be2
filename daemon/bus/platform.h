/*
 * The calls through which the daemon reaches hardware. The simulator offers the same ones, so that it sits
 * below the spidev and i2c-dev code and takes the very bytes that would go on the wire.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* A GPIO line as the configuration names it. */
struct line_settings {
    /* A path, a name such as "gpiochip0" or a label. Empty to look for `name` on every chip. */
    char chip[256];
    /* Empty if the line is given by its offset. */
    char name[64];
    int offset;
};

/* An output line. Setting it returns 0 or a negative errno. */
struct line {
    int (*set)(struct line *line, bool high);
    void (*release)(struct line *line);
};

enum line_role { LINE_VSYNC, LINE_ENABLE };

/* Calls on descriptors return what the system call would, or a negative errno. Any thread may make them. */
struct platform {
    int (*open)(struct platform *platform, const char *path, bool exclusive);
    int (*ioctl)(struct platform *platform, int fd, unsigned long request, void *argument);
    void (*close)(struct platform *platform, int fd);
    void (*sleep)(struct platform *platform, int64_t duration_ns);
    /* The clock of an I2C adapter, or 0 if that is not known. */
    int (*i2c_hz)(struct platform *platform, const char *path);
    /* Takes a line as an output that starts low. */
    int (*request_line)(struct platform *platform, struct line **line, const struct line_settings *settings,
                        enum line_role role, struct error *error);
};

/* The running kernel's devices. */
struct platform *platform_linux(void);

/* Words the failure to open a device node, with what to do about it. `enabling` says how to get the node. */
int platform_explain(int status, const char *path, const char *enabling, struct error *error);
