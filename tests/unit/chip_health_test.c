#include <stdio.h>

#include "tests/support/board_rig.h"

static const struct rgb16 white = {65535, 65535, 65535}, black = {0};

#define PAIR "'chips':[" ON_SPI("a", "LP5862", "0.0", "") "," ON_I2C("b", "LP5864", "0x44", "") "]}"

TEST(a_chip_that_is_missing_at_start_joins_when_it_answers)
{
    for (size_t missing = 0; missing < 2; missing++) {
        struct board_rig *rig = board_rig_create("{" VSYNC PAIR, NULL);
        uint64_t seed = 1;
        board_rig_noise(rig, &seed);
        sim_inject(rig->sim, missing, SIM_UNPLUG, 0);
        board_rig_run(rig, 2000);
        assert_int_equal(board_rig_chip(rig, missing)->state, CHIP_OFFLINE);
        assert_true(board_rig_report(rig, !missing).current_ma > 0);
        sim_inject(rig->sim, missing, SIM_PLUG, 0);
        board_rig_run(rig, 1000);
        assert_true(board_rig_shows_frame(rig));
        assert_int_equal(board_rig_chip(rig, missing)->resets, 0);
        board_rig_destroy(rig);
    }
}

TEST(one_failed_transfer_is_retried_within_its_frame)
{
    struct board_rig *rig = board_rig_create("{" VSYNC PAIR, NULL);
    uint64_t seed = 1;
    board_rig_frame(rig);
    for (size_t chip = 0; chip < 2; chip++) {
        board_rig_noise(rig, &seed);
        sim_inject(rig->sim, chip, SIM_GLITCH, 0);
        board_rig_frame(rig);
        assert_true(board_rig_shows_frame(rig));
        assert_int_equal(board_rig_chip(rig, chip)->errors, 1);
        assert_int_equal(board_rig_chip(rig, chip)->resets, 0);
    }
    board_rig_destroy(rig);
}

TEST(a_write_that_spi_lost_without_a_sign_is_made_up_for)
{
    struct board_rig *rig = board_rig_create(ONE_CHIP("LP5862", ""), NULL);
    board_rig_frame(rig);
    board_rig_fill(rig, white);
    sim_inject(rig->sim, 0, SIM_DROP, 0);
    board_rig_frame(rig);
    assert_false(board_rig_shows_frame(rig));
    board_rig_run(rig, 300);
    assert_true(board_rig_shows_frame(rig));

    board_rig_tune(rig, 0, "{'dot_current_percent':20}");
    sim_inject(rig->sim, 0, SIM_DROP, 0);
    board_rig_run(rig, 20);
    assert_int_equal(board_rig_report(rig, 0).registers[0x100], 51);
    assert_int_equal(board_rig_chip(rig, 0)->resets, 0);
    board_rig_destroy(rig);
}

TEST(a_chip_that_missed_the_dark_frame_gets_it_before_standby)
{
    struct board_rig *rig = board_rig_create("{" VSYNC PAIR, NULL);
    board_rig_fill(rig, white);
    board_rig_frame(rig);
    rig->board.chips[1].unreachable = true;
    board_rig_fill(rig, black);
    board_rig_frame(rig);
    board_rig_run(rig, 1500);
    rig->board.chips[1].unreachable = false;
    board_rig_run(rig, 100);
    assert_int_equal(board_rig_chip(rig, 1)->state, CHIP_STANDBY);
    assert_int_equal(board_rig_report(rig, 1).registers[0x200], 0);
    board_rig_destroy(rig);
}

TEST(black_for_a_second_is_standby_and_the_first_lit_frame_is_right)
{
    struct board_rig *rig = board_rig_create("{" VSYNC PAIR, NULL);
    board_rig_fill(rig, white);
    board_rig_frame(rig);
    board_rig_fill(rig, black);
    board_rig_frame(rig);
    unsigned frames = rig->frames;
    board_rig_run(rig, 950);
    assert_int_equal(board_rig_report(rig, 0).registers[0], 1);
    board_rig_run(rig, 12000);
    assert_int_equal(rig->frames, frames);
    for (size_t chip = 0; chip < 2; chip++) {
        assert_int_equal(board_rig_report(rig, chip).registers[0], 0);
        assert_int_equal(board_rig_chip(rig, chip)->state, CHIP_STANDBY);
    }
    uint64_t seed = 1;
    board_rig_noise(rig, &seed);
    board_rig_frame(rig);
    assert_true(board_rig_shows_frame(rig));
    board_rig_destroy(rig);
}

