// SPDX-License-Identifier: MIT
/*
 * A board for the kernel test: one LP5860 on an SPI controller, one at 0x44 on an I2C adapter, and a GPIO
 * chip with their VSYNC and VIO_EN. It shares no code with the daemon's simulator, so that the two cannot
 * share a mistake. /sys/kernel/debug/lp586x_board tells what the chips show, as JSON, and writing 1 to
 * lp586x_vio_en beside it ties VIO_EN high again.
 */
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched/signal.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>

enum { CHIP_EN = 0x000, DEV_INITIAL = 0x001, RESET = 0x0A9, PWM = 0x200, REGISTERS = 0x400, DOTS = 198 };
enum { I2C_ADDRESS = 0x44, I2C_BROADCAST = 0x54 };
enum { LINE_VSYNC, LINE_ENABLE, LINES };

struct chip {
    u8 registers[REGISTERS];
    u8 latched[2 * DOTS];
    unsigned cursor;
};

static bool stuck;
module_param(stuck, bool, 0644);
MODULE_PARM_DESC(stuck, "SPI transfers hang until this is cleared or their process is killed");

static DEFINE_MUTEX(lock);
static struct chip on_spi, on_i2c;
/* A released line keeps its level, which is the harder case for going dark. */
static bool levels[LINES] = {[LINE_ENABLE] = true};
static u64 rose_ns, pulses, short_pulses, writes_in_pulse;

static void chip_reset(struct chip *chip)
{
    static const u8 settings[] = {0x00, 0x5E, 0x00, 0x00, 0x47, 0xFF, 0xFF, 0xFF, 0xFF, 0x40, 0x40, 0x40};
    memset(chip, 0, sizeof *chip);
    memcpy(chip->registers, settings, sizeof settings);
    for (unsigned i = 0; i < 33; i++)
        chip->registers[0x043 + i] = i % 3 == 2 ? 0x03 : 0xFF;
    memset(chip->registers + 0x100, 0x80, DOTS);
}

static void chip_write(struct chip *chip, u8 value)
{
    unsigned reg = chip->cursor++ % REGISTERS;
    if (!levels[LINE_ENABLE])
        return;
    writes_in_pulse += reg >= PWM && levels[LINE_VSYNC];
    if (reg == RESET && value == 0xFF)
        chip_reset(chip);
    else if (reg == CHIP_EN || chip->registers[CHIP_EN] & 1)
        chip->registers[reg] = value;
}

static u8 chip_read(struct chip *chip)
{
    return levels[LINE_ENABLE] ? chip->registers[chip->cursor++ % REGISTERS] : 0;
}

static unsigned chip_shows(const struct chip *chip, unsigned dot)
{
    if (!(chip->registers[CHIP_EN] & 1))
        return 0;
    switch (chip->registers[DEV_INITIAL] >> 1 & 3) {
    case 0:
        return chip->registers[PWM + dot];
    case 1:
        return chip->latched[dot];
    default:
        return chip->latched[2 * dot] | chip->latched[2 * dot + 1] << 8;
    }
}

/* `position` counts the bytes since chip select fell. The first two are the header. */
static u8 spi_exchange(unsigned position, u8 *header, u8 sent)
{
    if (position < 2) {
        header[position] = sent;
        on_spi.cursor = header[0] << 2 | header[1] >> 6;
    } else if (header[1] & 0x20) {
        chip_write(&on_spi, sent);
    } else {
        return chip_read(&on_spi);
    }
    return 0;
}

static int spi_run(struct spi_controller *controller, struct spi_message *message)
{
    struct spi_transfer *transfer;
    unsigned position = 0;
    u8 header[2] = {0};
    while (READ_ONCE(stuck) && !fatal_signal_pending(current))
        msleep(20);
    mutex_lock(&lock);
    list_for_each_entry(transfer, &message->transfers, transfer_list)
    {
        for (unsigned i = 0; i < transfer->len; i++) {
            u8 answer = spi_exchange(position++, header, transfer->tx_buf ? ((u8 *)transfer->tx_buf)[i] : 0);
            if (transfer->rx_buf)
                ((u8 *)transfer->rx_buf)[i] = answer;
        }
        message->actual_length += transfer->len;
        if (transfer->cs_change)
            position = 0;
    }
    mutex_unlock(&lock);
    message->status = 0;
    spi_finalize_current_message(controller);
    return 0;
}

