#include <gif_lib.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "effects/support/image.h"
#include "tests/support/check.h"
#include "tests/support/effect_rig.h"
#include "tests/support/image_files.h"

/* sRGB 128 in linear light. */
#define GRAY_128 0.215861

static struct image *image;
static struct error error;
static struct rig rig;

static int decode(const void *data, size_t size)
{
    image_destroy(image);
    return image_decode(&image, data, size, 24, 11, &error);
}

/* Decodes and frees a file, and puts it on a matrix. */
static void show(struct image_file file, uint32_t width, uint32_t height, const char *params)
{
    assert_ok(decode(file.data, file.size), &error);
    free(file.data);
    rig_start(&rig, SHAPE_PLANE, width, height, "image", params);
    rig_set_image(&rig, image);
}

/* Each pixel as the letter that make_gif() has for it, or ? if it is not exactly that colour. */
static const char *letters(double time_s)
{
    const struct rgba *p = rig_render(&rig, time_s);
    for (size_t i = 0; i < rig.shape.count; i++, p++) {
        int code = (p->r == 1) | (p->g == 1) << 1 | (p->b == 1) << 2;
        bool pure = p->a == 1 && p->r + p->g + p->b == (float)__builtin_popcount(code);
        rig.picture[i] = p->a == 0 ? '.' : "krg?b??w?"[pure ? code : 8];
    }
    rig.picture[rig.shape.count] = 0;
    return rig.picture;
}

static void assert_refused(struct image_file file, int status, const char *message)
{
    assert_int_equal(decode(file.data, file.size), status);
    assert_null(image);
    assert_contains(error.message, message);
    free(file.data);
}

TEST(every_kind_of_png_gives_its_pixels)
{
    static const struct {
        int color_type, depth;
        const char *row, *expected;
    } cases[] = {
        {PNG_COLOR_TYPE_GRAY, 1, "\x40", "kw"},
        {PNG_COLOR_TYPE_GRAY, 16, "\xff\xff\0\0", "wk"},
        {PNG_COLOR_TYPE_GRAY_ALPHA, 8, "\xff\0\xff\xff", ".w"},
        {PNG_COLOR_TYPE_PALETTE, 2, "\x30", ".b"},
        {PNG_COLOR_TYPE_RGB, 8, "\xff\0\0\0\xff\0", "rg"},
        {PNG_COLOR_TYPE_RGBA, 8, "\0\0\xff\xff\xff\0\0\0", "b."},
    };
    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        show(make_png((struct png_spec){2, 1, cases[i / 2].color_type, cases[i / 2].depth, i % 2, 0,
                                        cases[i / 2].row}),
             2, 1, "{}");
        assert_string_equal(letters(0), cases[i / 2].expected);
    }
    assert_string_equal(image_info(image).media_type, "image/png");
    assert_true(rig.effect->is_still(rig.params));
}

TEST(an_interlaced_png_equals_a_plain_one)
{
    uint8_t rows[201 * 99];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof rows; i++)
        rows[i] = test_random(&seed, 256);
    struct rgba plain[24 * 11];
    show(make_png((struct png_spec){201, 99, PNG_COLOR_TYPE_GRAY, 8, false, 0, rows}), 24, 11, "{}");
    memcpy(plain, rig_render(&rig, 0), sizeof plain);
    show(make_png((struct png_spec){201, 99, PNG_COLOR_TYPE_GRAY, 8, true, 0, rows}), 24, 11, "{}");
    assert_memory_equal(rig_render(&rig, 0), plain, sizeof plain);
}

TEST(a_png_is_srgb_unless_it_gives_another_gamma)
{
    show(make_png((struct png_spec){1, 1, PNG_COLOR_TYPE_GRAY_ALPHA, 8, .rows = "\x80\x33"}), 1, 1, "{}");
    assert_near(rig_render(&rig, 0)->g, GRAY_128 * 0.2, 2e-5);
    assert_near(rig.pixels[0].a, 0.2, 1e-6);
    show(make_png((struct png_spec){1, 1, PNG_COLOR_TYPE_GRAY, 8, false, 0.45455, "\x80"}), 1, 1, "{}");
    assert_near(rig_render(&rig, 0)->g, GRAY_128, 1e-5);
    show(make_png((struct png_spec){1, 1, PNG_COLOR_TYPE_GRAY, 16, false, 1, "\x12\x35"}), 1, 1, "{}");
    assert_near(rig_render(&rig, 0)->g * 65535.0, 0x1235, 0.01);
}

