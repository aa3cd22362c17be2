/*
 * Adapters differ, and announce little of it. Some want one address in an ioctl, or a read only last: those
 * rules are always kept. Others cap the length or the number of messages: that is learnt from their refusals.
 */
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>

#include "bus/port_driver.h"

/* A place in a run of writes. */
struct cursor {
    const struct step *step, *end;
    size_t done;
};

static int select_address(struct port *port, unsigned address)
{
    return port_ioctl(port, I2C_SLAVE, (void *)(uintptr_t)address); /* NOLINT(performance-no-int-to-ptr) */
}

static int configure(struct port *port, struct error *error)
{
    const char *device = port->settings.device;
    unsigned long functions = 0;
    int status = port_ioctl(port, I2C_FUNCS, &functions);
    if (status < 0)
        return error_set(error, status, "%s is not an I2C adapter; give a node such as /dev/i2c-1", device);
    port->max_read = port->max_write;
    port->max_messages = I2C_RDWR_IOCTL_MAX_MSGS;
    port->smbus_only = !(functions & I2C_FUNC_I2C);
    if (port->smbus_only) {
        bool blocks = (functions & I2C_FUNC_SMBUS_I2C_BLOCK) == I2C_FUNC_SMBUS_I2C_BLOCK;
        if (!blocks && (functions & I2C_FUNC_SMBUS_BYTE_DATA) != I2C_FUNC_SMBUS_BYTE_DATA)
            return error_set(error, -EOPNOTSUPP, "%s can neither send I2C messages nor SMBus bytes", device);
        port->max_write = port->max_read = blocks ? I2C_SMBUS_BLOCK_MAX : 1;
        port->max_messages = 1;
    }
    /* I2C_RDWR does not ask whether a kernel driver owns an address. */
    for (int page = 0; page < I2C_ADDRESSES_A_CHIP; page++) {
        if (select_address(port, port->settings.address + page) == -EBUSY)
            return error_set(error, -EBUSY,
                             "a kernel driver owns address 0x%02x on %s. Unbind it, or take the chip out of "
                             "the device tree",
                             port->settings.address + page, device);
    }
    if (!port->settings.hz)
        port->settings.hz = port->platform->i2c_hz(port->platform, device);
    return 0;
}

static int transfer(struct port *port, struct i2c_msg *messages, size_t count)
{
    struct i2c_rdwr_ioctl_data list = {messages, count};
    int sent = port_ioctl(port, I2C_RDWR, &list);
    return sent < 0 ? sent : (size_t)sent == count ? 0 : -EIO;
}

static int smbus_access(struct port *port, unsigned address, int direction, uint8_t reg, uint8_t *bytes,
                        size_t size)
{
    union i2c_smbus_data data = {.block = {size}};
    uint8_t *payload = size > 1 ? data.block + 1 : &data.byte;
    unsigned kind = size > 1 ? I2C_SMBUS_I2C_BLOCK_DATA : size ? I2C_SMBUS_BYTE_DATA : I2C_SMBUS_BYTE;
    struct i2c_smbus_ioctl_data request = {direction, reg, kind, &data};
    if (direction == I2C_SMBUS_WRITE)
        memcpy(payload, bytes, size);
    int status = select_address(port, address);
    if (status == 0)
        status = port_ioctl(port, I2C_SMBUS, &request);
    if (status == 0 && direction == I2C_SMBUS_READ)
        memcpy(bytes, payload, size);
    return status;
}

/* The kernel's own check of an adapter's limits says EOPNOTSUPP; some USB bridges say EINVAL. */
static bool is_refusal(int status)
{
    return status == -EOPNOTSUPP || status == -EINVAL;
}

/* The next of the usual caps below a message length that was refused. */
static size_t shorter(size_t length)
{
    size_t cap = 255;
    while (cap >= length)
        cap = (cap + 1) / 2;
    return cap;
}

/* Gathers the messages of one ioctl, each a register's low byte and data, and moves the cursor past them. */
static size_t gather(struct port *port, const struct script *script, struct cursor *at,
                     struct i2c_msg *messages, uint8_t *buffer)
{
    struct wire_cost cost = port_cost(port);
    unsigned base = script->broadcast ? I2C_BROADCAST_ADDRESS : (unsigned)port->settings.address;
    size_t count = 0;
    while (at->step < at->end && count < port->max_messages) {
        unsigned reg = at->step->reg + at->done;
        if (count && messages[0].addr != (base | reg >> 8))
            break;
        size_t size = wire_reach(&cost, reg, at->step->size - at->done);
        buffer[0] = reg & 0xFF;
        memcpy(buffer + 1, script->data + at->step->offset + at->done, size);
        messages[count++] = (struct i2c_msg){.addr = base | reg >> 8, .len = 1 + size, .buf = buffer};
        buffer += 1 + size;
        at->done += size;
        if (at->done == at->step->size)
            *at = (struct cursor){at->step + 1, at->end, 0};
    }
    return count;
}

static int write_steps(struct port *port, const struct script *script, const struct step *steps, size_t count,
                       const atomic_bool *cancel)
{
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS] = {0};
    uint8_t buffer[SCRIPT_BYTES + I2C_RDWR_IOCTL_MAX_MSGS] = {0};
    for (struct cursor at = {steps, steps + count, 0}; at.step < at.end;) {
        if (cancel && *cancel)
            return -ECANCELED;
        struct cursor next = at;
        size_t gathered = gather(port, script, &next, messages, buffer);
        int status = port->smbus_only ? smbus_access(port, messages->addr, I2C_SMBUS_WRITE, buffer[0],
                                                     buffer + 1, messages->len - 1U)
                                      : transfer(port, messages, gathered);
        if (status == 0)
            at = next;
        else if (is_refusal(status) && gathered > 1)
            port->max_messages = 1;
        else if (is_refusal(status) && messages->len > 2)
            port->max_write = shorter(messages->len) - 1;
        else
            return status;
    }
    return 0;
}

static int read_once(struct port *port, unsigned reg, uint8_t *bytes, size_t size)
{
    uint16_t address = port->settings.address | reg >> 8;
    uint8_t low = reg & 0xFF;
    if (port->smbus_only)
        return smbus_access(port, address, I2C_SMBUS_READ, low, bytes, size);
    struct i2c_msg messages[] = {{address, 0, 1, &low}, {address, I2C_M_RD, size, bytes}};
    int status = transfer(port, messages, 2);
    /* Without a repeated start, the register's number goes in a transfer of its own. */
    if (is_refusal(status) && size == 1 && (status = transfer(port, messages, 1)) == 0)
        status = transfer(port, messages + 1, 1);
    return status;
}

static int read_registers(struct port *port, unsigned reg, uint8_t *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        size_t part = MIN(MIN(size - done, port->max_read), 256 - (reg + done) % 256);
        int status = read_once(port, reg + done, bytes + done, part);
        if (status == 0)
            done += part;
        else if (is_refusal(status) && part > 1)
            port->max_read = shorter(part);
        else
            return status;
    }
    return 0;
}

const struct port_driver i2cdev_driver = {
    .enabling = "Enable the I2C bus (on a Raspberry Pi: dtparam=i2c_arm=on) and run modprobe i2c-dev",
    .configure = configure,
    .write = write_steps,
    .read = read_registers,
};
