#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/scene_rig.h"

#define SOLID(color) "'effect':'solid','params':{'color':'" color "'}"

/* CIE 1976 L*, from 0 to 100. */
static double lightness(struct rgb16 pixel)
{
    double y = (0.2126 * pixel.r + 0.7152 * pixel.g + 0.0722 * pixel.b) / 65535;
    return y > 216.0 / 24389 ? 116 * cbrt(y) - 16 : y * 24389 / 27;
}

static void assert_between(int value, int one_end, int other_end)
{
    assert_in_range(value, MIN(one_end, other_end), MAX(one_end, other_end));
}

/* Follows a fade that has just begun: even in lightness, never turning back, and exact at the end. */
static void follow(struct scene_rig *rig, struct rgb16 from, struct rgb16 to, int steps, int step_ms)
{
    struct rgb16 last = rig_compose(rig, 0);
    assert_pixel(last, from.r, from.g, from.b);
    for (int step = 1; step <= steps; step++) {
        assert_int_equal(rig->next_ns, rig->now.steady_ns);
        struct rgb16 pixel = rig_compose(rig, step_ms);
        assert_near(lightness(pixel), lightness(from) + (lightness(to) - lightness(from)) * step / steps,
                    0.02);
        assert_between(pixel.r, last.r, to.r);
        assert_between(pixel.g, last.g, to.g);
        assert_between(pixel.b, last.b, to.b);
        last = pixel;
    }
    assert_pixel(last, to.r, to.g, to.b);
    assert_int_equal(rig->next_ns, TIME_NEVER);
}

static const struct rgb16 black = {0, 0, 0};
static const struct rgb16 white = {65535, 65535, 65535};
static const struct rgb16 red = {65535, 0, 0};
static const struct rgb16 blue = {0, 0, 65535};

RIG_TEST(a_layer_fades_in_across_and_out)
{
    rig_set(rig, "{" SOLID("white") ",'fade_ms':1000}");
    follow(rig, black, white, 100, 10);
    rig_set(rig, "{'params':{'color':'red'},'fade_ms':500}");
    follow(rig, white, red, 50, 10);
    rig_set(rig, "{'params':{'color':'blue'},'fade_ms':500}");
    follow(rig, red, blue, 50, 10);
    layers_clear(rig->scene, "main", 300);
    assert_int_equal(layers_count(rig->scene), 0);
    follow(rig, blue, black, 30, 10);
}

RIG_TEST(a_fade_of_an_hour_never_steps_back)
{
    rig_set(rig, "{" SOLID("red") "}");
    rig_set(rig, "{'name':'top'," SOLID("white") ",'fade_ms':3600000}");
    follow(rig, red, white, 60000, 60);
}

RIG_TEST(zone_opacity_and_blend_fade)
{
    rig_set(rig, "{" SOLID("blue") "}");
    rig_set(rig, "{'name':'top'," SOLID("red") ",'zone':'wan'}");
    rig_set(rig, "{'name':'top','zone':[0],'fade_ms':200}");
    follow(rig, blue, red, 20, 10);
    assert_pixel(rig->frame[1], 0, 0, 65535);
    rig_set(rig, "{'name':'top','blend':'add','fade_ms':200}");
    follow(rig, red, (struct rgb16){65535, 0, 65535}, 20, 10);
    rig_set(rig, "{'name':'top','opacity':0,'fade_ms':200}");
    follow(rig, (struct rgb16){65535, 0, 65535}, blue, 20, 10);
}

RIG_TEST(a_new_order_fades_with_nothing_showing_through)
{
    rig_set(rig, "{" SOLID("lime") "}");
    rig_set(rig, "{'name':'red'," SOLID("red") ",'priority':1}");
    rig_set(rig, "{'name':'blue'," SOLID("blue") ",'priority':2}");
    rig_set(rig, "{'name':'red','priority':3,'fade_ms':400}");
    follow(rig, blue, red, 40, 10);
    assert_ok(layers_move(rig->scene, "red", "blue", false, 400, &rig->error), &rig->error);
    follow(rig, red, blue, 40, 10);
    assert_int_equal(layers_clear_all(rig->scene, 400), 3);
    follow(rig, blue, black, 40, 10);
}

RIG_TEST(presets_fade_with_no_dip)
{
    rig_set(rig, "{" SOLID("red") "}");
    rig_replace(rig, "[{'name':'other'," SOLID("red") "}]", 400);
    follow(rig, red, red, 40, 10);
    rig_replace(rig, "[{" SOLID("lime") "},{'name':'top'," SOLID("white") "}]", 400);
    follow(rig, red, white, 40, 10);
}

RIG_TEST(an_alert_is_not_dimmed_by_a_preset_that_is_fading)
{
    rig_replace(rig, "[{" SOLID("white") "}]", 60000);
    rig_compose(rig, 1000);
    rig_set(rig, "{'name':'alert'," SOLID("red") ",'zone':'wan','ttl_ms':500}");
    assert_near(lightness(rig_compose(rig, 200)), 2, 0.02);
    assert_pixel(rig->frame[1], 65535, 0, 0);
    rig_set(rig, "{'params':{'color':'blue'}}");
    assert_pixel(rig_compose(rig, 0), 0, 0, 65535);
}