TEST(scaling_is_in_linear_light)
{
    static uint8_t stripes[600 * 75];
    memset(stripes, 0x55, sizeof stripes);
    /* Half of the light, where a mean of sRGB values would give 0.21. One is reduced on decoding, one not. */
    for (uint32_t side = 24; side <= 600; side *= 25) {
        show(make_png((struct png_spec){side, side, PNG_COLOR_TYPE_GRAY, 1, .rows = stripes}), 6, 6, "{}");
        for (int i = 0; i < 36; i++)
            assert_near(rig_render(&rig, 0)[i].r, 0.5, 0.001);
    }
}

TEST(a_transparent_colour_does_not_bleed)
{
    show(make_png((struct png_spec){2, 1, PNG_COLOR_TYPE_RGBA, 8, .rows = "\xff\0\0\xff\0\xff\0\0"}), 1, 1,
         "{}");
    assert_true(rig_render(&rig, 0)->r == 0.5F && rig.pixels[0].g == 0 && rig.pixels[0].a == 0.5F);
}

TEST(an_image_is_contained_cropped_stretched_or_wound)
{
    const struct gif_frame frame = {0, 0, 4, 2, .pixels = "rgbwkrgb"};
    show(make_gif(4, 2, &frame, 1), 4, 4, "{}");
    assert_string_equal(letters(0), "....rgbwkrgb....");
    show(make_gif(4, 2, &frame, 1), 2, 2, "{'fit':'cover'}");
    assert_string_equal(letters(0), "gbrg");
    show(make_gif(4, 2, &frame, 1), 4, 4, "{'fit':'stretch'}");
    assert_string_equal(letters(0), "rgbwrgbwkrgbkrgb");
    show(make_gif(3, 1, &(struct gif_frame){0, 0, 3, 1, .pixels = "rgb"}, 1), 1, 1, "{}");
    rig_set_shape(&rig, SHAPE_RING, 12, 1);
    assert_string_equal(letters(0), "rrrrggggbbbb");
    rig_set_image(&rig, NULL);
    assert_string_equal(letters(0), "............");
}

static const struct gif_frame animation[] = {
    {0, 0, 4, 1, "rrr.", .delay_cs = 100, .disposal = DISPOSE_DO_NOT},
    {1, 0, 2, 1, ".g", .delay_cs = 100, .disposal = DISPOSE_PREVIOUS},
    {0, 0, 2, 1, "r.", .delay_cs = 100, .disposal = DISPOSE_BACKGROUND, .swapped = true},
    {3, 0, 3, 1, "wgg", .delay_cs = 100},
};

TEST(a_gif_follows_disposal_transparency_and_its_own_colour_tables)
{
    static const char *const expected[] = {"rrr.", "rrg.", "brr.", "..rw", "rrr."};
    show(make_gif(4, 1, animation, 4), 4, 1, "{}");
    for (int i = 0; i < 5; i++)
        assert_string_equal(letters(365 * 86400 + i), expected[i]);
    assert_string_equal(letters(-0.5), "..rw");
    assert_false(rig.effect->is_still(rig.params));
    show(make_gif(4, 1, animation, 4), 4, 1, "{'loop':false}");
    assert_string_equal(letters(100), "..rw");
}

TEST(a_delay_of_0_or_10_ms_is_100_as_in_browsers)
{
    const struct gif_frame frames[] = {
        {0, 0, 1, 1, "r", .delay_cs = 0}, {0, 0, 1, 1, "g", .delay_cs = 1}, {0, 0, 1, 1, "b", .delay_cs = 2}};
    show(make_gif(1, 1, frames, 3), 1, 1, "{}");
    assert_int_equal(image_info(image).duration_ms, 220);
    assert_string_equal(letters(0.099), "r");
    assert_string_equal(letters(0.199), "g");
    assert_string_equal(letters(0.201), "b");
}

TEST(an_interlaced_gif_with_no_screen_size_or_closing_byte_is_read)
{
    struct image_file file =
        make_gif(1, 9, &(struct gif_frame){0, 0, 1, 9, "rgbwkgrwb", .interlaced = true}, 1);
    memset(file.data + 6, 0, 4);
    file.size--;
    show(file, 1, 9, "{}");
    assert_string_equal(letters(0), "rgbwkgrwb");
}

TEST(other_files_are_refused_by_name)
{
    assert_refused((struct image_file){strdup(""), 0}, -EINVAL, "empty");
    assert_refused((struct image_file){strdup("<svg/>"), 6}, -EINVAL, "not a PNG or a GIF");
    assert_refused((struct image_file){strdup("\xff\xd8\xff\xe0"), 4}, -EINVAL, "JPEG");
    assert_refused(make_gif(4, 4, NULL, 0), -EINVAL, "no picture");
    assert_refused((struct image_file){calloc(1, LIMIT_IMAGE_BYTES + 1), LIMIT_IMAGE_BYTES + 1}, -EFBIG,
                   "bytes");
}

