#include <stdlib.h>
#include <string.h>

#include "tests/support/check.h"

static void assert_refused(const char *text, const char *message)
{
    cJSON *json;
    struct error error;
    assert_int_equal(json_parse(&json, text, strlen(text), &error), -EINVAL);
    assert_contains(error.message, message);
}

TEST(what_cjson_lets_through_is_refused)
{
    assert_refused("{} x", "line 1, column 4: expected the end of the text, but found x");
    assert_refused("[\"\xff\"]", "not UTF-8");
    assert_refused("{\"a\": 1,\r\n \"a\": 2}", "line 2, column 2: duplicate key \"a\", as 1 and as 2");
    assert_refused("[1e999]", "too large");
    assert_refused("[\"a\\u0000b\"]", "\\u0000");
    assert_refused("[\"\\ud800\"]", "surrogate");
    assert_refused("[01]", "expected a comma or ]");
    assert_refused("[1,]", "expected a value");
    assert_refused("// no\n1", "expected a value");
    assert_refused("", "the end of the text");
}

TEST(nesting_stops_at_32_levels)
{
    char text[67] = "";
    memset(text, '[', 33);
    memset(text + 33, ']', 33);
    assert_refused(text, "32 levels");
    text[65] = '\0';
    cJSON_Delete(test_json(text + 1));
}

TEST(a_document_may_have_comments_and_trailing_commas)
{
    const char *text = "// a\n{ /* b */ \"url\": \"http://x/*y*/\", # c\n \"list\": [1, 2, ], }";
    struct json_document document;
    struct error error;
    assert_ok(json_document_parse(&document, text, strlen(text), &error), &error);
    assert_string_equal(json_brief(document.root).text, "{\"url\":\"http://x/*y*/\",\"list\":[1,2]}");

    error_format(&error, json_member(document.root, "list")->child->next, "wrong");
    json_document_locate(&document, "a.json", &error);
    assert_string_equal(error.message, "a.json: line 3, column 14: wrong");
    json_document_finish(&document);
}

TEST(integers_keep_all_their_digits)
{
    cJSON *array = cJSON_CreateArray();
    json_add_int(array, NULL, 1797839506123451);
    assert_string_equal(json_brief(array).text, "[1797839506123451]");
    cJSON_Delete(array);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_cjson_lets_through_is_refused),
        cmocka_unit_test(nesting_stops_at_32_levels),
        cmocka_unit_test(a_document_may_have_comments_and_trailing_commas),
        cmocka_unit_test(integers_keep_all_their_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
