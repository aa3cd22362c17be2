#include <stdio.h>

#include "effects/support/keyframes.h"
#include "protocol/param_codec.h"
#include "tests/support/check.h"
#include "tests/support/effect_rig.h"

static struct rig rig;

TEST(the_curves_are_those_of_css)
{
    static const double halfway[] = {0.5, 0.8024, 0.3154, 0.6846, 0.5, 0};
    for (enum easing_kind kind = EASING_LINEAR; kind <= EASING_BOUNCE; kind++) {
        struct easing easing = {.kind = kind};
        assert_true(easing_apply(&easing, 0) == 0 && easing_apply(&easing, 1) == 1);
        if (kind < EASING_BOUNCE)
            assert_near(easing_apply(&easing, 0.5F), halfway[kind], 0.0001);
    }
    assert_true(easing_apply(&(struct easing){EASING_BEZIER, {0.3F, 2, 0.7F, 2}}, 0.5F) > 1.6F);
}

TEST(a_bounce_lands_and_comes_back_a_quarter)
{
    struct easing easing = {.kind = EASING_BOUNCE};
    assert_near(easing_apply(&easing, 1 / 2.75F), 1, 1e-5);
    assert_near(easing_apply(&easing, 1.5F / 2.75F), 0.75, 1e-5);
    assert_near(easing_apply(&easing, 0.9999F), 1, 1e-3);
}

TEST(a_band_moves_and_repeats_as_asked)
{
    static const char *const cases[][2] = {{"loop", ".#..."}, {"mirror", "...#."}, {"once", "....#"}};
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        char params[160];
        snprintf(params, sizeof params,
                 "{'repeat':'%s','keyframes':[{'to':0.2},{'time_ms':4000,'from':0.8,'to':1}]}", cases[i][0]);
        rig_start(&rig, SHAPE_LINE, 5, 1, "keyframes", params);
        assert_string_equal(rig_picture(&rig, 1), ".#...");
        assert_string_equal(rig_picture(&rig, 1.5), ".++..");
        assert_string_equal(rig_picture(&rig, 5), cases[i][1]);
    }
}

TEST(values_carry_over_and_easing_leads_into_its_keyframe)
{
    rig_start(&rig, SHAPE_LINE, 1, 1, "keyframes",
              "{'keyframes':[{'color':'red'},{'time_ms':1000,'color':'blue','easing':'step'},"
              "{'time_ms':2000,'brightness':0}]}");
    assert_true(rig_render(&rig, 0.999)->r == 1 && rig_render(&rig, 1)->b == 1);
    assert_near(rig_render(&rig, 1.5)->b, 0.184187, 1e-5);
    assert_near(rig.pixels[0].r, 0, 0);
}

TEST(a_band_wraps_round_a_ring)
{
    rig_start(&rig, SHAPE_RING, 12, 1, "keyframes", "{'keyframes':[{'from':-0.25,'to':0.25}]}");
    assert_string_equal(rig_picture(&rig, 3), "###......###");
    assert_true(rig.effect->is_still(rig.params));
}

TEST(a_curve_is_written_back)
{
    struct keyframes keyframes;
    struct error error;
    cJSON *json = test_json("[{'time_ms':5,'easing':[0.1,-2,1,1]}]");
    assert_ok(keyframes_codec.read(NULL, json, &keyframes, &error), &error);
    cJSON *written = keyframes_codec.write(NULL, &keyframes);
    assert_string_equal(json_brief(json_member(written->child, "easing")).text, "[0.1,-2,1,1]");
    cJSON_Delete(written);
    cJSON_Delete(json);
}

static void assert_refused(cJSON *json, const char *message)
{
    struct keyframes keyframes;
    struct error error;
    assert_int_equal(keyframes_codec.read(NULL, json, &keyframes, &error), -EINVAL);
    assert_contains(error.message, message);
    cJSON_Delete(json);
}

TEST(a_wrong_keyframe_is_named)
{
    assert_refused(test_json("[]"), "1 to 64 keyframes");
    assert_refused(cJSON_CreateIntArray((int[65]){0}, 65), "1 to 64 keyframes");
    assert_refused(test_json("'[{'"), "line 1");
    assert_refused(test_json("['red']"), "[0]: \"red\" is not allowed");
    assert_refused(test_json("[{'time_ms':9},{'time_ms':9}]"), "[1]: give a \"time_ms\" later than the 9");
    assert_refused(test_json("[{'colour':'red'}]"), "did you mean \"color\"");
    assert_refused(test_json("[{'easing':'fast'}]"), "[0].easing: \"fast\" is not allowed; give linear");
    assert_refused(test_json("[{'easing':[0,0,2,1]}]"), "[0].easing[2]: 2 is not allowed");
    assert_refused(test_json("[{'easing':[0,0]}]"), "[x1, y1, x2, y2]");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_curves_are_those_of_css),
        cmocka_unit_test(a_bounce_lands_and_comes_back_a_quarter),
        cmocka_unit_test(a_band_moves_and_repeats_as_asked),
        cmocka_unit_test(values_carry_over_and_easing_leads_into_its_keyframe),
        cmocka_unit_test(a_band_wraps_round_a_ring),
        cmocka_unit_test(a_curve_is_written_back),
        cmocka_unit_test(a_wrong_keyframe_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
