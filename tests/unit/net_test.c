/* The parts of the server that need no socket. */
#include <string.h>

#include "net/buffer.h"
#include "net/chunked.h"
#include "net/throttle.h"
#include "tests/support/check.h"

TEST(a_buffer_keeps_order_and_stops_growing)
{
    struct buffer buffer = {0};
    uint64_t seed = 1;
    uint8_t written = 0;
    uint8_t read = 0;
    for (int round = 0; round < 5000; round++) {
        size_t size = test_random(&seed, 3000 - buffer.size + 1);
        uint8_t *room = buffer_extend(&buffer, size);
        for (size_t i = 0; i < size; i++)
            room[i] = written++;
        size = test_random(&seed, buffer.size + 1);
        for (size_t i = 0; i < size; i++)
            assert_int_equal(buffer_data(&buffer)[i], read++);
        buffer_consume(&buffer, size);
    }
    assert_in_range(buffer.capacity, 3000, 4 * 3000);
    buffer_finish(&buffer);
}

static enum chunked_state decode(const char *wire, size_t piece_size, char *body)
{
    struct chunked chunked = {0};
    size_t size = 0;
    for (size_t at = 0; at < strlen(wire); at += piece_size) {
        size_t length = strnlen(wire + at, piece_size);
        memcpy(body + size, wire + at, length);
        size += chunked_decode(&chunked, (uint8_t *)body + size, length);
    }
    body[size] = '\0';
    return chunked.state;
}

TEST(chunks_join_however_they_are_cut)
{
    static const char wire[] = "3;a=b\r\nLED\r\n00A\r\n0\r\n\r\n56789\r\n0\r\nTrailer: x\r\n\r\nGET /";
    char body[sizeof wire];
    for (size_t piece_size = 1; piece_size < sizeof wire; piece_size++) {
        assert_int_equal(decode(wire, piece_size, body), CHUNKED_DONE);
        assert_string_equal(body, "LED0\r\n\r\n56789");
    }
    assert_int_equal(decode("\r\n", 1, body), CHUNKED_BROKEN);
    assert_int_equal(decode("1\r\nab\r\n", 1, body), CHUNKED_BROKEN);
    assert_int_equal(decode("100000000\r\n", 1, body), CHUNKED_BROKEN);
}

static struct in6_addr v4(uint8_t last)
{
    return (struct in6_addr){.s6_addr = {[10] = 0xFF, 0xFF, 192, 0, 2, last}};
}

TEST(failures_slow_one_host_until_it_is_forgotten)
{
    static const uint64_t delays_ms[] = {0, 0, 0, 125, 250, 500, 1000, 1000};
    struct throttle throttle = {0};
    uint64_t now_ms = 5000;
    for (size_t i = 0; i < ARRAY_SIZE(delays_ms); i++) {
        assert_false(throttle_is_full(&throttle, v4(1), now_ms));
        assert_int_equal(throttle_fail(&throttle, v4(1), now_ms), now_ms + delays_ms[i]);
        now_ms += delays_ms[i];
    }
    assert_int_equal(throttle_fail(&throttle, v4(2), now_ms), now_ms);
    now_ms += 10 * 60 * 1000 + 1;
    assert_int_equal(throttle_fail(&throttle, v4(1), now_ms), now_ms);
}

TEST(guesses_in_parallel_come_to_one_a_second_for_a_whole_ipv6_network)
{
    struct throttle throttle = {0};
    unsigned guesses = 0;
    for (uint64_t now_ms = 1; now_ms <= 100000; now_ms++) {
        const struct in6_addr host = {
            .s6_addr = {0x20, 0x01, 0x0D, 0xB8, [14] = now_ms >> 8 & 0xFF, now_ms & 0xFF}};
        if (!throttle_is_full(&throttle, host, now_ms)) {
            throttle_fail(&throttle, host, now_ms);
            guesses++;
        }
    }
    assert_in_range(guesses, 100, 110);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_buffer_keeps_order_and_stops_growing),
        cmocka_unit_test(chunks_join_however_they_are_cut),
        cmocka_unit_test(failures_slow_one_host_until_it_is_forgotten),
        cmocka_unit_test(guesses_in_parallel_come_to_one_a_second_for_a_whole_ipv6_network),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
