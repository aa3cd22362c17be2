#include <stdio.h>

#include "tests/support/board_rig.h"

TEST(the_estimate_counts_every_factor)
{
    struct board_rig *rig = board_rig_create(
        ONE_CHIP("LP5866", ",'lines':4,'red_ma':7.5,'dot_current_percent':60,'global_pwm_percent':40,"
                           "'group2_dots':[0],'group2_pwm_percent':20,'dots_off':[1]"),
        NULL);
    rig->frame[0] = (struct rgb16){13107, 65535, 0};
    board_rig_frame(rig);
    double expected_ma = 15 * (63 / 127.0) * 0.6 * 0.2 * 0.2 * 0.4 / 4;
    assert_near(board_current_ma(&rig->board), expected_ma, 1e-7);
    assert_near(board_rig_report(rig, 0).current_ma, expected_ma, 1e-7);
    board_rig_destroy(rig);
}

TEST(over_the_limit_the_whole_picture_dims_evenly)
{
    struct board_rig *rig =
        board_rig_create("{" VSYNC "'power_limit_ma':70,'chips':[" ON_SPI(
                             "a", "LP5861", "0.0", "") "," ON_SPI("b", "LP5866", "0.1", "") "]}",
                         NULL);
    /* Each chip would draw 6 x 15 x 1.5 mA. */
    board_rig_fill(rig, (struct rgb16){65535, 21845, 10922});
    board_rig_frame(rig);
    assert_true(rig->board.limited);
    for (size_t chip = 0; chip < 2; chip++) {
        struct sim_report report = board_rig_report(rig, chip);
        assert_near(dot_level(report.registers, 0), 65535 * 70 / 270.0, 1.5);
        assert_near(dot_level(report.registers, 1), 21845 * 70 / 270.0, 1.5);
        assert_near(dot_level(report.registers, 2), 10922 * 70 / 270.0, 1.5);
    }
    board_rig_fill(rig, (struct rgb16){20000, 0, 0});
    board_rig_frame(rig);
    assert_false(rig->board.limited);
    assert_int_equal(dot_level(board_rig_report(rig, 1).registers, 0), 20000);
    board_rig_destroy(rig);
}

TEST(no_frame_tuning_or_fault_ever_exceeds_the_limit)
{
    static const char *const tunings[] = {
        "{'current_ma':15}",
        "{'current_ma':11}",
        "{'current_ma':2}",
        "{'lines':1}",
        "{'lines':2}",
        "{'global_pwm_percent':100}",
        "{'dots_off':[]}",
        "{'global_pwm_percent':10}",
        "{'dots_off':[{'line':0}]}",
        "{'scale':'linear'}",
        "{'scale':'exponential'}",
        "{'dot_current_percent':30}",
        "{'dot_current_percent':100}",
    };
    static const enum sim_fault faults[] = {SIM_BROWN_OUT, SIM_UNPLUG, SIM_GLITCH,
                                            SIM_HANG,      SIM_MEND,   SIM_MEND};
    static const char *const modes[][2] = {
        {VSYNC, ""}, {VSYNC "'bits':8,", ",'dither':true"}, {"", ",'dither':true"}};
    for (size_t mode = 0; mode < ARRAY_SIZE(modes); mode++) {
        char config[512];
        snprintf(config, sizeof config,
                 "{%s'power_limit_ma':60,'chips':[" ON_SPI("a", "LP5862", "0.0",
                                                           "%s") "," ON_I2C("b", "LP5862", "0x40", "") "]}",
                 modes[mode][0], modes[mode][1]);
        struct board_rig *rig = board_rig_create(config, NULL);
        uint64_t seed = 5;
        for (int round = 0; round < 3000; round++) {
            uint32_t chance = test_random(&seed, 40), chip = test_random(&seed, 2);
            if (chance < 5)
                board_rig_tune(rig, chip, tunings[test_random(&seed, ARRAY_SIZE(tunings))]);
            else if (chance == 5)
                sim_inject(rig->sim, chip, faults[test_random(&seed, ARRAY_SIZE(faults))], 1500);
            /* Light that jumps from chip to chip is what a lost upload would add up. */
            board_rig_noise(rig, &seed);
            for (size_t pixel = 0; pixel < rig->pixel_count; pixel++) {
                if (pixel % 12 / 6 == chip && round % 3)
                    rig->frame[pixel] = (struct rgb16){0};
            }
            board_rig_frame(rig);
            if (sim_totals(rig->sim).peak_current_ma > 60)
                fail_msg("mode %zu, round %d: %g mA", mode, round, sim_totals(rig->sim).peak_current_ma);
        }
        assert_true(sim_totals(rig->sim).peak_current_ma > 58);
        board_rig_destroy(rig);
    }
}

TEST(a_raise_that_is_taken_back_at_once_leaves_no_dimming)
{
    struct board_rig *rig = board_rig_create("{" VSYNC "'power_limit_ma':100,'chips':[" ON_SPI(
                                                 "a", "LP5861", "0.0", ",'global_pwm_percent':20") "]}",
                                             NULL);
    board_rig_fill(rig, (struct rgb16){65535, 65535, 65535});
    board_rig_frame(rig);
    board_rig_tune(rig, 0, "{'global_pwm_percent':100}");
    board_rig_tune(rig, 0, "{'global_pwm_percent':20}");
    board_rig_run(rig, 50);
    assert_near(board_rig_report(rig, 0).current_ma, 18 * 15 * 0.2, 1e-6);
    board_rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_estimate_counts_every_factor),
        cmocka_unit_test(over_the_limit_the_whole_picture_dims_evenly),
        cmocka_unit_test(a_raise_that_is_taken_back_at_once_leaves_no_dimming),
        cmocka_unit_test(no_frame_tuning_or_fault_ever_exceeds_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
