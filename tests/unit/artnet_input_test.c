#include "tests/support/lighting_packets.h"

TEST(the_port_address_has_15_bits_and_an_odd_length_is_taken)
{
    struct input_rig *rig = input_rig_create(INPUT_ARTNET, 4, "'universe': 4660");
    input_rig_send(rig, DATAGRAM(ARTNET_ID, 0x00, 0x50, 0, 14, 0, 0, 0x34, 0x12, 0, 3, 7, 8, 9));
    assert_int_equal(input_rig_byte(rig, 2), 9);
    input_rig_send(rig, ARTDMX(.universe = 0x34));
    input_rig_send(rig, DATAGRAM(ARTNET_ID, 0x00, 0x50, 0, 14, 0, 0, 0x34, 0x12, 0, 4, 1, 1, 1));
    input_rig_send(rig, ARTDMX(.universe = 0x1234, .count = 514));
    assert_dropped(rig, DROP_WRONG_UNIVERSE, 1);
    assert_dropped(rig, DROP_MALFORMED, 2);
    assert_frames(rig, 1);
    input_rig_destroy(rig);
}

TEST(an_idle_sender_that_repeats_every_4_s_keeps_its_layer)
{
    struct input_rig *rig = input_rig_create(INPUT_ARTNET, 4, "'format': 'rgb16'");
    input_rig_send(rig, ARTDMX(.slots = (uint8_t[]){0x12, 0x34}, .count = 2));
    input_rig_wait_ms(rig, 9999);
    assert_int_equal(input_rig_word(rig, 0), 0x1234);
    input_rig_wait_ms(rig, 1);
    assert_int_equal(input_rig_layer_count(rig), 0);
    input_rig_destroy(rig);
}

TEST(only_a_packet_that_was_overtaken_is_dropped)
{
    static const int steps[][3] = {{0, 254, true}, {0, 253, false}, {0, 0, true},  {0, 0, true},
                                   {0, 9, true},   {0, 9, true},    {0, 8, false}, {600, 1, true}};
    struct input_rig *rig = input_rig_create(INPUT_ARTNET, 4, "");
    for (int i = 0; i < (int)ARRAY_SIZE(steps); i++) {
        input_rig_wait_ms(rig, steps[i][0]);
        input_rig_send(rig, ARTDMX(.sequence = steps[i][1], .level = i + 1));
        assert_int_equal(input_rig_byte(rig, 0) == i + 1, steps[i][2]);
    }
    input_rig_destroy(rig);
}

TEST(artsync_latches_its_own_senders_data_until_it_stays_away_for_4_s)
{
    struct input_rig *rig = input_rig_create(INPUT_ARTNET, 200, "");
    input_rig_send(rig, ARTSYNC);
    input_rig_send(rig, ARTDMX(.universe = 0, .level = 1));
    input_rig_send(rig, ARTDMX(.universe = 1, .level = 1));
    input_rig_send_from(rig, "127.0.0.9");
    input_rig_send(rig, ARTSYNC);
    input_rig_wait_ms(rig, 3000);
    assert_frames(rig, 0);
    input_rig_send_from(rig, "127.0.0.5");
    input_rig_send(rig, ARTSYNC);
    assert_frames(rig, 1);
    assert_int_equal(input_rig_byte(rig, 510), 1);
    input_rig_wait_ms(rig, 4000);
    input_rig_send(rig, ARTDMX(.universe = 0, .level = 2));
    input_rig_send(rig, ARTDMX(.universe = 1, .level = 2));
    assert_int_equal(input_rig_byte(rig, 0), 2);
    input_rig_destroy(rig);
}

TEST(a_poll_is_answered_with_every_universe_split_at_sub_nets)
{
    /* Six universes from 0x012F on. */
    struct input_rig *rig = input_rig_create(INPUT_ARTNET, 1000, "'universe': 303");
    input_rig_send_from(rig, "127.0.0.5:6454");
    input_rig_send(rig, ARTDMX(.universe = 0x0131));
    input_rig_send(rig, ARTPOLL);
    assert_int_equal(rig->answer_count, 3);
    static const uint8_t expected[3][6] = {{2, 1, 15}, {3, 4, 0, 1, 2, 3}, {3, 1, 4}};
    for (size_t i = 0; i < 3; i++) {
        const uint8_t *reply = rig->answers[i].bytes;
        assert_int_equal(rig->answers[i].size, 239);
        assert_memory_equal(reply, ((uint8_t[]){ARTNET_ID, 0x00, 0x21, 127, 0, 0, 1, 0x36, 0x19}), 16);
        assert_int_equal(reply[18], 1);
        assert_int_equal(reply[19], expected[i][0]);
        assert_int_equal(reply[173], expected[i][1]);
        assert_memory_equal(reply + 190, expected[i] + 2, 4);
        assert_int_equal(reply[174], 0x80);
        assert_int_equal(reply[183], i == 1 ? 0x80 : 0);
        assert_int_equal(reply[211], i + 1);
        assert_string_equal((const char *)reply + 26, "lp586xd");
        assert_contains((const char *)reply + 108, "#0001 [0001]");
    }
    input_rig_destroy(rig);
}

TEST(a_poll_from_another_port_is_answered_on_both_and_a_targeted_one_only_in_range)
{
    struct input_rig *rig = input_rig_create(INPUT_ARTNET, 4, "'universe': 5");
    input_rig_send(rig, DATAGRAM(ARTNET_ID, 0x00, 0x20, 0, 14, 0x20, 0, 0, 9, 0, 6));
    assert_int_equal(rig->answer_count, 0);
    input_rig_send(rig, DATAGRAM(ARTNET_ID, 0x00, 0x20, 0, 14, 0x20, 0, 0, 9, 0, 5));
    assert_int_equal(rig->answer_count, 2);
    assert_string_equal(address_format(&rig->answered[0]).text, "127.0.0.5:40000");
    assert_string_equal(address_format(&rig->answered[1]).text, "127.0.0.5:6454");
    input_rig_send(rig, rig->answers[0]);
    assert_int_equal(rig->answer_count, 2);
    input_rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_port_address_has_15_bits_and_an_odd_length_is_taken),
        cmocka_unit_test(an_idle_sender_that_repeats_every_4_s_keeps_its_layer),
        cmocka_unit_test(only_a_packet_that_was_overtaken_is_dropped),
        cmocka_unit_test(artsync_latches_its_own_senders_data_until_it_stays_away_for_4_s),
        cmocka_unit_test(a_poll_is_answered_with_every_universe_split_at_sub_nets),
        cmocka_unit_test(a_poll_from_another_port_is_answered_on_both_and_a_targeted_one_only_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