RIG_TEST(a_change_in_mid_fade_starts_from_what_shows)
{
    rig_set(rig, "{" SOLID("white") ",'fade_ms':1000}");
    struct rgb16 half = rig_compose(rig, 500);
    rig_set(rig, "{'params':{'color':'blue'},'fade_ms':300}");
    follow(rig, half, blue, 30, 10);

    layers_clear(rig->scene, "main", 1000);
    half = rig_compose(rig, 500);
    rig_set(rig, "{" SOLID("blue") ",'fade_ms':300}");
    follow(rig, half, blue, 30, 10);
}

RIG_TEST(a_change_is_never_dated_before_the_last_frame)
{
    rig_set(rig, "{" SOLID("white") ",'fade_ms':100}");
    struct rgb16 ahead = rig_compose(rig, 50);
    rig->now = instant_after(rig->now, -8 * NS_PER_MS);
    rig_set(rig, "{'params':{'color':'white'},'fade_ms':10000}");
    assert_true(rig_compose(rig, 18).r >= ahead.r);
}

static void change_at_random(struct scene_rig *rig, uint64_t *seed)
{
    static const char *const names[] = {"main", "b", "c"};
    static const char *const effects[] = {"solid", "solid", "rainbow", "plasma"};
    const char *name = names[test_random(seed, 3)];
    int fade_ms = 200 + (int)test_random(seed, 3000);
    uint32_t kind = test_random(seed, 10);
    if (kind == 0) {
        layers_clear(rig->scene, name, fade_ms);
    } else if (kind == 1) {
        rig_replace(rig, "[{'effect':'rainbow'},{'name':'b'," SOLID("orange") ",'opacity':0.5}]", fade_ms);
    } else if (kind == 2) {
        scene_set_output(rig->scene, (struct scene_output){test_random(seed, 4), 0.9}, fade_ms);
    } else {
        const char *effect = effects[test_random(seed, 4)];
        rig_set(rig,
                "{'name':'%s','effect':'%s','opacity':0.%u,'blend':'%s','priority':%u,'zone':[%u,5],'fade_ms'"
                ":%d}",
                name, effect, test_random(seed, 10), blend_names[test_random(seed, 5)], test_random(seed, 3),
                test_random(seed, 3), fade_ms);
    }
}

RIG_TEST(no_run_of_changes_makes_a_jump)
{
    uint64_t seed = 4;
    unsigned lit = 0;
    for (int round = 0; round < 3000; round++) {
        struct rgb16 before[6];
        rig_compose(rig, test_random(&seed, 60));
        for (size_t i = 0; i < 6; i++)
            before[i] = rig->frame[i];
        change_at_random(rig, &seed);
        rig_compose(rig, 0);
        for (size_t i = 0; i < 6; i++) {
            assert_near(rig->frame[i].r, before[i].r, 1);
            assert_near(rig->frame[i].g, before[i].g, 1);
            assert_near(rig->frame[i].b, before[i].b, 1);
        }
        lit += rig->frame[5].r > 1000;
    }
    assert_true(lit > 1000);
}

RIG_TEST(brightness_fades_evenly_and_off_is_black)
{
    rig_set(rig, "{" SOLID("white") "}");
    scene_set_output(rig->scene, (struct scene_output){false, 1}, 1000);
    follow(rig, white, black, 100, 10);
    scene_set_output(rig->scene, (struct scene_output){true, 0.5}, 500);
    /* L* 50 is a luminance of (66 / 116)^3, 0.184187. */
    follow(rig, black, (struct rgb16){12071, 12071, 12071}, 50, 10);
}

RIG_TEST(hue_holds_at_low_brightness)
{
    /* sRGB 128 is 0.21586 of full light. */
    rig_set(rig, "{" SOLID("#ff8000") ",'fade_ms':1000}");
    for (int step = 0; step < 100; step++) {
        struct rgb16 pixel = rig_compose(rig, 10);
        assert_near(pixel.g, pixel.r * 0.21586, 0.7);
        assert_int_equal(pixel.b, 0);
    }
    scene_set_output(rig->scene, (struct scene_output){true, 0.01}, 0);
    assert_pixel(rig_compose(rig, 0), 73, 16, 0);
}

RIG_TEST(a_ttl_ends_with_its_fade_and_a_refresh_leaves_a_fade_alone)
{
    rig_set(rig, "{" SOLID("white") ",'fade_ms':200,'ttl_ms':150,'fade_out_ms':300}");
    rig_compose(rig, 100);
    rig_set(rig, "{'ttl_ms':900}");
    assert_near(lightness(rig_compose(rig, 50)), 75, 0.02);
    rig_compose(rig, 850);
    follow(rig, white, black, 30, 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_unit_test(a_layer_fades_in_across_and_out),
        rig_unit_test(a_fade_of_an_hour_never_steps_back),
        rig_unit_test(zone_opacity_and_blend_fade),
        rig_unit_test(a_new_order_fades_with_nothing_showing_through),
        rig_unit_test(presets_fade_with_no_dip),
        rig_unit_test(an_alert_is_not_dimmed_by_a_preset_that_is_fading),
        rig_unit_test(a_change_in_mid_fade_starts_from_what_shows),
        rig_unit_test(a_change_is_never_dated_before_the_last_frame),
        rig_unit_test(no_run_of_changes_makes_a_jump),
        rig_unit_test(brightness_fades_evenly_and_off_is_black),
        rig_unit_test(hue_holds_at_low_brightness),
        rig_unit_test(a_ttl_ends_with_its_fade_and_a_refresh_leaves_a_fade_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
