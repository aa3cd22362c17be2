/* What each status, ambient and bring-up effect draws. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "effects/support/track.h"
#include "tests/support/check.h"
#include "tests/support/effect_rig.h"

/* CIE L* 50 in linear light. */
#define HALF_LIGHTNESS 0.184187

static struct rig rig;

static void on_line(uint32_t length, const char *effect, const char *params)
{
    rig_start(&rig, SHAPE_LINE, length, 1, effect, params);
}

static void on_ring(const char *effect, const char *params)
{
    rig_start(&rig, SHAPE_RING, 12, 1, effect, params);
}

static void on_plane(uint32_t width, uint32_t height, const char *effect, const char *params)
{
    rig_start(&rig, SHAPE_PLANE, width, height, effect, params);
}

static float total(struct rgba pixel)
{
    return pixel.r + pixel.g + pixel.b;
}

static size_t brightest(double time_s)
{
    const struct rgba *pixels = rig_render(&rig, time_s);
    size_t best = 0;
    for (size_t i = 0; i < rig.shape.count; i++)
        best = total(pixels[i]) > total(pixels[best]) ? i : best;
    return best;
}

/* The mean light of some pixels over a minute. */
static double mean(size_t first, size_t count)
{
    double sum = 0;
    for (int step = 0; step < 100; step++) {
        const struct rgba *pixels = rig_render(&rig, step * 0.61);
        for (size_t i = first; i < first + count; i++)
            sum += total(pixels[i]);
    }
    return sum / 100 / (double)count;
}

/* 1 if the picture moves towards the pixel `stride` further on, and -1 if away from it. */
static int flow(size_t stride)
{
    double sum = 0;
    for (int step = 0; step < 40; step++) {
        struct rgba before[RIG_POINTS_MAX];
        memcpy(before, rig_render(&rig, step * 0.37), sizeof before);
        const struct rgba *after = rig_render(&rig, step * 0.37 + 0.03);
        for (size_t i = stride; i + stride < rig.shape.count; i++)
            sum -= (total(after[i]) - total(before[i])) *
                   (total(before[i + stride]) - total(before[i - stride]));
    }
    return (sum > 0) - (sum < 0);
}

TEST(the_fast_maths_agrees_with_the_library)
{
    for (int i = -2000; i <= 2000; i++) {
        float turns = (float)i / 997;
        double angle = 2 * M_PI * turns;
        assert_near(sine(turns), sin(angle), 0.0002);
        assert_near(loop_offset(bearing(3 * sin(angle), -3 * cos(angle)) - turns, 1), 0, 0.0003);
    }
    assert_int_equal(split_add(split(0x1p32 - 0.25), 0.5F).whole, 0);
    assert_near(split(-0.25).part, 0.75, 0);
}

TEST(solid_gives_a_16_bit_colour_exactly)
{
    on_line(1, "solid", "{'color':'#00ff8001ffff'}");
    struct rgba pixel = *rig_render(&rig, 0);
    assert_int_equal(lround(pixel.r * 65535.0), lround(0xff / 12.92));
    assert_int_equal(lround(pixel.g * 65535.0), lround(65535 * pow((0x8001 / 65535.0 + 0.055) / 1.055, 2.4)));
    assert_true(pixel.b == 1 && pixel.a == 1);
}

TEST(breathe_runs_from_exact_black_to_full_in_lightness)
{
    on_line(1, "breathe", "{'color':'white','period_s':8}");
    assert_near(rig_render(&rig, 0)->r, 0, 0);
    assert_near(rig_render(&rig, 2)->r, HALF_LIGHTNESS, 1e-5);
    assert_near(rig_render(&rig, 4)->r, 1, 0);
    on_line(1, "breathe", "{'color':'white','low':0.5}");
    assert_near(rig_render(&rig, 0)->r, HALF_LIGHTNESS, 1e-5);
}

TEST(blink_counts_its_flashes_and_pauses)
{
    static const char pattern[] = "#..#..#......#..#";
    on_line(1, "blink", "{'count':3,'on_ms':100,'off_ms':200,'pause_ms':400}");
    for (size_t i = 0; pattern[i]; i++)
        assert_int_equal(*rig_picture(&rig, 0.05 + 0.1 * (double)i), pattern[i]);
    assert_near(rig_render(&rig, 0.015)->a, HALF_LIGHTNESS, 1e-5);
}

