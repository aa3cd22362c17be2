#include <stdlib.h>
#include <string.h>

#include "protocol/base64.h"
#include "tests/support/check.h"

static void assert_decodes(const char *text, const char *expected)
{
    uint8_t *data;
    size_t size;
    struct error error;
    assert_ok(base64_decode(text, &data, &size, &error), &error);
    assert_int_equal(size, strlen(expected));
    assert_memory_equal(data, expected, size);
    free(data);
}

TEST(the_vectors_of_rfc_4648_hold)
{
    static const char *const vectors[][2] = {
        {"", ""},
        {"f", "Zg=="},
        {"fo", "Zm8="},
        {"foo", "Zm9v"},
        {"foob", "Zm9vYg=="},
        {"fooba", "Zm9vYmE="},
        {"foobar", "Zm9vYmFy"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(vectors); i++) {
        char *text = base64_encode(vectors[i][0], strlen(vectors[i][0]));
        assert_string_equal(text, vectors[i][1]);
        assert_decodes(text, vectors[i][0]);
        free(text);
    }
}

TEST(what_tools_write_is_read)
{
    assert_decodes("Zm9v\r\nYg", "foob");
    assert_decodes("Zm8=\n", "fo");
    assert_decodes("+/+/", "\xfb\xff\xbf");
    assert_decodes("-_-_", "\xfb\xff\xbf");
}

TEST(damage_is_named)
{
    static const char *const cases[][2] = {
        {"Zm*v", "character 3"}, {"Zg==Zg==", "character 3"}, {"Zm9vY", "cut short"}};
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        uint8_t *data;
        size_t size;
        struct error error;
        assert_int_equal(base64_decode(cases[i][0], &data, &size, &error), -EINVAL);
        assert_contains(error.message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vectors_of_rfc_4648_hold),
        cmocka_unit_test(what_tools_write_is_read),
        cmocka_unit_test(damage_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
