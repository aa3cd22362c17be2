#include <string.h>

#include "protocol/sacn.h"
#include "tests/support/lighting_packets.h"

enum { PREVIEW = 0x80, TERMINATED = 0x40, FORCE = 0x20 };
/* A row that needs two universes, and a channel in the second. */
enum { WIDE = 200, SECOND = 510 };

#define assert_shows(rig, first, second)                         \
    do {                                                         \
        assert_int_equal(input_rig_byte(rig, 0), (first));       \
        assert_int_equal(input_rig_byte(rig, SECOND), (second)); \
    } while (0)

/* The level is the sequence number too. */
static void send_level(struct input_rig *rig, int universe, int level)
{
    input_rig_send(rig, SACN(.universe = universe, .sequence = level, .level = level));
}

static void send_frame(struct input_rig *rig, struct dmx_fields fields)
{
    fields.sequence = fields.level;
    for (fields.universe = 1; fields.universe <= 2; fields.universe++)
        input_rig_send(rig, make_sacn_data(fields));
}

#define SEND_FRAME(rig, ...) send_frame((rig), (struct dmx_fields){__VA_ARGS__})

TEST(a_universe_has_its_own_multicast_group)
{
    assert_int_equal(sacn_group(1), 0xEFFF0001);
    assert_int_equal(sacn_group(63999), 0xEFFFF9FF);
}

TEST(slots_map_to_pixels_by_size_start_channel_and_format)
{
    uint8_t slots[512];
    for (size_t i = 0; i < sizeof slots; i++)
        slots[i] = (uint8_t)(i + 1);
    static const struct {
        const char *settings;
        size_t channel;
        int word;
    } cases[] = {
        {"", 509, 254 * 257},
        {"", 510, 1 * 257},
        {"'universe_size': 512", 510, 255 * 257},
        {"'universe_size': 512", 512, 1 * 257},
        {"'start_channel': 4", 0, 4 * 257},
        {"'start_channel': 4", 507, 1 * 257},
        {"'format': 'rgb16'", 1, 0x0304},
        {"'format': 'rgb16'", 255, 0x0102},
        {"'format': 'rgb16', 'start_channel': 2", 254, 0xFE01},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, cases[i].settings);
        for (int universe = 1; universe <= 3; universe++)
            input_rig_send(rig, SACN(.universe = universe, .slots = slots));
        assert_int_equal(input_rig_word(rig, cases[i].channel), cases[i].word);
        input_rig_destroy(rig);
    }
}

TEST(a_frame_over_two_universes_is_shown_whole_in_either_order)
{
    for (int first = 1; first <= 2; first++) {
        struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
        for (int level = 1; level <= 5; level++) {
            send_level(rig, first, level);
            input_rig_wait_ms(rig, 5);
            assert_shows(rig, level - 1, level - 1);
            send_level(rig, 3 - first, level);
            assert_shows(rig, level, level);
            input_rig_wait_ms(rig, 20);
        }
        input_rig_destroy(rig);
    }
}

TEST(a_lost_packet_costs_one_frame_and_tears_none)
{
    for (int lost = 1; lost <= 2; lost++) {
        struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
        for (int level = 1; level <= 8; level++) {
            for (int universe = 1; universe <= 2; universe++) {
                if (level != 4 || universe != lost)
                    send_level(rig, universe, level);
                assert_int_equal(input_rig_byte(rig, 0), input_rig_byte(rig, SECOND));
            }
            assert_int_equal(input_rig_byte(rig, 0), level == 4 ? 3 : level);
            input_rig_wait_ms(rig, 25);
        }
        assert_dropped(rig, DROP_INCOMPLETE, 1);
        input_rig_destroy(rig);
    }
}

TEST(a_stream_that_is_joined_in_the_middle_of_a_frame_falls_into_step)
{
    struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
    send_level(rig, 2, 1);
    for (int level = 2; level <= 5; level++) {
        input_rig_wait_ms(rig, 25);
        SEND_FRAME(rig, .level = level);
    }
    assert_shows(rig, 5, 5);
    input_rig_destroy(rig);
}

TEST(a_sender_may_leave_out_universes_that_have_not_changed)
{
    struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
    SEND_FRAME(rig, .level = 1);
    for (int level = 2; level <= 5; level++) {
        input_rig_wait_ms(rig, 25);
        send_level(rig, 1, level);
        assert_shows(rig, level - 1, 1);
    }
    input_rig_wait_ms(rig, 100);
    assert_shows(rig, 5, 1);
    input_rig_destroy(rig);
}