TEST(heartbeat_pulses_twice_a_beat_in_the_form_of_a_heart)
{
    on_line(1, "heartbeat", "{'bpm':120}");
    int pulses = 0;
    bool was_high = false;
    for (int ms = 0; ms < 2000; ms++) {
        bool high = rig_render(&rig, ms / 1000.0)->a > 0.3F;
        pulses += high && !was_high;
        was_high = high;
    }
    assert_int_equal(pulses, 8);
    on_plane(11, 11, "heartbeat", "{}");
    const struct rgba *pixels = rig_render(&rig, 0.07);
    assert_true(pixels[3].a > pixels[5].a && pixels[7].a > pixels[5].a);
    assert_true(pixels[9 * 11 + 5].a > 0.5F && pixels[9 * 11 + 2].a == 0);
}

TEST(spinner_turns_clockwise_round_an_empty_middle)
{
    static const size_t quarters[] = {5, 5 * 11 + 10, 10 * 11 + 5, 5 * 11 + 0};
    on_plane(11, 11, "spinner", "{'period_s':4}");
    for (int i = 0; i < 4; i++) {
        const struct rgba *pixels = rig_render(&rig, i);
        assert_true(pixels[quarters[i]].a > 0.5F);
        assert_true(pixels[quarters[(i + 2) % 4]].a == 0 && pixels[5 * 11 + 5].a == 0);
    }
    on_ring("spinner", "{}");
    assert_string_equal(rig_picture(&rig, 0), "+..........+");
}

TEST(progress_ends_at_its_value)
{
    on_line(6, "progress", "{'value':0.75}");
    assert_string_equal(rig_picture(&rig, 0), "####+.");
    assert_near(rig.pixels[4].a, HALF_LIGHTNESS, 1e-5);
    for (int tenths = 0; tenths <= 10; tenths++) {
        char params[32];
        snprintf(params, sizeof params, "{'value':%g}", tenths / 10.0);
        on_line(100, "progress", params);
        for (int i = 0; i < 100; i++)
            assert_near(rig_render(&rig, 0)[i].a, i < 10 * tenths, 0);
    }
    on_ring("progress", "{'value':0.25,'direction':'left'}");
    assert_string_equal(rig_picture(&rig, 0), ".........###");
    on_plane(2, 4, "progress", "{'value':0.25,'direction':'up','track':0.2}");
    assert_string_equal(rig_picture(&rig, 0), "++ ++ ++ ##");
    on_plane(1, 4, "progress", "{'value':0.25}");
    assert_string_equal(rig_picture(&rig, 0), "# . . .");
}

TEST(meter_shows_level_and_peak_from_green_to_red)
{
    on_line(8, "meter", "{'value':0.5,'peak':1,'track':0}");
    assert_string_equal(rig_picture(&rig, 0), "####...#");
    assert_true(rig.pixels[0].r == 0 && rig.pixels[7].r == 1 && rig.pixels[7].g == 0);
}

TEST(scanner_goes_there_and_back_with_its_glow_behind)
{
    static const size_t heads[] = {0, 2, 4, 6, 8, 6, 4, 2, 0};
    on_line(9, "scanner", "{'period_s':8}");
    for (size_t i = 0; i < ARRAY_SIZE(heads); i++)
        assert_int_equal(brightest((double)i), heads[i]);
    assert_true(rig_render(&rig, 2)[3].a > 0.1F && rig.pixels[6].a == 0);
    assert_true(rig_render(&rig, 6)[5].a > 0.1F && rig.pixels[2].a == 0);
}

TEST(chase_marches_a_space_each_second)
{
    on_line(12, "chase", "{}");
    assert_string_equal(rig_picture(&rig, 0), "#....##....#");
    assert_string_equal(rig_picture(&rig, 0.5), "..##....##..");
    assert_int_equal(flow(1), 1);
}

TEST(rainbow_has_pure_primaries_that_flow_along)
{
    on_line(6, "rainbow", "{}");
    const struct rgba *pixels = rig_render(&rig, 1);
    assert_near(pixels[1].r - pixels[1].g - pixels[1].b, 1, 1e-6);
    assert_near(pixels[3].g - pixels[3].r - pixels[3].b, 1, 1e-6);
    assert_near(pixels[5].b - pixels[5].r - pixels[5].g, 1, 1e-6);
}