TEST(a_reset_in_standby_is_found_within_five_seconds_or_on_waking)
{
    /* With CC at 64, every setting of this chip but DC has its reset value. */
    struct board_rig *rig =
        board_rig_create(ONE_CHIP("LP5860", ",'red_ma':7.56,'green_ma':7.56,'blue_ma':7.56"), NULL);
    board_rig_run(rig, 1500);
    sim_inject(rig->sim, 0, SIM_BROWN_OUT, 0);
    board_rig_run(rig, 5000);
    assert_int_equal(board_rig_chip(rig, 0)->resets, 1);
    assert_int_equal(board_rig_chip(rig, 0)->state, CHIP_STANDBY);

    sim_inject(rig->sim, 0, SIM_BROWN_OUT, 0);
    board_rig_fill(rig, white);
    board_rig_frame(rig);
    assert_true(board_rig_report(rig, 0).current_ma == 0);
    board_rig_frame(rig);
    assert_true(board_rig_shows_frame(rig));
    assert_int_equal(board_rig_report(rig, 0).registers[0x100], 255);
    board_rig_destroy(rig);
}

TEST(without_readback_a_reset_is_mended_blindly_at_the_right_current)
{
    static const char *const configs[] = {
        ONE_CHIP("LP5862", ",'readback':false,'current_ma':3"),
        "{'readback':false,'chips':[" ON_SPI("a", "LP5862", "0.0", ",'current_ma':3") "]}",
    };
    for (size_t i = 0; i < ARRAY_SIZE(configs); i++) {
        struct board_rig *rig = board_rig_create(configs[i], NULL);
        board_rig_fill(rig, white);
        board_rig_run(rig, 100);
        sim_inject(rig->sim, 0, SIM_BROWN_OUT, 0);
        board_rig_run(rig, 1000);
        assert_true(board_rig_shows_frame(rig));
        assert_near(sim_totals(rig->sim).peak_current_ma, 18 * 3, 1e-6);

        /* With no MISO the bus reads as all ones, and that must not matter. */
        sim_inject(rig->sim, 0, SIM_UNPLUG, 0);
        board_rig_run(rig, 2000);
        assert_int_equal(board_rig_chip(rig, 0)->state, CHIP_OK);
        board_rig_destroy(rig);
    }
}

TEST(a_thousand_random_faults_each_end_on_the_right_picture)
{
    static const enum sim_fault faults[] = {SIM_BROWN_OUT, SIM_UNPLUG, SIM_GLITCH, SIM_DROP,
                                            SIM_HANG,      SIM_OPEN,   SIM_SHORT};
    struct board_rig *rig = board_rig_create(
        "{" VSYNC
        "'chips':[" ON_SPI("a", "LP5862", "0.0", "") "," ON_I2C("b", "LP5861", "0x40", "") "," ON_I2C(
            "c", "LP5862", "0x48", "") "," ON_SPI("d", "LP5861", "1.0", ",'readback':false") "]}",
        NULL);
    uint64_t seed = 4, resets = 0;
    for (int round = 0; round < 1000; round++) {
        size_t chip = test_random(&seed, 4);
        enum sim_fault fault = faults[test_random(&seed, ARRAY_SIZE(faults))];
        sim_inject(rig->sim, chip, fault, (int)test_random(&seed, fault == SIM_HANG ? 2500 : 18));
        for (uint32_t frames = 1 + test_random(&seed, 12); frames > 0; frames--) {
            board_rig_noise(rig, &seed);
            board_rig_frame(rig);
        }
        sim_inject(rig->sim, chip, SIM_MEND, 0);
        int64_t deadline_ns = sim_totals(rig->sim).now_ns + NS_PER_S;
        while (!board_rig_shows_frame(rig)) {
            if (sim_totals(rig->sim).now_ns > deadline_ns)
                fail_msg("round %d: chip %zu is wrong a second after fault %d", round, chip, fault);
            rig->frame[0].r++;
            board_rig_frame(rig);
        }
    }
    for (size_t chip = 0; chip < 4; chip++)
        resets += board_rig_chip(rig, chip)->resets;
    assert_true(resets > 200);
    board_rig_destroy(rig);
}

TEST(a_fault_is_forgotten_only_when_the_dot_is_bright_and_well)
{
    struct board_rig *rig = board_rig_create(ONE_CHIP("LP5864", ""), NULL);
    const struct faults *faults = &board_rig_chip(rig, 0)->faults;
    sim_inject(rig->sim, 0, SIM_OPEN, 2 * 18 + 9);
    sim_inject(rig->sim, 0, SIM_SHORT, 3 * 18 + 17);
    board_rig_fill(rig, (struct rgb16){6399, 6399, 6399});
    board_rig_run(rig, 600);
    assert_int_equal(faults->count, 0);

    board_rig_fill(rig, white);
    board_rig_run(rig, 2000);
    assert_int_equal(faults->count, 2);
    assert_int_equal(faults->known[45], LED_OPEN);
    assert_int_equal(faults->known[71], LED_SHORT);
    assert_int_equal(faults->version, 1);

    board_rig_fill(rig, (struct rgb16){100, 100, 100});
    board_rig_run(rig, 1000);
    sim_inject(rig->sim, 0, SIM_MEND, 0);
    board_rig_run(rig, 1000);
    assert_int_equal(faults->count, 2);
    board_rig_fill(rig, white);
    board_rig_run(rig, 1000);
    assert_int_equal(faults->count, 0);
    board_rig_destroy(rig);
}

