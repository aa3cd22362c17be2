#undef _FORTIFY_SOURCE
#include "interpose.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { DESCRIPTORS = 1024, LINES = 32, I2C_IOCTL_TYPE = 0x07, GPIO_IOCTL_TYPE = 0xB4, WIRED_CHIP = 2 };

/* For a bus the back end's node, for a GPIO chip its number, and for a line its offset. */
static int meanings[DESCRIPTORS];

static bool starts(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static int fail(int status)
{
    errno = -status;
    return -1;
}

static int make_descriptor(int meaning, const char *content)
{
    int fd = meaning < 0 ? fail(meaning) : memfd_create("device", MFD_CLOEXEC);
    if (fd >= DESCRIPTORS || (fd >= 0 && pwrite(fd, content, strlen(content), 0) < 0))
        abort();
    if (fd >= 0)
        meanings[fd] = meaning;
    return fd;
}

static int gpio_chip_number(const char *path)
{
    return strcmp(path, "/dev/gpiochip0") == 0   ? 0
           : strcmp(path, "/dev/gpiochip2") == 0 ? WIRED_CHIP
                                                 : -ENOENT;
}

/* libgpiod checks that a chip is a character device that sysfs knows. /dev/null, 1:3, stands in. */
static const char *stand_in(const char *path)
{
    if (starts(path, "/dev/gpiochip"))
        return gpio_chip_number(path) < 0 ? "" : "/dev/null";
    return starts(path, "/sys/bus/gpio/devices/") ? "/dev/null" : path;
}

static int open_path(const char *path, int flags, mode_t mode)
{
    if (starts(path, "/dev/spidev") || starts(path, "/dev/i2c-"))
        return make_descriptor(backend_open(path), "");
    if (starts(path, "/dev/gpiochip"))
        return make_descriptor(gpio_chip_number(path), "");
    if (starts(path, "/sys/bus/gpio/devices/"))
        return make_descriptor(0, "1:3\n");
    return openat(AT_FDCWD, path, flags, mode);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name, bugprone-reserved-identifier) */
EXPORT int open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return open_path(path, flags, mode);
}

EXPORT int open64(const char *path, int flags, ...) __attribute__((alias("open")));

EXPORT int __open_2(const char *path, int flags);
int __open_2(const char *path, int flags)
{
    return open_path(path, flags, 0);
}

EXPORT int access(const char *path, int how)
{
    return faccessat(AT_FDCWD, stand_in(path), how, 0);
}

EXPORT int stat(const char *path, struct stat *facts)
{
    return fstatat(AT_FDCWD, stand_in(path), facts, 0);
}

EXPORT int lstat(const char *path, struct stat *facts)
{
    return fstatat(AT_FDCWD, stand_in(path), facts, AT_SYMLINK_NOFOLLOW);
}

EXPORT char *realpath(const char *path, char *resolved)
{
    char *(*real)(const char *, char *) = dlsym(RTLD_NEXT, "realpath");
    if (strcmp(path, "/sys/dev/char/1:3/subsystem") == 0 && !resolved)
        return strdup("/sys/bus/gpio");
    return starts(path, "/dev/gpiochip") && !resolved ? strdup(path) : real(path, resolved);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name, bugprone-reserved-identifier) */

/* Only the wired chip's lines lead anywhere. */
static int request_line(int chip, unsigned offset, bool is_output, bool high, int *fd)
{
    if (offset >= LINES || !is_output)
        return -EINVAL;
    if (offset == BUSY_LINE)
        return -EBUSY;
    *fd = make_descriptor(chip == WIRED_CHIP ? (int)offset : LINES, "");
    backend_drive((unsigned)meanings[*fd], high);
    return 0;
}

static void name_line(char name[GPIO_MAX_NAME_SIZE], int chip, unsigned offset)
{
    snprintf(name, GPIO_MAX_NAME_SIZE, "%s%u", chip == WIRED_CHIP ? "GPIO" : "PMIC", offset);
}

static int gpio_ioctl(int meaning, unsigned long request, void *argument)
{
    union {
        struct gpiochip_info chip;
        struct gpioline_info line;
        struct gpiohandle_request handle;
        struct gpiohandle_data data;
        struct gpio_v2_line_info line_v2;
        struct gpio_v2_line_request handle_v2;
        struct gpio_v2_line_values data_v2;
    } *as = argument;
    switch (request) {
    case GPIO_GET_CHIPINFO_IOCTL:
        snprintf(as->chip.name, sizeof as->chip.name, "gpiochip%d", meaning);
        snprintf(as->chip.label, sizeof as->chip.label, meaning == WIRED_CHIP ? "test-gpio" : "pmic");
        as->chip.lines = LINES;
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        name_line(as->line.name, meaning, as->line.line_offset);
        return 0;
    case GPIO_V2_GET_LINEINFO_IOCTL:
        name_line(as->line_v2.name, meaning, as->line_v2.offset);
        return 0;
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_line(meaning, as->handle.lineoffsets[0], as->handle.flags & GPIOHANDLE_REQUEST_OUTPUT,
                            as->handle.default_values[0], &as->handle.fd);
    case GPIO_V2_GET_LINE_IOCTL:
        return request_line(meaning, as->handle_v2.offsets[0],
                            as->handle_v2.config.flags & GPIO_V2_LINE_FLAG_OUTPUT,
                            as->handle_v2.config.attrs[0].attr.values & 1, &as->handle_v2.fd);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        backend_drive((unsigned)meaning, as->data.values[0]);
        return 0;
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        backend_drive((unsigned)meaning, as->data_v2.bits & as->data_v2.mask & 1);
        return 0;
    default:
        return -ENOTTY;
    }
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
EXPORT int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    request &= 0xFFFFFFFF;
    unsigned type = _IOC_TYPE(request);
    if (fd < 0 || fd >= DESCRIPTORS ||
        (type != SPI_IOC_MAGIC && type != I2C_IOCTL_TYPE && type != GPIO_IOCTL_TYPE))
        return (int)syscall(SYS_ioctl, fd, request, argument);
    int result = type == GPIO_IOCTL_TYPE ? gpio_ioctl(meanings[fd], request, argument)
                                         : backend_ioctl(meanings[fd], request, argument);
    return result < 0 ? fail(result) : result;
}
