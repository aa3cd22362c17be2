#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>

#include "bus/port_driver.h"

enum {
    HEADER_BYTES = 2,
    /* spidev's buffer. It rounds each transfer up before counting it: on arm64, to 128 bytes. */
    MESSAGE_BYTES = 4096,
    TRANSFER_ALIGNMENT = 128,
};

struct message {
    struct spi_ioc_transfer transfers[MESSAGE_BYTES / TRANSFER_ALIGNMENT];
    size_t count, padded_size;
    uint8_t bytes[MESSAGE_BYTES];
};

/* The mode outlives a close, so it is always set. */
static int configure(struct port *port, struct error *error)
{
    uint8_t mode = SPI_MODE_0, bits = 8;
    uint32_t hz = (uint32_t)port->settings.hz;
    int status = port_ioctl(port, SPI_IOC_WR_MODE, &mode);
    if (status == 0)
        status = port_ioctl(port, SPI_IOC_WR_BITS_PER_WORD, &bits);
    if (status == 0)
        status = port_ioctl(port, SPI_IOC_WR_MAX_SPEED_HZ, &hz);
    if (status == -ENOTTY)
        return error_set(error, status, "%s is not an SPI device; give a node such as /dev/spidev0.0",
                         port->settings.device);
    if (status < 0)
        return error_set(error, status, "%s refuses mode 0 at %d Hz (%s); try a lower spi_hz",
                         port->settings.device, port->settings.hz, strerror(-status));
    return 0;
}

static size_t padded(size_t data_size)
{
    return roundup(HEADER_BYTES + data_size, TRANSFER_ALIGNMENT);
}

/* Adds a transaction under a chip select of its own. Returns the place for its data. */
static uint8_t *add_transfer(struct message *message, const struct port *port, unsigned reg, bool is_write,
                             size_t size)
{
    uint8_t *header = message->bytes + message->padded_size;
    header[0] = reg >> 2;
    header[1] = (reg & 3) << 6 | is_write << 5;
    /* On the last transfer, cs_change would leave the chip selected. */
    if (message->count)
        message->transfers[message->count - 1].cs_change = 1;
    message->transfers[message->count++] = (struct spi_ioc_transfer){
        .tx_buf = (uintptr_t)header,
        .rx_buf = is_write ? 0 : (uintptr_t)header,
        .len = HEADER_BYTES + size,
        .speed_hz = (uint32_t)port->settings.hz,
        .bits_per_word = 8,
    };
    message->padded_size += padded(size);
    return header + HEADER_BYTES;
}

static int send_message(struct port *port, struct message *message)
{
    size_t total = 0;
    for (size_t i = 0; i < message->count; i++)
        total += message->transfers[i].len;
    /* SPI_IOC_MESSAGE() itself, which needs a constant to avoid a variable-length array. */
    unsigned long request = _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, message->count * sizeof message->transfers[0]);
    int sent = port_ioctl(port, request, message->transfers);
    message->count = message->padded_size = 0;
    return sent < 0 ? sent : (size_t)sent == total ? 0 : -EIO;
}

static int write_steps(struct port *port, const struct script *script, const struct step *steps, size_t count,
                       const atomic_bool *cancel)
{
    struct message message;
    message.count = message.padded_size = 0;
    for (const struct step *step = steps; step < steps + count; step++) {
        if (message.padded_size + padded(step->size) > MESSAGE_BYTES) {
            int status = send_message(port, &message);
            if (status < 0 || (cancel && *cancel))
                return status < 0 ? status : -ECANCELED;
        }
        memcpy(add_transfer(&message, port, step->reg, true, step->size), script->data + step->offset,
               step->size);
    }
    return send_message(port, &message);
}

static int read_registers(struct port *port, unsigned reg, uint8_t *bytes, size_t size)
{
    struct message message;
    message.count = message.padded_size = 0;
    uint8_t *data = memset(add_transfer(&message, port, reg, false, size), 0, size);
    int status = send_message(port, &message);
    memcpy(bytes, data, size);
    return status;
}

const struct port_driver spidev_driver = {
    .enabling = "Enable SPI and spidev in the device tree (on a Raspberry Pi: dtparam=spi=on)",
    .exclusive = true,
    .configure = configure,
    .write = write_steps,
    .read = read_registers,
};
