#include "protocol/frame_format.h"

#include <math.h>

#include "tests/support/check.h"

/* IEC 61966-2-1, in double precision. */
static double linear_of(double encoded)
{
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

static double encoded_of(double linear)
{
    return linear <= 0.0031308 ? linear * 12.92 : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

static struct rgba decode(struct frame_format format, const uint8_t *bytes)
{
    struct rgba pixel;
    frame_decode(format, bytes, 1, &pixel);
    return pixel;
}

TEST(every_16_bit_level_decodes_as_the_standard_says)
{
    for (unsigned level = 0; level <= 65535; level++) {
        const uint8_t bytes[] = {level & 0xFF, level >> 8};
        struct frame_format format = {.format = PIXEL_GRAY16, .transfer = TRANSFER_LINEAR};
        assert_int_equal(lroundf(decode(format, bytes).g * 65535), level);
        format.transfer = TRANSFER_SRGB;
        assert_near(decode(format, bytes).b * 65535, linear_of(level / 65535.0) * 65535, 0.05);
    }
}

TEST(every_level_encodes_to_the_nearest)
{
    for (unsigned level = 0; level <= 65535; level++) {
        const struct rgb16 pixel = {level, level, level};
        uint8_t bytes[2];
        frame_encode((struct frame_format){.format = PIXEL_GRAY8}, &pixel, 1, bytes);
        assert_near(bytes[0], encoded_of(level / 65535.0) * 255, 0.501);
        frame_encode((struct frame_format){.format = PIXEL_GRAY16}, &pixel, 1, bytes);
        assert_near(bytes[0] | bytes[1] << 8, encoded_of(level / 65535.0) * 65535, 0.52);
        frame_encode((struct frame_format){.format = PIXEL_GRAY8, .transfer = TRANSFER_LINEAR}, &pixel, 1,
                     bytes);
        assert_near(bytes[0], level / 257.0, 0.5);
    }
}

TEST(alpha_is_linear_and_gets_premultiplied)
{
    struct rgba pixels[2];
    frame_decode((struct frame_format){.format = PIXEL_RGBA8}, (const uint8_t[]){255, 128, 0, 51, 9, 9, 9, 0},
                 2, pixels);
    assert_near(pixels[0].r, 0.2, 1e-6);
    assert_near(pixels[0].g, 0.2 * linear_of(128 / 255.0), 1e-6);
    assert_near(pixels[0].a, 0.2, 1e-6);
    assert_near(pixels[1].b + pixels[1].a, 0, 0);
}

TEST(byte_order_is_little_endian_unless_asked)
{
    const struct rgb16 pixel = {0x0102, 0x0304, 0x0506};
    struct frame_format format = {.format = PIXEL_RGBA16, .transfer = TRANSFER_LINEAR};
    uint8_t bytes[8];
    assert_int_equal(frame_format_pixel_size(format), sizeof bytes);
    frame_encode(format, &pixel, 1, bytes);
    assert_memory_equal(bytes, "\2\1\4\3\6\5\xFF\xFF", 8);
    format.big_endian = true;
    assert_int_equal(lroundf(decode(format, bytes).g * 65535), 0x0403);
    frame_encode(format, &pixel, 1, bytes);
    assert_memory_equal(bytes, "\1\2\3\4\5\6\xFF\xFF", 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_16_bit_level_decodes_as_the_standard_says),
        cmocka_unit_test(every_level_encodes_to_the_nearest),
        cmocka_unit_test(alpha_is_linear_and_gets_premultiplied),
        cmocka_unit_test(byte_order_is_little_endian_unless_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