TEST(a_universe_that_is_never_sent_delays_only_the_first_frame)
{
    struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
    send_level(rig, 1, 1);
    input_rig_wait_ms(rig, 100);
    assert_shows(rig, 1, 0);
    send_level(rig, 1, 2);
    assert_shows(rig, 2, 0);
    input_rig_destroy(rig);
}

TEST(a_packet_up_to_19_behind_is_dropped)
{
    static const int steps[][2] = {{250, true}, {250, false}, {231, false}, {230, true},
                                   {3, true},   {255, false}, {4, true}};
    struct input_rig *rig = input_rig_create(INPUT_SACN, 4, "");
    for (int i = 0; i < (int)ARRAY_SIZE(steps); i++) {
        input_rig_send(rig, SACN(.universe = 1, .sequence = steps[i][0], .level = i + 1));
        assert_int_equal(input_rig_byte(rig, 0) == i + 1, steps[i][1]);
    }
    assert_dropped(rig, DROP_OUT_OF_SEQUENCE, 3);
    input_rig_send(rig, SACN(.universe = 1, .sequence = 4, .level = 99, .cid = 9, .priority = 101));
    assert_int_equal(input_rig_byte(rig, 0), 99);
    input_rig_destroy(rig);
}

TEST(priority_is_for_each_universe_and_the_next_source_takes_over)
{
    struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
    SEND_FRAME(rig, .level = 1, .cid = 1);
    input_rig_send(rig, SACN(.universe = 2, .level = 50, .cid = 2, .priority = 150));
    SEND_FRAME(rig, .level = 2, .cid = 1);
    assert_shows(rig, 2, 50);
    assert_dropped(rig, DROP_OUTRANKED, 1);
    struct datagram last = SACN(.universe = 2, .sequence = 1, .level = 77, .cid = 2, .options = TERMINATED);
    input_rig_send(rig, last);
    input_rig_wait_ms(rig, 100);
    assert_shows(rig, 2, 2);

    input_rig_send(rig, SACN(.universe = 2, .level = 60, .cid = 3, .priority = 200));
    input_rig_wait_ms(rig, 2000);
    SEND_FRAME(rig, .level = 3, .cid = 1);
    input_rig_wait_ms(rig, 499);
    assert_shows(rig, 3, 60);
    input_rig_wait_ms(rig, 101);
    assert_shows(rig, 3, 3);
    input_rig_wait_ms(rig, 1900);
    assert_int_equal(input_rig_layer_count(rig), 0);
    input_rig_destroy(rig);
}

TEST(of_equal_priorities_the_lowest_cid_wins_whoever_came_first)
{
    for (int first = 1; first <= 2; first++) {
        struct input_rig *rig = input_rig_create(INPUT_SACN, 4, "");
        input_rig_send(rig, SACN(.universe = 1, .level = first, .cid = first));
        input_rig_send(rig, SACN(.universe = 1, .level = 3 - first, .cid = 3 - first));
        assert_int_equal(input_rig_byte(rig, 0), 1);
        input_rig_destroy(rig);
    }
}

TEST(termination_ends_the_layer_at_once_even_with_no_slots)
{
    struct input_rig *rig = input_rig_create(INPUT_SACN, 4, "'timeout_ms': 0");
    send_level(rig, 1, 1);
    input_rig_wait_ms(rig, 100000);
    assert_int_equal(input_rig_byte(rig, 0), 1);
    send_level(rig, 1, 2);
    struct datagram last = SACN(.universe = 1, .sequence = 3, .options = TERMINATED);
    last.size = 125;
    last.bytes[123] = last.bytes[124] = 0;
    for (int i = 0; i < 3; i++)
        input_rig_send(rig, last);
    assert_int_equal(input_rig_layer_count(rig), 0);
    assert_dropped(rig, DROP_MALFORMED, 0);
    input_rig_destroy(rig);
}

TEST(what_carries_no_levels_for_this_input_shows_nothing)
{
    struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "'universe': 7");
    input_rig_send(rig, SACN(.universe = 7, .options = PREVIEW));
    input_rig_send(rig, SACN(.universe = 7, .start_code = 0xDD));
    input_rig_send(rig, SACN(.universe = 7, .priority = 201));
    struct datagram cut = SACN(.universe = 7);
    cut.size--;
    input_rig_send(rig, cut);
    input_rig_send(rig, SACN(.universe = 7, .count = 513));
    input_rig_send(rig, SACN(.universe = 6));
    input_rig_send(rig, SACN(.universe = 9));
    assert_int_equal(input_rig_layer_count(rig), 0);
    assert_dropped(rig, DROP_PREVIEW, 1);
    assert_dropped(rig, DROP_START_CODE, 1);
    assert_dropped(rig, DROP_MALFORMED, 3);
    assert_dropped(rig, DROP_WRONG_UNIVERSE, 2);
    assert_string_equal(rig->input.ledger.drops.last_message,
                        "universe 9 was sent, and this input takes 7 to 8");
    input_rig_destroy(rig);
}