static int self_test(struct board_rig *rig)
{
    struct error error;
    assert_ok(self_test_start(&rig->board.test, board_rig_chip(rig, 0), &error), &error);
    for (int frames = 0; rig->board.test.phase != TEST_IDLE; frames++) {
        assert_true(frames < 2000);
        board_rig_frame(rig);
    }
    board_rig_run(rig, 50);
    return rig->board.test.status;
}

TEST(the_self_test_reaches_every_fitted_dot_within_the_limit_and_restores_the_picture)
{
    for (int has_vsync = 0; has_vsync < 2; has_vsync++) {
        char config[512];
        snprintf(config, sizeof config,
                 "{%s'power_limit_ma':4,'chips':[" ON_SPI("a", "LP5862", "0.0",
                                                          "%s") "," ON_SPI("b", "LP5861", "0.1", "") "]}",
                 has_vsync ? VSYNC : "", ",'ring':11,'dots_off':[0],'global_pwm_percent':1,'blue_ma':0.2");
        struct board_rig *rig = board_rig_create(config, NULL);
        board_rig_fill(rig, white);
        board_rig_run(rig, 50);
        struct sim_report before = board_rig_report(rig, 0);
        for (int dot = 0; dot < 36; dot++)
            sim_inject(rig->sim, 0, dot % 3 == 2 ? SIM_SHORT : SIM_OPEN, dot);
        assert_int_equal(self_test(rig), 0);
        for (int dot = 0; dot < 36; dot++)
            assert_int_equal(board_rig_chip(rig, 0)->faults.known[dot], dot >= 33      ? 0
                                                                        : dot % 3 == 2 ? LED_SHORT
                                                                                       : LED_OPEN);

        sim_inject(rig->sim, 0, SIM_MEND, 0);
        assert_int_equal(self_test(rig), 0);
        assert_int_equal(board_rig_chip(rig, 0)->faults.count, 0);
        assert_true(sim_totals(rig->sim).peak_current_ma <= 4);
        struct sim_report after = board_rig_report(rig, 0);
        assert_memory_equal(after.registers, before.registers, SIM_REGISTERS);
        board_rig_destroy(rig);
    }
}

TEST(the_self_test_fails_rather_than_pass_what_it_could_not_test)
{
    struct board_rig *rig = board_rig_create(
        "{" VSYNC "'power_limit_ma':1,'chips':[" ON_SPI("a", "LP5861", "0.0", "") "]}", NULL);
    board_rig_frame(rig);
    assert_int_equal(self_test(rig), -ERANGE);
    assert_contains(rig->board.test.error.message, "power_limit_ma");
    rig->board.power_limit_ma = 0;
    sim_inject(rig->sim, 0, SIM_GLITCH, 0);
    assert_int_equal(self_test(rig), -EIO);
    sim_inject(rig->sim, 0, SIM_BROWN_OUT, 0);
    assert_int_equal(self_test(rig), -EIO);
    board_rig_destroy(rig);
}

TEST(the_self_test_keeps_a_colours_lower_current)
{
    struct board_rig *rig =
        board_rig_create(ONE_CHIP("LP5861", ",'red_ma':3,'map':[{'line':0,'sink':0,'color':'red'}]"), NULL);
    board_rig_frame(rig);
    assert_int_equal(self_test(rig), 0);
    assert_near(sim_totals(rig->sim).peak_current_ma, 15 * (25 / 127.0) * (32 / 255.0), 1e-9);
    board_rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chip_that_is_missing_at_start_joins_when_it_answers),
        cmocka_unit_test(one_failed_transfer_is_retried_within_its_frame),
        cmocka_unit_test(a_write_that_spi_lost_without_a_sign_is_made_up_for),
        cmocka_unit_test(a_chip_that_missed_the_dark_frame_gets_it_before_standby),
        cmocka_unit_test(black_for_a_second_is_standby_and_the_first_lit_frame_is_right),
        cmocka_unit_test(a_reset_in_standby_is_found_within_five_seconds_or_on_waking),
        cmocka_unit_test(without_readback_a_reset_is_mended_blindly_at_the_right_current),
        cmocka_unit_test(a_thousand_random_faults_each_end_on_the_right_picture),
        cmocka_unit_test(a_fault_is_forgotten_only_when_the_dot_is_bright_and_well),
        cmocka_unit_test(the_self_test_reaches_every_fitted_dot_within_the_limit_and_restores_the_picture),
        cmocka_unit_test(the_self_test_keeps_a_colours_lower_current),
        cmocka_unit_test(the_self_test_fails_rather_than_pass_what_it_could_not_test),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
