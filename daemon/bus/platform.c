#include "bus/platform.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/clock.h"
#include "bus/gpio.h"

static int linux_open(struct platform *platform, const char *path, bool exclusive)
{
    (void)platform;
    int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return error_errno();
    if (exclusive && flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) {
        close(fd);
        return -EBUSY;
    }
    return fd;
}

static int linux_ioctl(struct platform *platform, int fd, unsigned long request, void *argument)
{
    (void)platform;
    int result = ioctl(fd, request, argument);
    return result < 0 ? error_errno() : result;
}

static void linux_close(struct platform *platform, int fd)
{
    (void)platform;
    close(fd);
}

static void linux_sleep(struct platform *platform, int64_t duration_ns)
{
    (void)platform;
    clock_sleep_until(clock_steady_ns() + duration_ns);
}

/* The device tree fixes an adapter's clock, and sysfs shows the property as a big-endian cell. */
static int linux_i2c_hz(struct platform *platform, const char *path)
{
    (void)platform;
    struct stat node;
    if (stat(path, &node) < 0)
        return 0;
    char property[128];
    snprintf(property, sizeof property, "/sys/dev/char/%u:%u/device/of_node/clock-frequency",
             major(node.st_rdev), minor(node.st_rdev));
    int fd = open(property, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    uint32_t cell;
    bool known = read(fd, &cell, sizeof cell) == sizeof cell;
    close(fd);
    return known && ntohl(cell) <= INT32_MAX ? (int)ntohl(cell) : 0;
}

static int linux_request_line(struct platform *platform, struct line **line,
                              const struct line_settings *settings, enum line_role role, struct error *error)
{
    (void)platform;
    return gpio_request(line, settings, role == LINE_VSYNC ? "lp586xd vsync" : "lp586xd enable", error);
}

struct platform *platform_linux(void)
{
    static struct platform calls = {linux_open,  linux_ioctl,  linux_close,
                                    linux_sleep, linux_i2c_hz, linux_request_line};
    return &calls;
}

int platform_explain(int status, const char *path, const char *enabling, struct error *error)
{
    if (status == -ENOENT || status == -ENODEV || status == -ENXIO)
        return error_set(error, status, "%s does not exist. %s, or try the configuration with --simulate",
                         path, enabling);
    if (status == -EBUSY)
        return error_set(error, status, "%s is in use. Stop the other program, perhaps another lp586xd",
                         path);
    if (status != -EACCES && status != -EPERM)
        return error_set(error, status, "%s: %s", path, strerror(-status));

    struct stat node;
    const struct group *group = stat(path, &node) == 0 && node.st_gid ? getgrgid(node.st_gid) : NULL;
    if (group)
        return error_set(error, status,
                         "%s: permission denied. Add this user to the group %s; under systemd, also check "
                         "the unit's DeviceAllow",
                         path, group->gr_name);
    return error_set(error, status,
                     "%s: permission denied. Install lp586xd's udev rules, or give the node a group that "
                     "this user is in",
                     path);
}