TEST(data_waits_for_sync_once_a_sync_packet_has_come)
{
    struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
    SEND_FRAME(rig, .level = 1, .sync_address = 900);
    assert_shows(rig, 1, 1);
    input_rig_send(rig, make_sacn_sync(900, 10));
    SEND_FRAME(rig, .level = 2, .sync_address = 900);
    input_rig_send(rig, make_sacn_sync(901, 11));
    input_rig_send(rig, make_sacn_sync(900, 9));
    input_rig_wait_ms(rig, 1000);
    assert_shows(rig, 1, 1);
    input_rig_send(rig, make_sacn_sync(900, 11));
    assert_shows(rig, 2, 2);
    SEND_FRAME(rig, .level = 3, .sync_address = 900);
    SEND_FRAME(rig, .level = 4);
    assert_shows(rig, 4, 4);
    input_rig_send(rig, make_sacn_sync(900, 12));
    assert_frames(rig, 3);
    input_rig_destroy(rig);
}

TEST(when_sync_is_lost_the_force_bit_runs_free_and_its_absence_freezes)
{
    for (int options = 0; options <= FORCE; options += FORCE) {
        struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
        SEND_FRAME(rig, .level = 1, .sync_address = 900);
        input_rig_send(rig, make_sacn_sync(900, 0));
        for (int level = 2; level <= 6; level++) {
            input_rig_wait_ms(rig, 1000);
            SEND_FRAME(rig, .level = level, .sync_address = 900, .options = options);
            assert_int_equal(input_rig_byte(rig, 0), options && level > 3 ? level : 1);
        }
        input_rig_wait_ms(rig, 2500);
        SEND_FRAME(rig, .level = 7, .sync_address = 900);
        assert_shows(rig, 7, 7);
        input_rig_destroy(rig);
    }
}

TEST(the_status_has_each_source_with_its_rate_and_a_name_that_is_text)
{
    struct input_rig *rig = input_rig_create(INPUT_SACN, WIDE, "");
    for (int level = 1; level <= 100; level++) {
        input_rig_wait_ms(rig, 25);
        SEND_FRAME(rig, .level = level, .cid = 0xAB);
    }
    struct datagram stray = SACN(.universe = 3, .cid = 1);
    memset(stray.bytes + 44, 0xFF, 64);
    input_rig_send(rig, stray);
    cJSON *entry = cJSON_CreateObject();
    ledger_describe(&rig->input.ledger, rig->now_ns, entry);
    char *text = cJSON_PrintUnformatted(entry);
    assert_contains(text,
                    "\"cid\":\"abababab-abab-abab-abab-abababababab\",\"name\":\"Desk\",\"priority\":100,"
                    "\"active\":true,\"age_ms\":0,\"packets\":200,\"packets_per_s\":80,\"frames\":100,"
                    "\"fps\":40,\"dropped\":{}");
    assert_contains(text, "???\",\"priority\":100,\"active\":false");
    assert_contains(text, "\"dropped\":{\"wrong_universe\":1}");
    cJSON_free(text);
    cJSON_Delete(entry);
    input_rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_universe_has_its_own_multicast_group),
        cmocka_unit_test(slots_map_to_pixels_by_size_start_channel_and_format),
        cmocka_unit_test(a_frame_over_two_universes_is_shown_whole_in_either_order),
        cmocka_unit_test(a_lost_packet_costs_one_frame_and_tears_none),
        cmocka_unit_test(a_stream_that_is_joined_in_the_middle_of_a_frame_falls_into_step),
        cmocka_unit_test(a_sender_may_leave_out_universes_that_have_not_changed),
        cmocka_unit_test(a_universe_that_is_never_sent_delays_only_the_first_frame),
        cmocka_unit_test(a_packet_up_to_19_behind_is_dropped),
        cmocka_unit_test(priority_is_for_each_universe_and_the_next_source_takes_over),
        cmocka_unit_test(of_equal_priorities_the_lowest_cid_wins_whoever_came_first),
        cmocka_unit_test(termination_ends_the_layer_at_once_even_with_no_slots),
        cmocka_unit_test(what_carries_no_levels_for_this_input_shows_nothing),
        cmocka_unit_test(data_waits_for_sync_once_a_sync_packet_has_come),
        cmocka_unit_test(when_sync_is_lost_the_force_bit_runs_free_and_its_absence_freezes),
        cmocka_unit_test(the_status_has_each_source_with_its_rate_and_a_name_that_is_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
