#include <stdlib.h>

#include "effects/support/oklab.h"
#include "effects/support/palette.h"
#include "protocol/palette_codec.h"
#include "protocol/param_codec.h"
#include "tests/support/check.h"

static struct palette palette;
static struct error error;

static int read_palette(const char *text)
{
    cJSON *json = test_json(text);
    error = (struct error){0};
    int status = palette_codec.read(NULL, json, &palette, &error);
    cJSON_Delete(json);
    return status;
}

TEST(mixing_is_in_oklab)
{
    /* CSS Color 4 gives red as oklab(0.628 0.2249 0.1258) and blue as oklab(0.452 -0.0325 -0.3115). */
    struct rgb c = oklab_mix((struct rgb){1, 0, 0}, (struct rgb){0, 0, 1}, 0.5F);
    double l = cbrt(0.4122 * c.r + 0.5363 * c.g + 0.0514 * c.b);
    double m = cbrt(0.2119 * c.r + 0.6807 * c.g + 0.1074 * c.b);
    double s = cbrt(0.0883 * c.r + 0.2817 * c.g + 0.63 * c.b);
    assert_near(0.2105 * l + 0.7936 * m - 0.0041 * s, 0.54, 0.001);
    assert_near(1.978 * l - 2.4286 * m + 0.4506 * s, 0.0962, 0.001);
    assert_near(0.0259 * l + 0.7828 * m - 0.8087 * s, -0.0929, 0.001);
}

TEST(stops_hold_their_colours_and_can_make_a_hard_edge)
{
    assert_ok(read_palette("[{'position':0.25,'color':'red'},{'position':0.5,'color':'red'},"
                           "{'position':0.5,'color':[0,0,255]},'black']"),
              &error);
    assert_true(palette_at(&palette, -1).r == 1 && palette_at(&palette, 0.49F).r == 1);
    assert_true(palette_at(&palette, 0.51F).b > 0.9F && palette_at(&palette, 0.51F).r < 1e-6F);
    assert_near(palette_at(&palette, 2).b, 0, 0);
}

TEST(a_palette_is_written_as_it_was_meant)
{
    static const char *const cases[][2] = {
        {"'OCEAN'", "'ocean'"},
        {"'red'", "['#ff0000']"},
        {"['red','#00f']", "['#ff0000','#0000ff']"},
        {"[{'position':0.5,'color':'red'}]", "[{'position':0.5,'color':'#ff0000'}]"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_ok(read_palette(cases[i][0]), &error);
        cJSON *written = palette_codec.write(NULL, &palette);
        cJSON *expected = test_json(cases[i][1]);
        assert_true(cJSON_Compare(written, expected, true));
        cJSON_Delete(written);
        cJSON_Delete(expected);
    }
}

TEST(a_wrong_palette_is_named)
{
    static const char *const cases[][2] = {
        {"'oceen'", "\"oceen\" is not a palette; give rainbow, sunset, ocean"},
        {"[]", "1 to 16 colours"},
        {"7", "7 is not allowed"},
        {"[0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]", "1 to 16 colours"},
        {"['red','blu']", "[1]: \"blu\" is not a colour"},
        {"[{'color':'red'}]", "\"position\" is missing"},
        {"[{'position':50,'color':'red'}]", "[0].position: 50 is not allowed"},
        {"[{'position':1,'color':'red'},{'position':0,'color':'red'}]", "give them in order"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_int_equal(read_palette(cases[i][0]), -EINVAL);
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(the_named_palettes_are_described_from_end_to_end)
{
    cJSON *list = palettes_describe();
    assert_true(cJSON_GetArraySize(list) >= 12);
    const cJSON *entry = list->child;
    for (const struct named_palette *named = named_palettes; named->name; named++, entry = entry->next) {
        struct rgb color;
        assert_false(color_parse(named->name, &color));
        size_t count = 0;
        for (; named->colors[count]; count++)
            assert_true(color_parse(named->colors[count], &color));
        const cJSON *colors = json_member(entry, "colors");
        assert_string_equal(json_member(entry, "name")->valuestring, named->name);
        assert_string_equal(colors->child->valuestring, named->colors[0]);
        assert_string_equal(colors->child->prev->valuestring, named->colors[count - 1]);
    }
    cJSON_Delete(list);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mixing_is_in_oklab),
        cmocka_unit_test(stops_hold_their_colours_and_can_make_a_hard_edge),
        cmocka_unit_test(a_palette_is_written_as_it_was_meant),
        cmocka_unit_test(a_wrong_palette_is_named),
        cmocka_unit_test(the_named_palettes_are_described_from_end_to_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