TEST(gradient_puts_its_ends_where_its_form_says)
{
    on_line(3, "gradient", "{'palette':['black','white']}");
    assert_true(rig.effect->is_still(rig.params));
    /* Half of OKLab's lightness is an eighth of the light. */
    assert_near(rig_render(&rig, 0)[1].g, 0.125, 1e-5);
    assert_true(rig.pixels[0].g == 0 && rig.pixels[2].g == 1);
    on_plane(3, 3, "gradient", "{'palette':'grayscale','form':'radial'}");
    assert_true(rig_render(&rig, 0)[4].g == 0 && rig.pixels[0].g == 1 && rig.pixels[8].g == 1);
    on_plane(3, 3, "gradient", "{'palette':'grayscale','form':'conic'}");
    assert_true(rig_render(&rig, 0)[1].g == 0 && rig.pixels[7].g == 1);
}

TEST(plasma_uses_the_whole_of_its_palette)
{
    on_plane(24, 11, "plasma", "{'palette':['red','blue']}");
    float most_red = 0;
    float most_blue = 0;
    for (size_t i = 0; i < 10 * rig.shape.count; i++) {
        if (i % rig.shape.count == 0)
            rig_render(&rig, (double)i / 100);
        most_red = greater(most_red, rig.pixels[i % rig.shape.count].r);
        most_blue = greater(most_blue, rig.pixels[i % rig.shape.count].b);
    }
    assert_true(most_red > 0.95F && most_blue > 0.95F);
}

TEST(aurora_is_green_low_down_and_fades_upwards)
{
    on_plane(24, 11, "aurora", "{}");
    assert_true(mean(7 * 24, 24) > 4 * mean(0, 24));
    struct rgba hem = rig.pixels[brightest(1)];
    assert_true(hem.g > hem.r && hem.g > hem.b);
}

TEST(fire_is_hottest_at_its_base_and_rises)
{
    on_plane(24, 11, "fire", "{}");
    assert_true(mean(10 * 24, 24) > 2 * mean(5 * 24, 24) && mean(5 * 24, 24) > 2 * mean(0, 24));
    assert_int_equal(flow(24), -1);
    on_line(6, "fire", "{}");
    assert_true(mean(0, 1) > 4 * mean(5, 1));
}

TEST(candle_burns_in_the_middle_and_is_steady_without_a_draught)
{
    on_plane(11, 11, "candle", "{}");
    assert_true(mean(7 * 11 + 5, 1) > 10 * mean(7 * 11, 1));
    on_line(1, "candle", "{'flicker':0,'color':'red'}");
    assert_near(mean(0, 1), 1, 0);
}

TEST(twinkle_lights_the_share_that_is_asked_for)
{
    on_line(1000, "twinkle", "{'density':0.3}");
    int dark = 0;
    for (const char *pixel = rig_picture(&rig, 5); *pixel; pixel++)
        dark += *pixel == '.';
    assert_in_range(dark, 650, 750);
}

TEST(comet_leads_with_its_head_and_wraps_round_a_ring)
{
    on_ring("comet", "{'tail':0.25}");
    assert_int_equal(brightest(0.5), 2);
    assert_true(rig_render(&rig, 0.1)[11].a > 0 && rig.pixels[0].a > 0.99F && rig.pixels[2].a == 0);
    on_plane(24, 11, "comet", "{'direction':'left'}");
    assert_int_equal(flow(1), -1);
}

TEST(ripple_spreads_from_one_place)
{
    on_line(60, "ripple", "{'drops':1}");
    int centre = (int)brightest(0.02);
    int early = abs((int)brightest(0.4) - centre);
    int late = abs((int)brightest(0.8) - centre);
    assert_true(early >= 3 && late > early + 2);
    assert_near(rig.pixels[centre].a, 0, 0);
}

TEST(rain_falls_unless_there_is_none)
{
    on_plane(24, 11, "rain", "{}");
    assert_int_equal(flow(24), 1);
    on_plane(24, 11, "rain", "{'direction':'up'}");
    assert_int_equal(flow(24), -1);
    on_plane(24, 11, "rain", "{'density':0}");
    assert_near(mean(0, rig.shape.count), 0, 0);
}

TEST(wave_rolls_to_the_right_with_air_above)
{
    on_plane(24, 11, "wave", "{}");
    assert_near(mean(0, 24), 0, 0);
    assert_true(mean(10 * 24, 24) > 0.1);
    on_line(24, "wave", "{}");
    assert_int_equal(flow(1), 1);
}

TEST(lava_with_one_blob_has_one_bright_patch)
{
    on_line(60, "lava", "{'blobs':1,'palette':'grayscale'}");
    size_t centre = brightest(3);
    for (size_t i = 1; i < 60; i++)
        assert_true(i <= centre ? rig.pixels[i].g >= rig.pixels[i - 1].g
                                : rig.pixels[i].g <= rig.pixels[i - 1].g);
    assert_true(rig.pixels[centre].g > 0.4F && lesser(rig.pixels[0].g, rig.pixels[59].g) < 0.01F);
}

