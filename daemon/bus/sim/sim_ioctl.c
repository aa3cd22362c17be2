/* The kernel's side of spidev and i2c-dev, with the strictest limits that real adapters have. */
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>

#include "base/clock.h"
#include "bus/sim/sim_board.h"

enum { SPI_BUFFER_BYTES = 4096, SPI_ALIGNMENT = 128 };

struct transaction {
    unsigned reg;
    bool is_write;
    uint8_t *bytes;
    size_t size;
    int64_t duration_ns;
};

static bool answers(const struct sim *sim, const struct sim_socket *socket)
{
    return !socket->unplugged && sim->enable.high;
}

/* A stuck bus blocks until it is free, or for the second after which adapters give up. */
static int wait_for_bus(struct sim *sim, const struct sim_socket *socket)
{
    int64_t give_up_ns = sim_now_ns(sim) + NS_PER_S;
    while (sim_now_ns(sim) < socket->stuck_until_ns) {
        if (sim_now_ns(sim) >= give_up_ns)
            return -ETIMEDOUT;
        sim_pass(sim, 5 * NS_PER_MS);
    }
    return 0;
}

static int transact(struct sim *sim, struct sim_socket *socket, const struct transaction *what)
{
    sim_chip_begin(&socket->chip, what->reg, what->size, what->is_write, sim->vsync.high, sim_now_ns(sim));
    if (what->duration_ns)
        sim_pass(sim, what->duration_ns);
    if (!what->is_write) {
        sim_chip_read(&socket->chip, what->reg, what->bytes, what->size);
        return 0;
    }
    bool glitch = socket->glitch_due && what->size;
    socket->glitch_due &= !glitch;
    size_t size = socket->drop_due ? 0 : glitch ? what->size / 4 * 2 : what->size;
    socket->drop_due = false;
    sim_chip_write(&socket->chip, what->reg, what->bytes, socket->unplugged ? 0 : size, sim_now_ns(sim));
    socket->bytes_written += size;
    sim_measure(sim, socket);
    return glitch ? -EIO : 0;
}

/* The chip needs its header and data under one chip select, so here a transfer is a whole transaction. */
static int spi_transfer(struct sim *sim, struct sim_node *node, const struct spi_ioc_transfer *transfer,
                        bool is_last)
{
    struct sim_socket *socket = node->socket;
    uint32_t hz = transfer->speed_hz ? transfer->speed_hz : node->spi_hz;
    if (hz == 0 || hz > 12000000)
        sim_chip_breach(&socket->chip, "an SPI clock above 12 MHz");
    if (transfer->len < 2 || !transfer->tx_buf || !transfer->cs_change != is_last) {
        sim_chip_breach(&socket->chip, "chip select did not frame one transaction");
        return 0;
    }
    uint8_t bytes[SPI_BUFFER_BYTES];
    /* NOLINTBEGIN(performance-no-int-to-ptr): the ioctl carries pointers as integers. */
    memcpy(bytes, (const void *)(uintptr_t)transfer->tx_buf, transfer->len);
    uint8_t *received = (uint8_t *)(uintptr_t)transfer->rx_buf;
    /* NOLINTEND(performance-no-int-to-ptr) */
    struct transaction what = {bytes[0] << 2 | bytes[1] >> 6, bytes[1] & 0x20, bytes + 2, transfer->len - 2,
                               8 * NS_PER_S * transfer->len / MAX(hz, 1000)};
    int status = 0;
    if (answers(sim, socket))
        status = transact(sim, socket, &what);
    else
        memset(bytes, 0xFF, transfer->len);
    if (received)
        memcpy(received, bytes, transfer->len);
    return status;
}

static int spi_ioctl(struct sim *sim, struct sim_node *node, unsigned long request, void *argument)
{
    if (request == SPI_IOC_WR_MODE && *(uint8_t *)argument != SPI_MODE_0)
        sim_chip_breach(&node->socket->chip, "an SPI mode other than 0");
    if (request == SPI_IOC_WR_MAX_SPEED_HZ)
        node->spi_hz = *(uint32_t *)argument;
    if (_IOC_TYPE(request) != SPI_IOC_MAGIC || _IOC_NR(request) != 0)
        return _IOC_TYPE(request) == SPI_IOC_MAGIC ? 0 : -ENOTTY;

    const struct spi_ioc_transfer *transfers = argument;
    size_t count = _IOC_SIZE(request) / sizeof *transfers, total = 0, padded = 0;
    for (size_t i = 0; i < count; i++) {
        total += transfers[i].len;
        padded += roundup(transfers[i].len, SPI_ALIGNMENT);
    }
    int status = padded > SPI_BUFFER_BYTES ? -EMSGSIZE : wait_for_bus(sim, node->socket);
    for (size_t i = 0; i < count && status == 0; i++)
        status = spi_transfer(sim, node, &transfers[i], i + 1 == count);
    return status < 0 ? status : (int)total;
}

