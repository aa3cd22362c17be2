/* The bytes on the wire, by the data sheet's tables of the SPI and I2C formats, and the simulator's own
 * rules. */
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "base/text.h"
#include "probe.h"
#include "tests/support/board_rig.h"

/* Passes calls on to the simulator, and writes each transaction down as hex. */
struct spy {
    struct platform base;
    struct board_rig *rig;
    char log[8192];
    bool short_count;
};

static void note(struct spy *spy, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < MIN(size, 4); i++)
        text_append(spy->log, sizeof spy->log, "%02x", bytes[i]);
    text_append(spy->log, sizeof spy->log, size > 4 ? "+%zu " : " ", size - 4);
}

static int spy_ioctl(struct platform *platform, int fd, unsigned long request, void *argument)
{
    struct spy *spy = CONTAINER_OF(platform, struct spy, base);
    const struct spi_ioc_transfer *transfers = argument;
    const struct i2c_rdwr_ioctl_data *list = argument;
    bool is_spi = _IOC_TYPE(request) == SPI_IOC_MAGIC && _IOC_NR(request) == 0;
    for (size_t i = 0; is_spi && i < _IOC_SIZE(request) / sizeof *transfers; i++) {
        /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
        note(spy, (uint8_t *)(uintptr_t)transfers[i].tx_buf, transfers[i].len);
    }
    for (size_t i = 0; request == I2C_RDWR && i < list->nmsgs; i++) {
        const struct i2c_msg *message = &list->msgs[i];
        text_append(spy->log, sizeof spy->log, "%02x%c", message->addr,
                    message->flags & I2C_M_RD ? 'r' : 'w');
        note(spy, message->buf, message->flags & I2C_M_RD ? 0 : message->len);
    }
    struct platform *sim = sim_platform(spy->rig->sim);
    return spy->short_count ? 0 : sim->ioctl(sim, fd, request, argument);
}

static int spy_open(struct platform *platform, const char *path, bool exclusive)
{
    struct platform *sim = sim_platform(CONTAINER_OF(platform, struct spy, base)->rig->sim);
    return sim->open(sim, path, exclusive);
}

static void spy_close(struct platform *platform, int fd)
{
    struct platform *sim = sim_platform(CONTAINER_OF(platform, struct spy, base)->rig->sim);
    sim->close(sim, fd);
}

static void spy_sleep(struct platform *platform, int64_t duration_ns)
{
    struct spy *spy = CONTAINER_OF(platform, struct spy, base);
    text_append(spy->log, sizeof spy->log, "(%d us) ", (int)(duration_ns / 1000));
    sim_platform(spy->rig->sim)->sleep(sim_platform(spy->rig->sim), duration_ns);
}

static void spy_on(struct spy *spy, const char *config)
{
    struct board_rig *rig = board_rig_create(config, NULL);
    *spy = (struct spy){{spy_open, spy_ioctl, spy_close, spy_sleep, sim_platform(rig->sim)->i2c_hz, NULL},
                        .rig = rig};
    rig->ports[0].platform = &spy->base;
}

TEST(the_start_up_sequence_on_spi)
{
    struct spy spy;
    spy_on(&spy, ONE_CHIP("LP5861", ",'readback':false"));
    spy.rig->frame[0].r = 0x1234;
    board_rig_frame(spy.rig);
    assert_string_equal(spy.log,
                        "2a60ff (500 us) 002001 (100 us) 00600e00+9 03200000+3 10e0ffff+1 4020ffff+16 "
                        "002000 002001 (100 us) 80203412+34 ");
    board_rig_destroy(spy.rig);
}

TEST(an_i2c_upload_splits_at_the_page)
{
    struct spy spy;
    spy_on(&spy, "{" VSYNC "'chips':[" ON_I2C("a", "LP5860", "0x48", "") "]}");
    board_rig_fill(spy.rig, (struct rgb16){0x0201, 0x0403, 0x0605});
    board_rig_frame(spy.rig);
    assert_contains(spy.log, "48wa9ff (500 us) 48w0001 (100 us) 48w00 48r 48w015e0000+8 ");
    assert_contains(spy.log, " 49w00ffffff+195 ");
    assert_contains(spy.log, " 4aw00010203+253 4bw00050601+137 ");
    board_rig_destroy(spy.rig);
}