TEST(too_many_pixels_or_frames_are_refused)
{
    static const uint8_t blank[4097 * 513];
    assert_refused(make_png((struct png_spec){8193, 1, PNG_COLOR_TYPE_GRAY, 1, .rows = blank}), -EFBIG,
                   "8193 x 1");
    assert_refused(make_png((struct png_spec){4097, 4097, PNG_COLOR_TYPE_GRAY, 1, .rows = blank}), -EFBIG,
                   "4097 x 4097");
    static struct gif_frame frames[1025];
    for (size_t i = 0; i < ARRAY_SIZE(frames); i++)
        frames[i] = (struct gif_frame){0, 0, 1, 1, .pixels = "r"};
    assert_refused(make_gif(65535, 65535, frames, 1), -EFBIG, "65535 x 65535");
    assert_refused(make_gif(1, 1, frames, 1025), -EFBIG, "at most 1024");
    assert_refused(make_gif(2048, 2048, frames, 33), -EFBIG, "at most 32");
    show(make_gif(40, 40, frames, 1024), 1, 1, "{}");
    assert_int_equal(image_info(image).frames, 1024);
    assert_in_range(image_info(image).memory_bytes, 1, 4 * 1024 * 1024 + 8192);
}

TEST(a_png_with_far_more_data_than_pixels_is_refused)
{
    static uint8_t noise[400 * 400];
    uint64_t seed = 3;
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = test_random(&seed, 256);
    struct image_file file = make_png((struct png_spec){400, 400, PNG_COLOR_TYPE_GRAY, 8, .rows = noise});
    struct image_file tiny = make_png((struct png_spec){1, 1, PNG_COLOR_TYPE_GRAY, 8, .rows = noise});
    enum { SIGNATURE_AND_HEADER = 33 };
    memcpy(file.data, tiny.data, SIGNATURE_AND_HEADER);
    free(tiny.data);
    assert_refused(file, -EINVAL, "more data than its size calls for");
}

TEST(a_cut_or_damaged_file_is_refused_or_drawn_and_nothing_worse)
{
    struct image_file files[] = {
        make_png((struct png_spec){2, 2, PNG_COLOR_TYPE_RGB, 8, true, 0, "0123456789ab"}),
        make_gif(4, 1, animation, 4),
    };
    uint64_t seed = 5;
    for (size_t f = 0; f < ARRAY_SIZE(files); f++) {
        assert_int_equal(decode(files[f].data, files[f].size - 18), -EINVAL);
        assert_contains(error.message, "cut short");
        for (size_t i = 0; i < 3 * files[f].size; i++) {
            char *byte = &files[f].data[i / 3];
            char original = *byte;
            *byte ^= (char)(1 << test_random(&seed, 8));
            error.message[0] = 0;
            int status = decode(files[f].data, i % 3 ? files[f].size : i / 3);
            *byte = original;
            if (status == 0)
                assert_true(
                    image_sample(image, image_info(image).frames - 1, (struct image_area){0, 0, 1, 1}).a <=
                    1);
            else
                assert_true((status == -EINVAL || status == -EFBIG) && error.message[0]);
        }
        free(files[f].data);
    }
}

static int destroy_image(void **state)
{
    (void)state;
    image_destroy(image);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_png_gives_its_pixels),
        cmocka_unit_test(an_interlaced_png_equals_a_plain_one),
        cmocka_unit_test(a_png_is_srgb_unless_it_gives_another_gamma),
        cmocka_unit_test(scaling_is_in_linear_light),
        cmocka_unit_test(a_transparent_colour_does_not_bleed),
        cmocka_unit_test(an_image_is_contained_cropped_stretched_or_wound),
        cmocka_unit_test(a_gif_follows_disposal_transparency_and_its_own_colour_tables),
        cmocka_unit_test(a_delay_of_0_or_10_ms_is_100_as_in_browsers),
        cmocka_unit_test(an_interlaced_gif_with_no_screen_size_or_closing_byte_is_read),
        cmocka_unit_test(other_files_are_refused_by_name),
        cmocka_unit_test(too_many_pixels_or_frames_are_refused),
        cmocka_unit_test(a_png_with_far_more_data_than_pixels_is_refused),
        cmocka_unit_test(a_cut_or_damaged_file_is_refused_or_drawn_and_nothing_worse),
    };
    return cmocka_run_group_tests(tests, NULL, destroy_image);
}
