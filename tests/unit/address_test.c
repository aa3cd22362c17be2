#include "protocol/address.h"

#include "tests/support/check.h"

TEST(addresses_are_read_and_written_back)
{
    static const struct {
        const char *given, *written;
        bool is_loopback;
    } cases[] = {
        {"127.0.0.1:5860", "127.0.0.1:5860", true},
        {"127.9.9.9:0", "127.9.9.9:0", true},
        {"LocalHost:65535", "127.0.0.1:65535", true},
        {"[0:0::1]:80", "[::1]:80", true},
        {"[::ffff:127.0.0.1]:1", "127.0.0.1:1", true},
        {"[::ffff:192.0.2.1]:1", "192.0.2.1:1", false},
        {"192.0.2.127", "192.0.2.127:4048", false},
        {"[::]", "[::]:4048", false},
        {":81", "0.0.0.0:81", false},
        {"*:81", "0.0.0.0:81", false},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        union address address;
        struct error error;
        assert_ok(address_parse(&address, cases[i].given, 4048, &error), &error);
        assert_string_equal(address_format(&address).text, cases[i].written);
        assert_int_equal(address_is_loopback(&address), cases[i].is_loopback);
    }
}

TEST(a_wrong_address_is_named)
{
    static const char *const cases[][2] = {
        {"5860", "needs both a host and a port"},
        {"127.0.0.1:", "no port from 0 to 65535"},
        {"127.0.0.1:65536", "no port from 0 to 65535"},
        {"127.0.0.1:4294967376", "no port from 0 to 65535"},
        {"127.0.0.1:80x", "no port from 0 to 65535"},
        {"[::1]80", "no port from 0 to 65535"},
        {"::1:5860", "needs brackets"},
        {"[::1:5860", "is not an address"},
        {"http://127.0.0.1:5860", "is not an address"},
        {"gateway:5860", "has no IP address"},
        {"[fe80::1%no-such-link]:1", "has no IP address"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        union address address;
        struct error error;
        assert_int_equal(address_parse(&address, cases[i][0], -1, &error), -EINVAL);
        assert_contains(error.message, cases[i][0]);
        assert_contains(error.message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(addresses_are_read_and_written_back),
        cmocka_unit_test(a_wrong_address_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
