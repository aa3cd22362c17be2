/* Every expected byte here is worked out from the data sheet's register map. */
#include <stdio.h>
#include <string.h>

#include "tests/support/board_rig.h"

static struct sim_report set_up(const char *config)
{
    struct board_rig *rig = board_rig_create(config, NULL);
    board_rig_frame(rig);
    struct sim_report report = board_rig_report(rig, 0);
    board_rig_destroy(rig);
    return report;
}

static struct sim_report set_up_part(const char *model, const char *current_ma)
{
    char config[256];
    snprintf(config, sizeof config,
             "{" VSYNC "'chips':[{'name':'a','model':'%s','spi':'/dev/spidev0.0','max_current_ma':%s}]}",
             model, current_ma);
    return set_up(config);
}

TEST(defaults_give_mode_3_at_full_scale)
{
    struct sim_report chip = set_up(ONE_CHIP("LP5866", ""));
    /* 6 lines and mode 3 are 0 0110 11 0. Weak, VLED - 2 V, code 3 and enabled are 01 00 011 1. */
    assert_bytes(chip.registers, 0x01, 0x36, 0x00, 0x00, 0x47, 0xFF, 0xFF, 0xFF, 0xFF, 0x7F, 0x7F, 0x7F);
    assert_bytes(chip.registers + 0x43 + 15, 0xFF, 0xFF, 0x03);
    assert_bytes(chip.registers + 0x100 + 107, 0xFF, 0x80);
}

TEST(each_model_has_its_lines_and_its_currents)
{
    static const struct {
        const char *model, *current_ma;
        int lines, code, cc;
    } cases[] = {
        {"LP5861", "3", 1, 0, 127},       {"LP5862", "4", 2, 1, 101},       {"LP5864", "12", 4, 3, 101},
        {"LP5866", "20.01", 6, 5, 84},    {"LP5868", "50", 8, 7, 127},      {"LP5860", "0.03", 11, 0, 1},
        {"LP5866T", "15", 6, 2, 76},      {"LP5868T", "100", 8, 6, 127},    {"LP5860T", "7.5", 11, 0, 127},
        {"LP5861T", "125", 1, 7, 127},    {"lp5866trkpr", "25", 6, 2, 127}, {"LP5866DBTR", "25", 6, 5, 105},
        {"LP5864MRSMR", "10", 4, 2, 127},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct sim_report chip = set_up_part(cases[i].model, cases[i].current_ma);
        assert_int_equal(chip.registers[1] >> 3, cases[i].lines);
        assert_int_equal(chip.registers[4] >> 1 & 7, cases[i].code);
        assert_bytes(chip.registers + 9, cases[i].cc, cases[i].cc, cases[i].cc);
    }
}

TEST(bits_and_vsync_choose_the_mode)
{
    assert_int_equal(set_up(ONE_CHIP("LP5862", ",'bits':8")).registers[1], 0x12);
    assert_int_equal(set_up("{'chips':[" ON_I2C("a", "LP5862", "0x4c", "") "]}").registers[1], 0x10);
}

TEST(each_setting_reaches_its_field)
{
    static const struct {
        const char *json;
        int reg, value;
    } cases[] = {
        {"{'lines':3}", 0x01, 0x1E},
        {"{'pwm_frequency_khz':62.5}", 0x01, 0x37},
        {"{'blanking_us':0.5}", 0x02, 0x08},
        {"{'scale':'exponential'}", 0x02, 0x04},
        {"{'phase_shift':true}", 0x02, 0x02},
        {"{'cs_on_shift':true}", 0x02, 0x01},
        {"{'compensation1':1,'compensation2':2,'compensation3':3}", 0x03, 0xE4},
        {"{'lod_removal':true}", 0x03, 0x02},
        {"{'lsd_removal':true}", 0x03, 0x01},
        {"{'down_deghost':'strong'}", 0x04, 0xC7},
        {"{'down_deghost':'off','up_deghost':'off'}", 0x04, 0x06},
        {"{'up_deghost':'vled-2.5v'}", 0x04, 0x57},
        {"{'up_deghost':'gnd'}", 0x04, 0x77},
        {"{'current_ma':5}", 0x04, 0x43},
        {"{'global_pwm_percent':20}", 0x05, 0x33},
        {"{'group3_pwm_percent':40}", 0x08, 0x66},
        {"{'blue_ma':7.5}", 0x0B, 63},
        {"{'group2_dots':[{'line':1,'sink':17}]}", 0x0C + 5 + 4, 0x08},
        {"{'group1_dots':[0],'group3_dots':[3]}", 0x0C, 0xC1},
        {"{'dots_off':[{'line':1,'sink':0}]}", 0x46, 0xFE},
        {"{'dots_off':[{'sink':17}]}", 0x43 + 3 * 5 + 2, 0x01},
        {"{'dot_current_percent':[{'line':2,'sink':1,'percent':60}]}", 0x100 + 37, 153},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct board_rig *rig = board_rig_create(ONE_CHIP("LP5866", ""), NULL);
        board_rig_fill(rig, (struct rgb16){9000, 9000, 9000});
        board_rig_frame(rig);
        board_rig_tune(rig, 0, cases[i].json);
        board_rig_run(rig, 30);
        assert_true(chip_is_tuned(board_rig_chip(rig, 0)));
        if (board_rig_report(rig, 0).registers[cases[i].reg] != cases[i].value)
            fail_msg("%s gave %02x", cases[i].json, board_rig_report(rig, 0).registers[cases[i].reg]);
        assert_true(board_rig_report(rig, 0).current_ma > 0);
        assert_int_equal(board_rig_chip(rig, 0)->resets, 0);
        board_rig_destroy(rig);
    }
}