TEST(white_at_2856_kelvin_is_illuminant_a)
{
    on_line(1, "white", "{'kelvin':2856}");
    struct rgba p = *rig_render(&rig, 0);
    double x = 0.4124 * p.r + 0.3576 * p.g + 0.1805 * p.b;
    double y = 0.2126 * p.r + 0.7152 * p.g + 0.0722 * p.b;
    double z = 0.0193 * p.r + 0.1192 * p.g + 0.9505 * p.b;
    assert_near(x / (x + y + z), 0.44757, 0.001);
    assert_near(y / (x + y + z), 0.40745, 0.001);
    assert_near(p.r, 1, 0);
}

TEST(walk_visits_each_pixel_channel_row_and_column_in_turn)
{
    on_plane(3, 2, "walk", "{'step_ms':1000}");
    for (int i = 0; i < 13; i++) {
        assert_int_equal(brightest(6e7 + i + 0.5), i % 6);
        assert_near(total(rig.pixels[(i + 1) % 6]), 0, 0);
    }
    on_line(2, "walk", "{'step_ms':1000,'by':'channel'}");
    assert_true(rig_render(&rig, 4.5)[1].g == 1 && total(rig.pixels[1]) == 1 && total(rig.pixels[0]) == 0);
    on_plane(3, 2, "walk", "{'step_ms':1000,'by':'row'}");
    assert_true(rig_render(&rig, 1.5)[3].r == 1 && rig.pixels[5].r == 1 && rig.pixels[2].r == 0);
    on_plane(3, 2, "walk", "{'step_ms':1000,'by':'column'}");
    assert_true(rig_render(&rig, 1.5)[1].r == 1 && rig.pixels[4].r == 1 && rig.pixels[3].r == 0);
}

TEST(ramp_gives_every_level_exactly)
{
    on_line(256, "ramp", "{'from':65280}");
    const struct rgba *pixels = rig_render(&rig, 0);
    for (int i = 0; i < 256; i++)
        assert_near(pixels[i].b * 65535.0, 65280 + i, 0.01);
    on_line(1, "ramp", "{'to':10,'over':'time'}");
    for (int s = 0; s <= 20; s++)
        assert_near(rig_render(&rig, s)->b * 65535.0, 10 - abs(10 - s), 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fast_maths_agrees_with_the_library),
        cmocka_unit_test(solid_gives_a_16_bit_colour_exactly),
        cmocka_unit_test(breathe_runs_from_exact_black_to_full_in_lightness),
        cmocka_unit_test(blink_counts_its_flashes_and_pauses),
        cmocka_unit_test(heartbeat_pulses_twice_a_beat_in_the_form_of_a_heart),
        cmocka_unit_test(spinner_turns_clockwise_round_an_empty_middle),
        cmocka_unit_test(progress_ends_at_its_value),
        cmocka_unit_test(meter_shows_level_and_peak_from_green_to_red),
        cmocka_unit_test(scanner_goes_there_and_back_with_its_glow_behind),
        cmocka_unit_test(chase_marches_a_space_each_second),
        cmocka_unit_test(rainbow_has_pure_primaries_that_flow_along),
        cmocka_unit_test(gradient_puts_its_ends_where_its_form_says),
        cmocka_unit_test(plasma_uses_the_whole_of_its_palette),
        cmocka_unit_test(aurora_is_green_low_down_and_fades_upwards),
        cmocka_unit_test(fire_is_hottest_at_its_base_and_rises),
        cmocka_unit_test(candle_burns_in_the_middle_and_is_steady_without_a_draught),
        cmocka_unit_test(twinkle_lights_the_share_that_is_asked_for),
        cmocka_unit_test(comet_leads_with_its_head_and_wraps_round_a_ring),
        cmocka_unit_test(ripple_spreads_from_one_place),
        cmocka_unit_test(rain_falls_unless_there_is_none),
        cmocka_unit_test(wave_rolls_to_the_right_with_air_above),
        cmocka_unit_test(lava_with_one_blob_has_one_bright_patch),
        cmocka_unit_test(white_at_2856_kelvin_is_illuminant_a),
        cmocka_unit_test(walk_visits_each_pixel_channel_row_and_column_in_turn),
        cmocka_unit_test(ramp_gives_every_level_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