static bool i2c_exchange(struct i2c_msg *message)
{
    unsigned base = message->addr & ~3;
    bool is_read = message->flags & I2C_M_RD;
    if (!levels[LINE_ENABLE] || (base != I2C_ADDRESS && (base != I2C_BROADCAST || is_read)))
        return false;
    for (unsigned i = 0; i < message->len; i++) {
        if (is_read)
            message->buf[i] = chip_read(&on_i2c);
        else if (i == 0)
            on_i2c.cursor = (message->addr & 3) << 8 | message->buf[0];
        else
            chip_write(&on_i2c, message->buf[i]);
    }
    return true;
}

static int i2c_run(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
    int done = 0;
    mutex_lock(&lock);
    while (done < count && i2c_exchange(&messages[done]))
        done++;
    mutex_unlock(&lock);
    return done == count ? count : -ENXIO;
}

static u32 i2c_functions(struct i2c_adapter *adapter)
{
    return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static void line_set(struct gpio_chip *gpio, unsigned line, int level)
{
    mutex_lock(&lock);
    if (line == LINE_ENABLE && !level) {
        chip_reset(&on_spi);
        chip_reset(&on_i2c);
    } else if (line == LINE_VSYNC && level && !levels[line]) {
        memcpy(on_spi.latched, on_spi.registers + PWM, sizeof on_spi.latched);
        memcpy(on_i2c.latched, on_i2c.registers + PWM, sizeof on_i2c.latched);
        rose_ns = ktime_get_ns();
        pulses++;
    } else if (line == LINE_VSYNC && !level && levels[line]) {
        short_pulses += ktime_get_ns() - rose_ns < 200 * NSEC_PER_USEC;
    }
    levels[line] = level;
    mutex_unlock(&lock);
}

static int line_drive(struct gpio_chip *gpio, unsigned line, int level)
{
    line_set(gpio, line, level);
    return 0;
}

static void report_chip(struct seq_file *out, const char *name, const struct chip *chip)
{
    seq_printf(out, "\"%s\":[", name);
    for (unsigned dot = 0; dot < DOTS; dot++)
        seq_printf(out, "%u%s", chip_shows(chip, dot), dot + 1 < DOTS ? "," : "],");
}

static int report_show(struct seq_file *out, void *unused)
{
    mutex_lock(&lock);
    seq_puts(out, "{");
    report_chip(out, "spi", &on_spi);
    report_chip(out, "i2c", &on_i2c);
    seq_printf(out, "\"enable\":%d,\"pulses\":%llu,\"short_pulses\":%llu,\"writes_in_pulse\":%llu}\n",
               levels[LINE_ENABLE], pulses, short_pulses, writes_in_pulse);
    mutex_unlock(&lock);
    return 0;
}
DEFINE_SHOW_ATTRIBUTE(report);

/* There is no way out: the guest is thrown away. */
static int __init board_init(void)
{
    static const char *const names[LINES] = {"GPIO17", "GPIO27"};
    static struct gpio_chip gpio = {.label = "lp586x_board",
                                    .base = -1,
                                    .ngpio = LINES,
                                    .names = names,
                                    .can_sleep = true,
                                    .set = line_set,
                                    .direction_output = line_drive};
    static const struct i2c_algorithm algorithm = {.master_xfer = i2c_run, .functionality = i2c_functions};
    static struct i2c_adapter adapter = {.name = "lp586x_board", .algo = &algorithm, .nr = 1};
    /* spidev binds only to the names of a few real parts. */
    static struct spi_board_info part = {.modalias = "dh2228fv", .max_speed_hz = 12000000};

    chip_reset(&on_spi);
    chip_reset(&on_i2c);
    debugfs_create_file("lp586x_board", 0400, NULL, NULL, &report_fops);
    debugfs_create_bool("lp586x_vio_en", 0600, NULL, &levels[LINE_ENABLE]);
    struct platform_device *parent = platform_device_register_simple("lp586x_board", -1, NULL, 0);
    struct spi_controller *controller = IS_ERR(parent) ? NULL : spi_alloc_host(&parent->dev, 0);
    if (!controller)
        return -ENOMEM;
    controller->bus_num = 0;
    controller->num_chipselect = 1;
    controller->transfer_one_message = spi_run;
    int status = spi_register_controller(controller);
    if (status == 0 && !spi_new_device(controller, &part))
        status = -ENODEV;
    if (status == 0)
        status = i2c_add_numbered_adapter(&adapter);
    return status == 0 ? gpiochip_add_data(&gpio, NULL) : status;
}
module_init(board_init);

MODULE_DESCRIPTION("Two LP5860 on made-up buses, to test lp586xd");
MODULE_LICENSE("Dual MIT/GPL");
