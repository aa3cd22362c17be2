#include <stdio.h>
#include <string.h>

#include "tests/support/input_rig.h"

enum { DATA = 0x40, PUSH = 0x41, RGB8 = 0x0B };

#define DDP(flags, type, offset, ...)                                                                      \
    DATAGRAM(flags, 1, type, 1, 0, 0, (offset) / 256, (offset) % 256, 0, sizeof((uint8_t[]){__VA_ARGS__}), \
             __VA_ARGS__)
#define XLIGHTS_SYNC DATAGRAM(0x41, 0, 0x80, 1, 0, 0, 0, 0, 0, 0)

TEST(every_type_byte_that_senders_put_on_8_bit_rgb_is_read_as_that)
{
    static const uint8_t types[] = {0x0B, 0x0A, 0x00, 0x01, 0x8B};
    struct input_rig *rig = input_rig_create(INPUT_DDP, 4, "");
    for (size_t i = 0; i < sizeof types; i++) {
        input_rig_send(rig, DDP(PUSH, types[i], 0, 1, 2, 3, 4, 5, 10 + i));
        assert_int_equal(input_rig_byte(rig, 0), 1);
        assert_int_equal(input_rig_byte(rig, 5), 10 + i);
    }
    input_rig_destroy(rig);
}

TEST(the_type_byte_chooses_16_bits_white_and_grey)
{
    struct input_rig *rig = input_rig_create(INPUT_DDP, 4, "");
    input_rig_send(rig, DDP(PUSH, 0x0C, 6, 0x12, 0x34, 0x00, 0x01, 0xFF, 0xFE));
    assert_int_equal(input_rig_word(rig, 3), 0x1234);
    assert_int_equal(input_rig_word(rig, 4), 0x0001);
    assert_int_equal(input_rig_word(rig, 5), 0xFFFE);
    input_rig_send(rig, DDP(PUSH, 0x1B, 4, 250, 0, 5, 20));
    assert_int_equal(input_rig_byte(rig, 3), 255);
    assert_int_equal(input_rig_byte(rig, 5), 25);
    assert_int_equal(input_rig_byte(rig, 6), 0);
    input_rig_send(rig, DDP(PUSH, 0x1C, 0, 0x10, 0x00, 0, 0, 0, 0, 0x01, 0x02));
    assert_int_equal(input_rig_word(rig, 0), 0x1102);
    input_rig_send(rig, DDP(PUSH, 0x23, 1, 77));
    assert_int_equal(input_rig_byte(rig, 4), 77);
    input_rig_send(rig, DDP(PUSH, 0x24, 2, 0xAB, 0xCD));
    assert_int_equal(input_rig_word(rig, 5), 0xABCD);
    input_rig_send(rig, DDP(PUSH, 0x13, 0, 1, 2, 3));
    assert_dropped(rig, DROP_UNSUPPORTED, 1);
    input_rig_destroy(rig);
}

TEST(a_push_latches_pieces_that_may_split_a_pixel_or_be_left_out)
{
    struct input_rig *rig = input_rig_create(INPUT_DDP, 3, "'format': 'rgb8'");
    input_rig_send(rig, DDP(PUSH, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1));
    input_rig_send(rig, DDP(DATA, 0, 0, 2, 2, 2, 2));
    input_rig_send(rig, DDP(DATA, 0, 7, 3, 3));
    input_rig_wait_ms(rig, 1000);
    assert_int_equal(input_rig_byte(rig, 0), 1);
    input_rig_send(rig, XLIGHTS_SYNC);
    assert_int_equal(input_rig_byte(rig, 3), 2);
    assert_int_equal(input_rig_byte(rig, 4), 1);
    assert_int_equal(input_rig_byte(rig, 8), 3);
    assert_frames(rig, 2);
    input_rig_destroy(rig);
}

TEST(a_sender_that_never_pushes_is_shown_too)
{
    struct input_rig *rig = input_rig_create(INPUT_DDP, 3, "");
    input_rig_send(rig, DDP(DATA, RGB8, 0, 1, 1, 1));
    assert_frames(rig, 0);
    input_rig_send(rig, DDP(DATA, RGB8, 3, 1, 1, 1, 1, 1, 1));
    assert_frames(rig, 1);
    input_rig_send(rig, DDP(DATA, RGB8, 0, 2, 2, 2));
    input_rig_send(rig, DDP(DATA, RGB8, 0, 3, 3, 3));
    input_rig_wait_ms(rig, 99);
    assert_int_equal(input_rig_byte(rig, 0), 2);
    input_rig_wait_ms(rig, 1);
    assert_int_equal(input_rig_byte(rig, 0), 3);
    input_rig_destroy(rig);
}

TEST(the_start_channel_cuts_the_zone_out_of_a_larger_show)
{
    struct input_rig *rig = input_rig_create(INPUT_DDP, 4, "'start_channel': 1001, 'zone': 'pair'");
    input_rig_send(rig, DDP(PUSH, RGB8, 0, 9, 9, 9));
    assert_int_equal(input_rig_layer_count(rig), 0);
    assert_contains(rig->input.ledger.drops.last_message,
                    "from 1 on were sent, and this input takes 6 from 1001");
    input_rig_send(rig, DDP(DATA, RGB8, 998, 9, 9, 1, 2, 3));
    input_rig_send(rig, DATAGRAM(PUSH, 1, RGB8, 1, 0xFF, 0xFF, 0xFF, 0xFF, 0, 3, 9, 9, 9));
    assert_int_equal(input_rig_byte(rig, 2), 0);
    assert_int_equal(input_rig_byte(rig, 3), 1);
    assert_dropped(rig, DROP_OUT_OF_RANGE, 2);
    input_rig_destroy(rig);
}

