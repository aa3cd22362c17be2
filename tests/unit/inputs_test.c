/* What the inputs share: their settings, the allow list, and standing up to any bytes. Also OPC's messages.
 */
#include <string.h>

#include "base/text.h"
#include "net/inputs/inputs.h"
#include "tests/support/lighting_packets.h"

static int check(const char *text, char summary[1024], struct error *error)
{
    struct input_rig *rig = input_rig_create_bare(200);
    cJSON *json = test_json(text);
    int status = inputs_check(&(struct inputs_options){json, &rig->canvas, rig->zones}, summary, 1024, error);
    cJSON_Delete(json);
    input_rig_destroy(rig);
    return status;
}

TEST(the_summary_says_what_the_settings_come_to)
{
    char summary[1024];
    struct error error;
    assert_ok(check("{'sacn': {'listen': '0.0.0.0', 'universe': '7'}, 'ddp': null,"
                    " 'opc': {'listen': '[::1]', 'zone': 'pair'}}",
                    summary, &error),
              &error);
    assert_string_equal(
        summary, "sacn input: 0.0.0.0:5568, 200 pixels in universes 7 to 8, from anybody who can reach it\n"
                 "opc input: [::1]:7890, 2 pixels, from this machine\n");
}

TEST(a_wrong_setting_is_named_with_what_is_allowed)
{
    static const char *const cases[][2] = {
        {"{'sacm': {}}", "did you mean \"sacn\""},
        {"{'ddp': true}", "ddp: true is not allowed; give an object"},
        {"{'ddp': {}}", "ddp: \"listen\" is missing"},
        {"{'ddp': {'listen': 'lights.example:1'}}", "ddp.listen: "},
        {"{'ddp': {'listen': ':1', 'universe': 1}}", "unknown key \"universe\""},
        {"{'ddp': {'listen': ':1', 'zone': 'pear'}}", "ddp.zone: there is no zone \"pear\""},
        {"{'ddp': {'listen': ':1', 'allow': []}}", "ddp.allow: 0 addresses"},
        {"{'ddp': {'listen': ':1', 'allow': ['::1', '10.0.0.0/33']}}", "ddp.allow[1]: \"10.0.0.0/33\""},
        {"{'ddp': {'listen': ':1', 'allow': '10.0.0.0/'}}", "ddp.allow: \"10.0.0.0/\""},
        {"{'sacn': {'listen': ':1', 'universe': 0}}", "from 1 to 63999"},
        {"{'sacn': {'listen': ':1', 'universe': 63999}}", "need universes 63999 to 64000"},
        {"{'sacn': {'listen': ':1', 'universe_size': 511}}",
         "sacn.universe_size: 511 is not allowed; give 510 or 512"},
        {"{'sacn': {'listen': ':1', 'universe_size': 600}}", "give 510 or 512"},
        {"{'sacn': {'listen': '127.0.0.1', 'interface': 'eth0'}}", "is for multicast"},
        {"{'artnet': {'listen': ':1', 'start_channel': 511}}", "give 1 to 510"},
        {"{'opc': {'listen': ':1', 'origins': [1]}}", "opc.origins"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        char summary[1024];
        struct error error;
        assert_int_equal(check(cases[i][0], summary, &error), -EINVAL);
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(the_allow_list_matches_networks_in_both_families)
{
    static const struct {
        const char *address;
        bool is_allowed;
    } cases[] = {{"192.0.2.7", true},          {"192.0.2.8", false},    {"10.15.255.255", true},
                 {"10.16.0.0", false},         {"[2001:db8::5]", true}, {"[2001:db9::5]", false},
                 {"[::ffff:192.0.2.7]", true}, {"[::192.0.2.7]", false}};
    struct input_rig *rig =
        input_rig_create(INPUT_DDP, 4, "'allow': ['192.0.2.7', '10.0.0.0/12', '2001:db8::/32']");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        rig->answer_count = 0;
        input_rig_send_from(rig, cases[i].address);
        input_rig_send(rig, DATAGRAM(0x42, 0, 0, 251, 0, 0, 0, 0, 0, 0));
        assert_int_equal(rig->answer_count, cases[i].is_allowed);
    }
    assert_dropped(rig, DROP_NOT_ALLOWED, 4);
    input_rig_destroy(rig);
}

TEST(opc_sets_whole_pixels_from_the_first_on_and_keeps_the_rest)
{
    struct input_rig *rig = input_rig_create(INPUT_OPC, 3, "'channel': 2");
    input_rig_send(rig, DATAGRAM(0, 0, 0, 12, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12));
    input_rig_send(rig, DATAGRAM(0, 255, 0, 5, 0, 1, 0, 2, 3, 2, 0, 0, 5, 21, 22, 23, 24, 25));
    assert_int_equal(input_rig_byte(rig, 2), 23);
    assert_int_equal(input_rig_byte(rig, 3), 4);
    assert_int_equal(input_rig_byte(rig, 8), 9);
    input_rig_send(rig, DATAGRAM(0, 2, 0, 6, 0x12, 0x34, 0, 1, 0xFF, 0xFE));
    input_rig_send(rig, DATAGRAM(1, 0, 0, 3, 9, 9, 9));
    input_rig_send(rig, DATAGRAM(0, 0, 0, 4, 9, 9, 9));
    assert_int_equal(input_rig_word(rig, 0), 0x1234);
    assert_dropped(rig, DROP_UNSUPPORTED, 1);
    assert_dropped(rig, DROP_WRONG_CHANNEL, 1);
    assert_dropped(rig, DROP_MALFORMED, 1);
    input_rig_destroy(rig);
}

static struct datagram make_good_packet(enum input_kind kind, uint64_t *seed)
{
    struct dmx_fields fields = {.universe = 1 + (int)test_random(seed, 2),
                                .sequence = (int)test_random(seed, 256),
                                .cid = (int)test_random(seed, 20),
                                .sync_address = (int)test_random(seed, 12),
                                .options = test_random(seed, 4) ? 0 : 0x40};
    bool is_sync = test_random(seed, 5) == 0;
    if (kind == INPUT_SACN)
        return is_sync ? make_sacn_sync(fields.sync_address, fields.sequence) : make_sacn_data(fields);
    if (kind == INPUT_ARTNET)
        return is_sync ? ARTSYNC : make_artdmx(fields);
    return kind == INPUT_DDP ? DATAGRAM(0x41, 1, 0x0B, 1, 0, 0, 0, 0, 0, 6, 1, 2, 3, 4, 5, 6)
                             : DATAGRAM(0, 0, 0, 6, 1, 2, 3, 4, 5, 6);
}

TEST(damaged_packets_from_many_senders_leave_no_layer_and_a_status_that_is_text)
{
    uint64_t seed = 7;
    for (int kind = 0; kind < INPUT_KIND_COUNT; kind++) {
        struct input_rig *rig = input_rig_create(kind, 200, kind == INPUT_ARTNET ? "'universe': 1" : "");
        for (int i = 0; i < 4000; i++) {
            struct datagram datagram = make_good_packet(kind, &seed);
            for (uint32_t n = test_random(&seed, 3); n > 0; n--)
                datagram.bytes[test_random(&seed, MIN(datagram.size, 126))] = test_random(&seed, 256);
            if (test_random(&seed, 4) == 0)
                datagram.size = test_random(&seed, MIN(datagram.size, 140));
            rig->sender.v4.sin_addr.s_addr = htonl(INADDR_LOOPBACK + test_random(&seed, 20));
            input_rig_send(rig, datagram);
            input_rig_wait_ms(rig, (int)test_random(&seed, 60));
        }
        assert_true(rig->input.ledger.frames.total > 20);
        assert_true(rig->input.ledger.drops.counts[DROP_MALFORMED] > 500);
        input_rig_wait_ms(rig, 10000);
        assert_int_equal(input_rig_layer_count(rig), 0);
        cJSON *entry = cJSON_CreateObject();
        ledger_describe(&rig->input.ledger, rig->now_ns, entry);
        char *text = cJSON_PrintUnformatted(entry);
        assert_true(utf8_is_valid(text, strlen(text)));
        assert_null(strstr(text, "\"active\":true"));
        cJSON_free(text);
        cJSON_Delete(entry);
        input_rig_destroy(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_summary_says_what_the_settings_come_to),
        cmocka_unit_test(a_wrong_setting_is_named_with_what_is_allowed),
        cmocka_unit_test(the_allow_list_matches_networks_in_both_families),
        cmocka_unit_test(opc_sets_whole_pixels_from_the_first_on_and_keeps_the_rest),
        cmocka_unit_test(damaged_packets_from_many_senders_leave_no_layer_and_a_status_that_is_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
