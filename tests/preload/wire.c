/*
 * Devices for the benchmark: they take as long as the wire would, and do next to nothing else, so that the
 * CPU time measured is the program's. Any address answers, and registers hold what was written.
 *
 *   WIRE_JOURNAL  A file, already of its full size, that gets a struct journal.
 *   WIRE_I2C_HZ   The clock of every I2C bus.
 *   WIRE_SPIN_US  A transfer spins through its last so many microseconds, since a sleep ends late.
 *   WIRE_DEV      If set, the folder that is listed in place of /dev; SPI bytes then have no header.
 */
#include <dirent.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "base/clock.h"
#include "base/limits.h"
#include "interpose.h"

enum { REGISTERS = 0x400, FIRST_PWM = 0x200 };
enum event_kind { EVENT_UPLOAD, EVENT_VSYNC };

struct journal {
    _Atomic uint64_t count, allocations;
    struct event {
        int64_t at_ns;
        uint32_t kind;
        /* The first bytes of the frame, which tell which one it is. */
        uint8_t start[4];
    } events[];
};

static struct {
    struct journal *journal;
    size_t capacity;
    int64_t i2c_hz, spin_ns;
    const char *dev;
    atomic_int node_count;
    struct node {
        uint32_t spi_hz;
        unsigned pointer;
        uint8_t registers[2 * REGISTERS];
    } nodes[LIMIT_CHIPS];
} wire;

__attribute__((constructor)) static void open_journal(void)
{
    const char *path = getenv("WIRE_JOURNAL"), *hz = getenv("WIRE_I2C_HZ"), *spin = getenv("WIRE_SPIN_US");
    struct stat facts;
    int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    if (fd < 0 || fstat(fd, &facts) < 0)
        abort();
    wire.journal = mmap(NULL, facts.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    wire.capacity = (facts.st_size - sizeof *wire.journal) / sizeof(struct event);
    wire.i2c_hz = hz ? strtol(hz, NULL, 10) : 400000;
    wire.spin_ns = spin ? strtol(spin, NULL, 10) * NS_PER_US : 0;
    wire.dev = getenv("WIRE_DEV");
}

static void record(enum event_kind kind, const uint8_t *start)
{
    uint64_t index = wire.journal->count++;
    if (index >= wire.capacity)
        abort();
    wire.journal->events[index] = (struct event){.at_ns = clock_steady_ns(), .kind = kind};
    if (start)
        memcpy(wire.journal->events[index].start, start, 4);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name, bugprone-reserved-identifier) */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);

static void *counted(void *memory)
{
    if (wire.journal)
        wire.journal->allocations++;
    return memory;
}

EXPORT void *malloc(size_t size)
{
    return counted(__libc_malloc(size));
}

EXPORT void *calloc(size_t count, size_t size)
{
    return counted(__libc_calloc(count, size));
}

EXPORT void *realloc(void *old, size_t size)
{
    return counted(__libc_realloc(old, size));
}

EXPORT DIR *opendir(const char *path)
{
    int fd =
        open(wire.dev && strcmp(path, "/dev") == 0 ? wire.dev : path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return fd < 0 ? NULL : fdopendir(fd);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name, bugprone-reserved-identifier) */

int backend_open(const char *path)
{
    (void)path;
    return wire.node_count < LIMIT_CHIPS ? wire.node_count++ : -1;
}

static void store(struct node *node, unsigned reg, const uint8_t *bytes, size_t size)
{
    if (reg == FIRST_PWM && node == wire.nodes && size >= 4)
        record(EVENT_UPLOAD, bytes);
    memcpy(node->registers + reg, bytes, size);
}

static void wait_until(int64_t end_ns)
{
    clock_sleep_until(end_ns - wire.spin_ns);
    while (wire.spin_ns && clock_steady_ns() < end_ns)
        continue;
}

static int spi_message(struct node *node, const struct spi_ioc_transfer *transfers, size_t count)
{
    int64_t end_ns = clock_steady_ns();
    int total = 0;
    for (const struct spi_ioc_transfer *each = transfers; each < transfers + count; each++) {
        /* NOLINTBEGIN(performance-no-int-to-ptr) */
        const uint8_t *sent = (const uint8_t *)(uintptr_t)each->tx_buf;
        uint8_t *received = (uint8_t *)(uintptr_t)each->rx_buf;
        /* NOLINTEND(performance-no-int-to-ptr) */
        unsigned reg = sent[0] << 2 | sent[1] >> 6;
        if (wire.dev)
            record(EVENT_UPLOAD, sent);
        else if (sent[1] & 0x20)
            store(node, reg, sent + 2, each->len - 2);
        else
            memcpy(received + 2, node->registers + reg, each->len - 2);
        end_ns += 8 * NS_PER_S * each->len / (each->speed_hz ? each->speed_hz : node->spi_hz);
        end_ns += each->cs_change ? 10 * NS_PER_US : 0;
        total += (int)each->len;
    }
    wait_until(end_ns);
    return total;
}

static int i2c_messages(struct node *node, const struct i2c_rdwr_ioctl_data *list)
{
    int64_t end_ns = clock_steady_ns();
    for (const struct i2c_msg *each = list->msgs; each < list->msgs + list->nmsgs; each++) {
        if (each->flags & I2C_M_RD) {
            memcpy(each->buf, node->registers + node->pointer, each->len);
        } else {
            node->pointer = (each->addr & 3) << 8 | each->buf[0];
            store(node, node->pointer, each->buf + 1, each->len - 1U);
        }
        end_ns += (9 * (each->len + 1) + 2) * NS_PER_S / wire.i2c_hz;
    }
    wait_until(end_ns);
    return (int)list->nmsgs;
}

int backend_ioctl(int index, unsigned long request, void *argument)
{
    struct node *node = &wire.nodes[index];
    if (_IOC_TYPE(request) == SPI_IOC_MAGIC && _IOC_NR(request) == 0)
        return spi_message(node, argument, _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
    if (request == SPI_IOC_WR_MAX_SPEED_HZ)
        node->spi_hz = *(uint32_t *)argument;
    if (request == I2C_FUNCS)
        *(unsigned long *)argument = I2C_FUNC_I2C;
    return request == I2C_RDWR ? i2c_messages(node, argument) : 0;
}

void backend_drive(unsigned line, bool high)
{
    if (line == VSYNC_LINE && high)
        record(EVENT_VSYNC, NULL);
}