TEST(a_short_count_from_the_kernel_is_a_failure)
{
    struct spy spy;
    spy_on(&spy, ONE_CHIP("LP5861", ",'readback':false"));
    spy.short_count = true;
    board_rig_frame(spy.rig);
    assert_int_equal(board_rig_chip(spy.rig, 0)->state, CHIP_OFFLINE);
    board_rig_destroy(spy.rig);
}

TEST(the_probe_writes_only_chip_en_and_puts_it_back)
{
    struct spy spy;
    spy_on(&spy, "{'chips':[" ON_I2C("a", "LP5862", "0x44", "") "," ON_I2C("b", "LP5862", "0x4c", "") "]}");
    sim_inject(spy.rig->sim, 0, SIM_UNPLUG, 0);
    board_rig_frame(spy.rig);
    sim_inject(spy.rig->sim, 0, SIM_PLUG, 0);
    struct sim_report before[] = {board_rig_report(spy.rig, 0), board_rig_report(spy.rig, 1)};
    char text[2048] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    struct error error;
    assert_ok(probe_run(&spy.base, "/dev/i2c-1", out, &error), &error);
    fclose(out);
    for (size_t chip = 0; chip < 2; chip++) {
        struct sim_report after = board_rig_report(spy.rig, chip);
        assert_memory_equal(after.registers, before[chip].registers, SIM_REGISTERS);
        assert_int_equal(after.bytes_written - before[chip].bytes_written, chip ? 0 : 2);
    }
    assert_contains(spy.log, " 44w0001 (100 us) 44w00 44r 44w0000 ");

    struct config *config = NULL;
    assert_ok(test_config(&config, text, &error), &error);
    assert_int_equal(config->hardware.chip_count, 2);
    assert_int_equal(config->hardware.chips[0].port.address, 0x44);
    assert_int_equal(config->hardware.chips[1].port.address, 0x4C);
    config_destroy(config);
    board_rig_destroy(spy.rig);
}

/* Runs a script on a chip that is set up and lit, and gives the rule that it broke. */
static const char *breach_of(struct script *script, bool vsync_high)
{
    struct board_rig *rig = board_rig_create(ONE_CHIP("LP5866T", ""), NULL);
    board_rig_fill(rig, (struct rgb16){1, 1, 1});
    board_rig_frame(rig);
    rig->vsync->set(rig->vsync, vsync_high);
    assert_int_equal(port_run(&rig->ports[0], script, NULL), 0);
    rig->vsync->set(rig->vsync, false);
    const char *rule = board_rig_report(rig, 0).last_breach;
    /* The rig's own check for breaches is not wanted here. */
    rig->board.count = 0;
    board_rig_destroy(rig);
    script_clear(script);
    return rule ? rule : "";
}

TEST(the_simulator_notices_broken_rules)
{
    struct script script = {0};
    script_write_byte(&script, 0x000, 0);
    script_write_byte(&script, 0x005, 1);
    assert_contains(breach_of(&script, false), "standby");
    script_write_byte(&script, 0x000, 0);
    script_write_byte(&script, 0x000, 1);
    script_write_byte(&script, 0x005, 1);
    assert_contains(breach_of(&script, false), "before the chip was ready");
    script_write_byte(&script, 0x200, 1);
    script_wait(&script, 200);
    assert_contains(breach_of(&script, true), "while VSYNC was high");
    assert_contains(breach_of(&script, true), "less than 200 us");
    script_write_byte(&script, 0x100 + 108, 1);
    assert_contains(breach_of(&script, false), "the model does not have");
    script_write_byte(&script, 0x004, 0x41);
    assert_contains(breach_of(&script, false), "while LEDs were lit");
    script_write_byte(&script, 0x005, 0);
    script_write_byte(&script, 0x004, 0x4F);
    assert_contains(breach_of(&script, false), "Maximum_Current code");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_start_up_sequence_on_spi),
        cmocka_unit_test(an_i2c_upload_splits_at_the_page),
        cmocka_unit_test(a_short_count_from_the_kernel_is_a_failure),
        cmocka_unit_test(the_probe_writes_only_chip_en_and_puts_it_back),
        cmocka_unit_test(the_simulator_notices_broken_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
