#include <linux/i2c.h>
#include <string.h>

#include "chip/upload.h"
#include "tests/support/board_rig.h"

/* The least cost by trying every start for every transaction. */
static int64_t least_cost_ns(const struct upload *upload, const struct wire_cost *cost)
{
    int64_t best[MAX_DOTS + 1] = {0};
    for (size_t end = 1; end <= upload->dots; end++) {
        best[end] = upload->changed[end - 1] ? INT64_MAX : best[end - 1];
        for (size_t start = 0; start < end; start++) {
            size_t size = (end - start) * upload->dot_size;
            if (wire_reach(cost, 0x200 + start * upload->dot_size, size) == size)
                best[end] =
                    MIN(best[end], best[start] + cost->transaction_ns + (int64_t)size * cost->byte_ns);
        }
    }
    return best[upload->dots];
}

TEST(the_plan_is_the_cheapest_and_never_dearer_than_a_full_upload)
{
    static const size_t caps[] = {2, 7, 31, 254, 256, 1024};
    uint8_t pwm[2 * MAX_DOTS] = {0};
    uint64_t seed = 1;
    for (int round = 0; round < 400; round++) {
        bool changed[MAX_DOTS];
        uint32_t density = test_random(&seed, 101);
        for (size_t dot = 0; dot < MAX_DOTS; dot++)
            changed[dot] = test_random(&seed, 100) < density;
        struct upload upload = {pwm, 18 * (1 + test_random(&seed, 11)), 1 + round % 2, changed};
        struct wire_cost cost = {1 + test_random(&seed, 30000), 1 + test_random(&seed, 3000),
                                 caps[test_random(&seed, ARRAY_SIZE(caps))], round % 4 < 2};
        struct script script = {0};
        int64_t cost_ns = upload_plan(&upload, &cost, &script);
        assert_int_equal(cost_ns, least_cost_ns(&upload, &cost));
        assert_int_equal(cost_ns, script_cost_ns(&script, &cost));
        cost.max_write -= cost.max_write % upload.dot_size;
        assert_true(cost_ns <= wire_write_ns(&cost, 0x200, upload.dots * upload.dot_size));
    }
}

TEST(the_chip_always_ends_up_with_the_frame_on_any_adapter)
{
    static const struct sim_options adapters[] = {
        {0},
        {.i2c_max_length = 255},
        {.i2c_max_length = 13, .i2c_max_messages = 2},
        {.i2c_max_length = 2, .i2c_max_messages = 1},
        {.i2c_functions = I2C_FUNC_SMBUS_I2C_BLOCK | I2C_FUNC_SMBUS_BYTE_DATA},
        {.i2c_functions = I2C_FUNC_SMBUS_BYTE_DATA},
    };
    uint64_t seed = 2;
    for (size_t i = 0; i < ARRAY_SIZE(adapters); i++) {
        struct board_rig *rig = board_rig_create(
            "{" VSYNC "'chips':[" ON_I2C("a", "LP5860", "0x48", "") "," ON_SPI("b", "LP5860", "0.0", "") "]}",
            &adapters[i]);
        for (int round = 0; round < 120; round++) {
            for (uint32_t changes = test_random(&seed, 1U << round % 10); changes > 0; changes--)
                ((uint16_t *)rig->frame)[test_random(&seed, 3 * rig->pixel_count)] =
                    test_random(&seed, 65536);
            board_rig_frame(rig);
            assert_true(board_rig_shows_frame(rig));
        }
        assert_int_equal(board_rig_chip(rig, 0)->errors, 0);
        board_rig_destroy(rig);
    }
}

static uint64_t bytes_for_a_change(const char *config)
{
    struct board_rig *rig = board_rig_create(config, NULL);
    board_rig_fill(rig, (struct rgb16){1, 2, 3});
    board_rig_frame(rig);
    uint64_t before = board_rig_report(rig, 0).bytes_written;
    rig->frame[7].g = rig->frame[9].g = 500;
    board_rig_frame(rig);
    uint64_t bytes = board_rig_report(rig, 0).bytes_written - before;
    board_rig_destroy(rig);
    return bytes;
}

TEST(a_gap_is_bridged_only_where_a_transaction_costs_more)
{
    /* The five dots between the two take 225 us on I2C, and 7 us on SPI. */
    assert_int_equal(bytes_for_a_change("{" VSYNC "'chips':[" ON_I2C("a", "LP5866", "0x40", "") "]}"), 4);
    assert_int_equal(bytes_for_a_change(ONE_CHIP("LP5866", "")), 14);
    assert_int_equal(bytes_for_a_change(ONE_CHIP("LP5866", ",'upload':'full'")), 216);
}

#define TWINS "'chips':[" ON_I2C("a", "LP5862", "0x40", "") "," ON_I2C("b", "LP5862", "0x44", "") "]}"

TEST(broadcast_needs_permission_and_the_same_picture)
{
    /* 72 bytes with the address and the register are 668 bits at 400 kHz. */
    const int64_t one_upload_ns = 668 * 2500;
    struct board_rig *rig = board_rig_create("{" VSYNC TWINS, NULL);
    board_rig_fill(rig, (struct rgb16){1, 2, 3});
    board_rig_frame(rig);
    assert_int_equal(rig->upload_ns, 2 * one_upload_ns);
    board_rig_destroy(rig);

    rig = board_rig_create("{" VSYNC "'i2c_broadcast':true," TWINS, NULL);
    uint64_t seed = 3;
    for (int round = 0; round < 6; round++) {
        if (round % 2)
            board_rig_noise(rig, &seed);
        else
            board_rig_fill(rig, (struct rgb16){1, 2, 3});
        board_rig_frame(rig);
        assert_true(board_rig_shows_frame(rig));
        assert_int_equal(rig->upload_ns, (1 + round % 2) * one_upload_ns);
    }
    board_rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plan_is_the_cheapest_and_never_dearer_than_a_full_upload),
        cmocka_unit_test(the_chip_always_ends_up_with_the_frame_on_any_adapter),
        cmocka_unit_test(a_gap_is_bridged_only_where_a_transaction_costs_more),
        cmocka_unit_test(broadcast_needs_permission_and_the_same_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