TEST(a_timecode_is_skipped_and_bad_packets_are_counted)
{
    struct input_rig *rig = input_rig_create(INPUT_DDP, 4, "");
    input_rig_send(rig, DATAGRAM(0x51, 1, RGB8, 255, 0, 0, 0, 0, 0, 3, 9, 9, 9, 9, 1, 2, 3));
    input_rig_send(rig, DATAGRAM(0x51, 1, RGB8, 1, 0, 0, 0, 0, 0, 3, 7, 7, 7));
    input_rig_send(rig, DATAGRAM(PUSH, 1, RGB8, 1, 0, 0, 0, 0, 0, 4, 7, 7, 7));
    input_rig_send(rig, DDP(0x81, RGB8, 0, 7, 7, 7));
    input_rig_send(rig, DDP(0x45, RGB8, 0, 7, 7, 7));
    input_rig_send(rig, DATAGRAM(PUSH, 1, RGB8, 246, 0, 0, 0, 0, 0, 2, '{', '}'));
    assert_dropped(rig, DROP_MALFORMED, 3);
    assert_dropped(rig, DROP_WRONG_CHANNEL, 1);
    assert_int_equal(input_rig_byte(rig, 0), 1);
    input_rig_destroy(rig);
}

TEST(each_sender_has_a_layer_that_goes_when_it_falls_silent)
{
    struct input_rig *rig = input_rig_create(INPUT_DDP, 4, "");
    input_rig_send_from(rig, "127.0.0.6");
    input_rig_send(rig, DDP(PUSH, RGB8, 0, 1, 1, 1));
    input_rig_send_from(rig, "127.0.0.7");
    input_rig_send(rig, DDP(PUSH, RGB8, 0, 2, 2, 2));
    input_rig_wait_ms(rig, 2499);
    input_rig_send_from(rig, "127.0.0.6:1234");
    input_rig_send(rig, DDP(PUSH, RGB8, 0, 3, 3, 3));
    assert_int_equal(input_rig_byte(rig, 0), 2);
    input_rig_wait_ms(rig, 1);
    assert_int_equal(input_rig_byte(rig, 0), 3);
    input_rig_wait_ms(rig, 2500);
    assert_int_equal(input_rig_layer_count(rig), 0);
    input_rig_destroy(rig);
}

TEST(without_a_time_out_a_picture_holds_until_another_sender_comes)
{
    struct input_rig *rig = input_rig_create(INPUT_DDP, 4, "'timeout_ms': 0");
    for (uint8_t host = 1; host <= 40; host++) {
        char address[32];
        snprintf(address, sizeof address, "127.0.1.%d", host);
        input_rig_send_from(rig, address);
        input_rig_send(rig, DDP(PUSH, RGB8, 0, host, 0, 0));
        input_rig_wait_ms(rig, host == 20 ? 1000000 : 0);
        /* The 17th to 20th come while 16 are active, and so do the last four. */
        assert_int_equal(input_rig_byte(rig, 0), host <= 20 ? MIN(host, 16) : MIN(host, 36));
    }
    assert_dropped(rig, DROP_OVERLOAD, 8);
    input_rig_destroy(rig);
}

TEST(queries_are_answered_but_not_without_bound)
{
    struct input_rig *rig = input_rig_create(INPUT_DDP, 66, "");
    input_rig_send(rig, DATAGRAM(0x42, 0, 0, 251, 0, 0, 0, 0, 0, 0));
    input_rig_send(rig, DATAGRAM(0x42, 0, 0, 250, 0, 0, 0, 0, 4, 0));
    input_rig_send(rig, DATAGRAM(0x42, 0, 0, 246, 0, 0, 0, 0, 0, 0));
    const struct datagram *status = &rig->answers[0];
    assert_memory_equal(status->bytes, ((uint8_t[]){0x45, 0, 0, 251, 0, 0, 0, 0, 0, status->size - 10}), 10);
    assert_contains((char *)status->bytes + 10, "{\"status\":{\"man\":");
    assert_contains((char *)rig->answers[1].bytes + 10, "\"ts\":0,\"l\":66");
    assert_int_equal(rig->answers[2].size, 10);
    assert_int_equal(address_port(&rig->answered[0]), 40000);
    for (int i = 0; i < 100; i++)
        input_rig_send(rig, DATAGRAM(0x42, 0, 0, 251, 0, 0, 0, 0, 0, 0));
    assert_int_equal(rig->answer_count, 50);
    input_rig_wait_ms(rig, 1000);
    input_rig_send(rig, DATAGRAM(0x42, 0, 0, 251, 0, 0, 0, 0, 0, 0));
    assert_int_equal(rig->answer_count, 51);
    input_rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_type_byte_that_senders_put_on_8_bit_rgb_is_read_as_that),
        cmocka_unit_test(the_type_byte_chooses_16_bits_white_and_grey),
        cmocka_unit_test(a_push_latches_pieces_that_may_split_a_pixel_or_be_left_out),
        cmocka_unit_test(a_sender_that_never_pushes_is_shown_too),
        cmocka_unit_test(the_start_channel_cuts_the_zone_out_of_a_larger_show),
        cmocka_unit_test(a_timecode_is_skipped_and_bad_packets_are_counted),
        cmocka_unit_test(each_sender_has_a_layer_that_goes_when_it_falls_silent),
        cmocka_unit_test(without_a_time_out_a_picture_holds_until_another_sender_comes),
        cmocka_unit_test(queries_are_answered_but_not_without_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
