/* The fonts, and the text and clock effects. */
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "effects/support/typeset.h"
#include "tests/support/check.h"
#include "tests/support/effect_rig.h"

static const struct font *const fonts[] = {&font_small, &font_large};
static struct rig rig;

static bool look_alike(const struct font *font, const char *first, const char *second)
{
    uint8_t columns[2][128] = {0};
    return typeset(font, first, 0, 127, columns[0]) == typeset(font, second, 0, 127, columns[1]) &&
           memcmp(columns[0], columns[1], sizeof columns[0]) == 0;
}

TEST(every_drawing_is_a_rectangle_within_its_font)
{
    for (size_t f = 0; f < ARRAY_SIZE(fonts); f++) {
        for (int i = 0; i < GLYPH_COUNT; i++) {
            const char *drawing = fonts[f]->glyphs[i];
            if (!drawing)
                continue;
            size_t stride = strcspn(drawing, " ") + 1;
            assert_int_equal((strlen(drawing) + 1) % stride, 0);
            assert_in_range((strlen(drawing) + 1) / stride, 1, fonts[f]->rows);
            for (size_t at = 0; drawing[at]; at++)
                assert_int_equal(drawing[at] == ' ', at % stride == stride - 1);
        }
    }
}

TEST(ascii_and_the_latin_1_letters_all_differ_from_each_other_and_the_fallback)
{
    char texts[0x100][5] = {"漢"};
    size_t count = 1;
    for (uint32_t code = '!'; code <= 0xff; code = code == '~' ? 0xc0 : code + 1) {
        if (code != 0xd7)
            utf8_encode(texts[count++], code);
    }
    for (size_t f = 0; f < ARRAY_SIZE(fonts); f++) {
        for (size_t i = 0; i < count; i++) {
            for (size_t j = 0; j < i; j++) {
                /* Four rows leave no room to tell some accented capitals from their small letters. */
                bool same_letter = (uint8_t)texts[i][0] == 0xc3 && texts[i][1] == texts[j][1] + 0x20;
                if (!same_letter && look_alike(fonts[f], texts[i], texts[j]))
                    fail_msg("%s and %s look alike in font %zu", texts[i], texts[j], f);
            }
        }
    }
}

TEST(text_looks_the_same_however_it_was_typed)
{
    assert_true(look_alike(&font_large,
                           "e\xcc\x81N\xcc\x83"
                           "a\xcc\x8a"
                           "c\xcc\xa7u\xcc\x88",
                           "éÑåçü"));
    assert_true(look_alike(&font_large, "\xef\xbb\xbf“it’s”\xc2\xa0–\n", "\"it's\" - "));
    assert_true(look_alike(&font_large, "❤\xef\xb8\x8f", "♥"));
    assert_true(look_alike(&font_large, "😀\xff", "漢字"));
}

TEST(text_that_fits_stands_in_the_middle)
{
    rig_start(&rig, SHAPE_PLANE, 7, 6, "text", "{'text':'Hi'}");
    for (int s = 0; s < 3; s++)
        assert_string_equal(rig_picture(&rig, s * 0.33), ".#.#.#. .#.#... .###.#. .#.#.#. .#.#.#. .......");
}

TEST(text_takes_the_largest_font_and_scale_that_fit)
{
    static const int heights[][2] = {{5, 5}, {7, 5}, {8, 7}, {11, 7}, {16, 14}};
    for (size_t i = 0; i < ARRAY_SIZE(heights); i++) {
        rig_start(&rig, SHAPE_PLANE, 24, heights[i][0], "text", "{'text':'L'}");
        const char *picture = rig_picture(&rig, 0);
        assert_int_equal((strrchr(picture, '#') - picture) / 25 - (strchr(picture, '#') - picture) / 25 + 1,
                         heights[i][1]);
    }
}

TEST(text_scrolls_left_and_keeps_its_light_between_pixels)
{
    rig_start(&rig, SHAPE_PLANE, 6, 6, "text", "{'text':'|','scroll':'always'}");
    assert_memory_equal(rig_picture(&rig, 0), "..#...", 6);
    assert_memory_equal(rig_picture(&rig, 0.1), ".#....", 6);
    const struct rgba *pixels = rig_render(&rig, 0.04);
    assert_true(pixels[1].r > 0.1F && pixels[2].r > pixels[1].r);
    assert_near(pixels[1].r + pixels[2].r, 1, 1e-6);
    assert_memory_equal(rig_picture(&rig, 0.5), ".....#", 6);
}

TEST(text_on_a_strip_is_morse_code)
{
    rig_start(&rig, SHAPE_LINE, 27, 1, "text", "{'text':'SoS'}");
    assert_string_equal(rig_picture(&rig, 0), "#.#.#...###.###.###...#.#.#");
    rig_start(&rig, SHAPE_LINE, 17, 1, "text", "{'text':'e 5'}");
    assert_string_equal(rig_picture(&rig, 0), "#.......#.#.#.#.#");
}

static void assert_clock_reads(uint32_t width, const char *params, double time_s, const char *text_params)
{
    char expected[sizeof rig.picture];
    rig_start(&rig, SHAPE_PLANE, width, 11, "text", text_params);
    snprintf(expected, sizeof expected, "%s", rig_picture(&rig, 0));
    rig_start(&rig, SHAPE_PLANE, width, 11, "clock", params);
    assert_string_equal(rig_picture(&rig, time_s), expected);
}

TEST(clock_shows_hours_and_minutes)
{
    assert_clock_reads(24, "{'seconds':false}", 86399.9, "{'text':'23:59'}");
    assert_clock_reads(24, "{'seconds':false}", 0, "{'text':'00:00'}");
    assert_clock_reads(24, "{'seconds':false,'hours':12}", 300, "{'text':'12:05'}");
    assert_clock_reads(24, "{'seconds':false,'hours':12}", 13.5 * 3600, "{'text':'1:30'}");
    assert_clock_reads(18, "{'seconds':false}", 8 * 3600, "{'text':'08:00','font':'small'}");
    rig_start(&rig, SHAPE_PLANE, 24, 11, "clock", "{}");
    assert_near(rig_render(&rig, 30)[10 * 24 + 12].r, 1, 0);
}

TEST(clock_has_hands_on_a_ring)
{
    rig_start(&rig, SHAPE_RING, 12, 1, "clock",
              "{'color':'red','minute_color':'lime','second_color':'blue'}");
    const struct rgba *pixels = rig_render(&rig, 15 * 3600 + 30);
    assert_true(pixels[3].r > 0.95F && pixels[0].g > 0.95F && pixels[6].b > 0.95F && pixels[9].a == 0);
    rig_start(&rig, SHAPE_PLANE, 5, 5, "clock", "{'style':'hands','seconds':false}");
    pixels = rig_render(&rig, 3 * 3600);
    assert_true(pixels[2].a > 0.9F && pixels[13].a == 1 && pixels[11].a == 0 && pixels[17].a == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_drawing_is_a_rectangle_within_its_font),
        cmocka_unit_test(ascii_and_the_latin_1_letters_all_differ_from_each_other_and_the_fallback),
        cmocka_unit_test(text_looks_the_same_however_it_was_typed),
        cmocka_unit_test(text_that_fits_stands_in_the_middle),
        cmocka_unit_test(text_takes_the_largest_font_and_scale_that_fit),
        cmocka_unit_test(text_scrolls_left_and_keeps_its_light_between_pixels),
        cmocka_unit_test(text_on_a_strip_is_morse_code),
        cmocka_unit_test(clock_shows_hours_and_minutes),
        cmocka_unit_test(clock_has_hands_on_a_ring),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