static int i2c_message(struct sim *sim, const struct sim_node *node, const struct i2c_msg *message)
{
    bool is_write = !(message->flags & I2C_M_RD);
    int hz = node->socket->port.hz ? node->socket->port.hz : I2C_ASSUMED_HZ;
    int64_t duration_ns = (9 * (message->len + 1) + 2) * NS_PER_S / hz;
    int status = -EREMOTEIO;
    for (struct sim_socket *socket = sim->sockets; socket < sim->sockets + sim->socket_count; socket++) {
        int called = message->addr & ~3;
        if (strcmp(socket->port.device, node->socket->port.device) != 0 || !answers(sim, socket) ||
            !(called == socket->port.address || (called == 0x54 && is_write)))
            continue;
        size_t skipped = is_write && message->len;
        if (skipped)
            socket->pointer = message->buf[0];
        struct transaction what = {(message->addr & 3) << 8 | socket->pointer, is_write,
                                   message->buf + skipped, message->len - skipped, duration_ns};
        if (socket->pointer + what.size > 256)
            sim_chip_breach(&socket->chip, "an I2C transaction ran into the next page");
        int result = transact(sim, socket, &what);
        status = status == -EIO ? status : result;
        duration_ns = 0;
    }
    return status;
}

static int i2c_messages(struct sim *sim, const struct sim_node *node, const struct i2c_msg *messages,
                        size_t count)
{
    int status = wait_for_bus(sim, node->socket);
    for (size_t i = 0; i < count && status == 0; i++)
        status = i2c_message(sim, node, &messages[i]);
    return status;
}

static int i2c_rdwr(struct sim *sim, const struct sim_node *node, const struct i2c_rdwr_ioctl_data *list)
{
    const struct sim_options *limits = &sim->options;
    if (list->nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
        return -EINVAL;
    if ((limits->i2c_functions && !(limits->i2c_functions & I2C_FUNC_I2C)) ||
        (limits->i2c_max_messages && list->nmsgs > limits->i2c_max_messages))
        return -EOPNOTSUPP;
    for (const struct i2c_msg *message = list->msgs; message < list->msgs + list->nmsgs; message++) {
        if (limits->i2c_max_length && message->len > limits->i2c_max_length)
            return -EOPNOTSUPP;
        if (message->addr != list->msgs->addr || (message > list->msgs && message[-1].flags & I2C_M_RD))
            sim_chip_breach(&node->socket->chip, "an I2C transfer that some adapters cannot make");
    }
    int status = i2c_messages(sim, node, list->msgs, list->nmsgs);
    return status < 0 ? status : (int)list->nmsgs;
}

static int i2c_smbus(struct sim *sim, const struct sim_node *node, const struct i2c_smbus_ioctl_data *request)
{
    bool is_block = request->size == I2C_SMBUS_I2C_BLOCK_DATA;
    size_t size = is_block ? request->data->block[0] : request->size == I2C_SMBUS_BYTE_DATA;
    if (size > I2C_SMBUS_BLOCK_MAX)
        return -EINVAL;
    if (is_block && !(sim->options.i2c_functions & I2C_FUNC_SMBUS_I2C_BLOCK))
        return -EOPNOTSUPP;
    uint8_t *payload = is_block ? request->data->block + 1 : &request->data->byte;
    uint8_t sent[1 + I2C_SMBUS_BLOCK_MAX] = {request->command};
    bool is_write = request->read_write == I2C_SMBUS_WRITE;
    memcpy(sent + 1, payload, size);
    struct i2c_msg messages[] = {{node->i2c_address, 0, 1 + (is_write ? size : 0), sent},
                                 {node->i2c_address, I2C_M_RD, size, payload}};
    return i2c_messages(sim, node, messages, is_write ? 1 : 2);
}

static int i2c_ioctl(struct sim *sim, struct sim_node *node, unsigned long request, void *argument)
{
    switch (request) {
    case I2C_FUNCS:
        *(unsigned long *)argument = sim->options.i2c_functions ? sim->options.i2c_functions : I2C_FUNC_I2C;
        return 0;
    case I2C_SLAVE:
        node->i2c_address = (unsigned)(uintptr_t)argument;
        return 0;
    case I2C_RDWR:
        return i2c_rdwr(sim, node, argument);
    case I2C_SMBUS:
        return i2c_smbus(sim, node, argument);
    default:
        return -ENOTTY;
    }
}

int sim_ioctl(struct platform *platform, int fd, unsigned long request, void *argument)
{
    struct sim *sim = CONTAINER_OF(platform, struct sim, platform);
    pthread_mutex_lock(&sim->lock);
    struct sim_node *node = &sim->nodes[fd];
    int result = node->socket->port.kind == PORT_SPI ? spi_ioctl(sim, node, request, argument)
                                                     : i2c_ioctl(sim, node, request, argument);
    pthread_mutex_unlock(&sim->lock);
    return result;
}