TEST(a_colours_current_follows_the_wiring)
{
    struct sim_report chip = set_up(ONE_CHIP("LP5861", ",'order':'GBR','red_ma':3,'green_ma':6"));
    assert_bytes(chip.registers + 9, 50, 127, 25);

    /* Red and blue share the set of sinks 0, 3, 6: CC is for the stronger, and DC trims the other. */
    chip = set_up(
        ONE_CHIP("LP5861", ",'red_ma':3,'map':[{'line':0,'sinks':[0,1,2]},{'line':0,'sinks':[5,4,3]}]"));
    assert_bytes(chip.registers + 9, 127, 127, 127);
    assert_bytes(chip.registers + 0x100, 51, 255, 255, 255, 255, 51, 0);
    assert_bytes(chip.registers + 0x43, 0x3F, 0x00, 0x00);
}

static struct sim_report show(const char *config, struct rgb16 first)
{
    struct board_rig *rig = board_rig_create(config, NULL);
    rig->frame[0] = first;
    board_rig_frame(rig);
    struct sim_report report = board_rig_report(rig, 0);
    board_rig_destroy(rig);
    return report;
}

TEST(pwm_data_is_laid_out_by_mode_and_order)
{
    struct rgb16 color = {0x1234, 0x8080, 0xFFFF};
    assert_bytes(show(ONE_CHIP("LP5861", ""), color).registers + 0x200, 0x34, 0x12, 0x80, 0x80, 0xFF, 0xFF,
                 0);
    assert_bytes(show(ONE_CHIP("LP5861", ",'bits':8,'order':'brg'"), color).registers + 0x200, 0xFF, 0x12,
                 0x80, 0);
    /* Rec. 709 gives green 0.7152 of white. */
    struct sim_report mono = show(ONE_CHIP("LP5861", ",'order':'mono'"), (struct rgb16){0, 10000, 0});
    assert_in_range(mono.registers[0x200] | mono.registers[0x201] << 8, 7151, 7153);
    assert_int_equal(mono.registers[0x202], 0);
}

TEST(the_exponential_scale_is_not_corrected_twice)
{
    /* sRGB 128 is 14146 in linear light. */
    struct sim_report chip =
        show(ONE_CHIP("LP5861", ",'bits':8,'scale':'exponential'"), (struct rgb16){14146, 0, 65535});
    assert_bytes(chip.registers + 0x200, 128, 0, 255);
}

TEST(dithering_gives_the_level_between_two_steps_on_average)
{
    struct board_rig *rig = board_rig_create(ONE_CHIP("LP5861", ",'bits':8,'dither':true"), NULL);
    for (int sixteenths = 1; sixteenths < 48; sixteenths++) {
        board_rig_fill(rig, (struct rgb16){sixteenths * 257 / 16, 0, 65535});
        int sum = 0;
        for (int frame = 0; frame < 16; frame++) {
            board_rig_frame(rig);
            struct sim_report chip = board_rig_report(rig, 0);
            assert_in_range(chip.registers[0x200], sixteenths / 16, sixteenths / 16 + 1);
            assert_bytes(chip.registers + 0x201, 0, 255);
            sum += chip.registers[0x200];
        }
        assert_int_equal(sum, sixteenths);
        assert_int_equal(board_frame_due_ns(&rig->board) == 0, sixteenths % 16 != 0);
    }
    board_rig_destroy(rig);
}

TEST(retuning_is_never_brighter_than_before_or_after)
{
    static const char *const changes[][2] = {
        {"{'red_ma':3,'green_ma':3,'blue_ma':3}",
         "{'red_ma':0,'green_ma':0,'blue_ma':0,'dot_current_percent':20}"},
        {"{'global_pwm_percent':20}",
         "{'global_pwm_percent':100,'group1_pwm_percent':20,'group1_dots':[{}]}"},
        {"{'group1_pwm_percent':20,'group1_dots':[{}]}",
         "{'group1_pwm_percent':100,'group2_pwm_percent':20,'group2_dots':[{}]}"},
        {"{'current_ma':3}", "{'current_ma':15,'global_pwm_percent':20}"},
        {"{'global_pwm_percent':20}", "{'current_ma':3,'global_pwm_percent':100}"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
        struct board_rig *rig = board_rig_create(ONE_CHIP("LP5866", ""), NULL);
        board_rig_tune(rig, 0, changes[i][0]);
        board_rig_fill(rig, (struct rgb16){65535, 65535, 65535});
        board_rig_frame(rig);
        board_rig_tune(rig, 0, changes[i][1]);
        board_rig_run(rig, 50);
        /* Both ends are at most a fifth of 18 sinks at 15 mA. */
        assert_near(board_rig_report(rig, 0).current_ma, 52.5, 1.51);
        assert_true(sim_totals(rig->sim).peak_current_ma < 54.001);
        board_rig_destroy(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_give_mode_3_at_full_scale),
        cmocka_unit_test(each_model_has_its_lines_and_its_currents),
        cmocka_unit_test(bits_and_vsync_choose_the_mode),
        cmocka_unit_test(each_setting_reaches_its_field),
        cmocka_unit_test(a_colours_current_follows_the_wiring),
        cmocka_unit_test(pwm_data_is_laid_out_by_mode_and_order),
        cmocka_unit_test(the_exponential_scale_is_not_corrected_twice),
        cmocka_unit_test(dithering_gives_the_level_between_two_steps_on_average),
        cmocka_unit_test(retuning_is_never_brighter_than_before_or_after),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
