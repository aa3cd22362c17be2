/* What every effect must do, checked for each one in the list. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "effects/support/easing.h"
#include "effects/support/image.h"
#include "effects/support/palette.h"
#include "protocol/params.h"
#include "tests/support/check.h"
#include "tests/support/effect_rig.h"
#include "tests/support/image_files.h"

#define YEAR_S (365 * 86400.0)

static const struct {
    enum shape_kind kind;
    uint32_t width, height;
} shapes[] = {
    {SHAPE_LINE, 6, 1},  {SHAPE_RING, 12, 1}, {SHAPE_PLANE, 6, 6}, {SHAPE_PLANE, 24, 11},
    {SHAPE_LINE, 1, 1},  {SHAPE_RING, 1, 1},  {SHAPE_RING, 2, 1},  {SHAPE_PLANE, 1, 1},
    {SHAPE_PLANE, 1, 7}, {SHAPE_PLANE, 2, 2}, {SHAPE_PLANE, 5, 1},
};
enum { USUAL_SHAPES = 4 };

static void use_shape(struct rig *rig, size_t index, bool mono)
{
    rig_set_shape(rig, shapes[index].kind, shapes[index].width, shapes[index].height);
    rig->shape.mono = mono;
}

static bool start_effect(struct rig *rig, size_t index, const struct image *image)
{
    if (!effect_list[index])
        return false;
    rig_set_effect(rig, effect_list[index]->name, "{}");
    /* One that stands still until it is given a speed is tested in motion. */
    if (effect_speed(rig->effect, rig->params) == 0)
        rig_set_effect(rig, effect_list[index]->name, "{'speed':1}");
    rig_set_image(rig, image);
    rig->seed = 7;
    use_shape(rig, 2, false);
    return true;
}

/* The largest change of any channel between two times. */
static float change(struct rig *rig, double first_s, double second_s)
{
    struct rgba before[RIG_POINTS_MAX];
    memcpy(before, rig_render(rig, first_s), rig->shape.count * sizeof *before);
    const struct rgba *after = rig_render(rig, second_s);
    float most = 0;
    for (size_t i = 0; i < rig->shape.count; i++) {
        most = greater(most, greater(fabsf(after[i].r - before[i].r), fabsf(after[i].g - before[i].g)));
        most = greater(most, greater(fabsf(after[i].b - before[i].b), fabsf(after[i].a - before[i].a)));
    }
    return most;
}

static bool within(float value, float most)
{
    return value >= 0 && value <= most + 1e-6F;
}

static void check_everywhere(struct rig *rig, const char *what)
{
    static const double times_s[] = {0, 0.77, -1e-18, -12.3, 100 * YEAR_S + 0.4, -4e12};
    for (size_t s = 0; s < ARRAY_SIZE(shapes); s++) {
        for (size_t t = 0; t < ARRAY_SIZE(times_s); t++) {
            use_shape(rig, s, (s + t) % 2);
            /* All ones is not a number, so a pixel that is left unwritten shows. */
            memset(rig->pixels, 0xff, rig->shape.count * sizeof *rig->pixels);
            const struct rgba *p = rig_render(rig, times_s[t]);
            for (size_t i = 0; i < rig->shape.count; i++, p++) {
                if (!within(p->a, 1) || !within(p->r, p->a) || !within(p->g, p->a) || !within(p->b, p->a))
                    fail_msg("%s (%s), shape %zu, %g s: %g %g %g %g", rig->effect->name, what, s, times_s[t],
                             p->r, p->g, p->b, p->a);
            }
        }
    }
    if (rig->effect->is_still && rig->effect->is_still(rig->params)) {
        use_shape(rig, 2, false);
        double speed = effect_speed(rig->effect, rig->params);
        if (change(rig, 0, 0.37 * speed) > 0 || change(rig, 1.21 * speed, (YEAR_S + 7.9) * speed) > 0)
            fail_msg("%s (%s) says that it is still, and moves", rig->effect->name, what);
    }
}

/* Sets a parameter to its nth extreme or choice. False once there are no more. */
static bool set_extreme(struct rig *rig, const struct param *param, size_t n)
{
    cJSON *json = NULL;
    if ((param->type == PARAM_INT || param->type == PARAM_NUMBER) && n < 2)
        json = cJSON_CreateNumber(n ? param->max : param->min);
    else if (param->type == PARAM_BOOL && n < 2)
        json = cJSON_CreateBool(n == 1);
    else if (param->type == PARAM_CHOICE && param->choices[n])
        json = cJSON_CreateString(param->choices[n]);
    else if ((param->type == PARAM_COLOR || param->type == PARAM_PALETTE) && n < 2)
        json = cJSON_CreateString(n ? "white" : "black");
    else if (param->type == PARAM_TEXT && n < 2)
        json = cJSON_CreateString(memset((char[RIG_PARAMS_BYTES]){0}, '0', n * (param->size - 1)));
    if (!json)
        return false;
    struct error error;
    assert_ok(param_read(param, json, rig->params + param->offset, &error), &error);
    cJSON_Delete(json);
    return true;
}

static void pixels_are_in_range_at_every_extreme(void **state)
{
    struct rig rig;
    for (size_t e = 0; start_effect(&rig, e, *state); e++) {
        check_everywhere(&rig, "defaults");
        for (const struct param *param = rig.effect->params; param->name; param++) {
            start_effect(&rig, e, *state);
            for (size_t n = 0; set_extreme(&rig, param, n); n++)
                check_everywhere(&rig, param->name);
        }
        for (size_t n = 0; n < 2; n++) {
            for (const struct param *param = rig.effect->params; param->name; param++)
                set_extreme(&rig, param, n);
            check_everywhere(&rig, "all at once");
        }
    }
}

static void a_pixel_depends_only_on_its_point_and_the_time(void **state)
{
    struct rig rig;
    for (size_t e = 0; start_effect(&rig, e, *state); e++) {
        for (size_t s = 0; s < USUAL_SHAPES; s++) {
            use_shape(&rig, s, false);
            struct rgba whole[RIG_POINTS_MAX];
            memcpy(whole, rig_render(&rig, 1.13), sizeof whole);
            rig_render(&rig, 99);
            rig.shape.count = 1;
            for (size_t i = 0; i < rig.shape.length; i++) {
                rig.shape.points = &rig.points[i];
                assert_memory_equal(rig_render(&rig, 1.13), &whole[i], sizeof *whole);
            }
        }
    }
}

static bool is_one_of(const struct rig *rig, const char *names)
{
    char word[40];
    snprintf(word, sizeof word, " %s ", rig->effect->name);
    return strstr(names, word) != NULL;
}

static void every_effect_shows_and_moves_on_the_usual_shapes(void **state)
{
    struct rig rig;
    for (size_t e = 0; start_effect(&rig, e, *state); e++) {
        for (size_t s = 0; s < 2 * (size_t)USUAL_SHAPES; s++) {
            use_shape(&rig, s / 2, s % 2);
            float brightest = 0;
            float motion = 0;
            for (int step = 0; step < 40; step++) {
                motion = greater(motion, change(&rig, 0, step * 0.83));
                for (size_t i = 0; i < rig.shape.count; i++)
                    brightest = greater(brightest, rig.pixels[i].r + rig.pixels[i].g + rig.pixels[i].b);
            }
            bool still = rig.effect->is_still && rig.effect->is_still(rig.params);
            if (brightest < 0.5F || (!still && motion < 0.15F))
                fail_msg("%s on shape %zu: brightest %g, motion %g", rig.effect->name, s / 2, brightest,
                         motion);
        }
    }
}

/* At 500 frames a second, motion in whole pixels would show as jumps, and a float's time as stalls. */
static void check_smooth(struct rig *rig, double start_s)
{
    enum { STEPS = 1500 };
    int moved = 0;
    for (int step = 0; step < STEPS; step++) {
        float amount = change(rig, start_s + step * 0.002, start_s + (step + 1) * 0.002);
        moved += amount > 0;
        if (amount > 0.25F)
            fail_msg("%s jumps by %g at %.3f s", rig->effect->name, amount, start_s + step * 0.002);
    }
    if (moved < (is_one_of(rig, " blink ") ? STEPS / 20 : STEPS / 3))
        fail_msg("%s moves in only %d steps from %.0f s", rig->effect->name, moved, start_s);
}

static void motion_is_as_smooth_after_a_year_and_across_2_to_the_32_ms(void **state)
{
    /* None of these spans a change of the clock's minute. */
    static const double starts_s[] = {-4, YEAR_S + 5, 4294967.296 - 1.5};
    struct rig rig;
    for (size_t e = 0; start_effect(&rig, e, *state); e++) {
        if (is_one_of(&rig, " walk image ") || (rig.effect->is_still && rig.effect->is_still(rig.params)))
            continue;
        for (size_t t = 0; t < ARRAY_SIZE(starts_s); t++) {
            for (size_t s = 1; s <= 2; s++) {
                use_shape(&rig, s, false);
                check_smooth(&rig, starts_s[t]);
            }
        }
    }
}

static void speed_is_left_to_the_caller(void **state)
{
    struct rig rig;
    for (size_t e = 0; start_effect(&rig, e, *state); e++) {
        if (is_one_of(&rig, " solid progress meter white clock ")) {
            assert_near(effect_speed(rig.effect, rig.params), 1, 0);
            continue;
        }
        struct rgba before[36];
        memcpy(before, rig_render(&rig, 1.13), sizeof before);
        rig_set_effect(&rig, rig.effect->name, "{'speed':-2.5}");
        rig_set_image(&rig, *state);
        assert_near(effect_speed(rig.effect, rig.params), -2.5, 0);
        assert_memory_equal(rig_render(&rig, 1.13), before, sizeof before);
    }
}

static void the_seed_varies_the_effects_of_chance(void **state)
{
    struct rig rig;
    for (size_t e = 0; start_effect(&rig, e, *state); e++) {
        struct rgba before[36];
        memcpy(before, rig_render(&rig, 1.13), sizeof before);
        rig.seed++;
        bool differs = memcmp((const char *)rig_render(&rig, 1.13), (const char *)before, sizeof before) != 0;
        assert_int_equal(differs,
                         is_one_of(&rig, " plasma aurora fire candle twinkle comet ripple rain lava "));
    }
}

static void parameters_come_back_from_json(void **state)
{
    struct rig rig;
    for (size_t e = 0; start_effect(&rig, e, *state); e++) {
        assert_ptr_equal(effect_find(rig.effect->name), effect_list[e]);
        struct error error;
        _Alignas(max_align_t) char again[RIG_PARAMS_BYTES];
        cJSON *first = params_write(rig.effect->params, rig.params);
        assert_ok(params_read(rig.effect->params, first, again, &error), &error);
        cJSON *second = params_write(rig.effect->params, again);
        char *texts[] = {cJSON_PrintUnformatted(first), cJSON_PrintUnformatted(second)};
        assert_string_equal(texts[0], texts[1]);
        free(texts[0]);
        free(texts[1]);
        cJSON_Delete(first);
        cJSON_Delete(second);
    }
    assert_null(effect_find("plasm"));
}

static void assert_mentions(const char *text, const char *name)
{
    char quoted[64];
    snprintf(quoted, sizeof quoted, "`%s`", name);
    assert_contains(text, quoted);
}

static void the_manual_has_every_effect_parameter_palette_and_easing(void **state)
{
    char path[1024];
    char *page;
    size_t size;
    struct error error;
    assert_ok(file_resolve(path, sizeof path, __FILE__, "../../docs/effects.md", &error), &error);
    assert_ok(file_read(path, LIMIT_CONFIG_BYTES, &page, &size, &error), &error);
    struct rig rig;
    for (size_t e = 0; start_effect(&rig, e, *state); e++) {
        char heading[64];
        snprintf(heading, sizeof heading, "\n### %s\n", rig.effect->name);
        assert_contains(page, heading);
        const char *start = strstr(page, heading) + 1;
        char *section = strndup(start, strstr(start, "\n##") - start);
        for (const struct param *param = rig.effect->params; param->name; param++) {
            assert_mentions(section, param->name);
            for (size_t n = 0; param->choices && param->choices[n]; n++)
                assert_mentions(section, param->choices[n]);
        }
        free(section);
    }
    for (const struct named_palette *named = named_palettes; named->name; named++)
        assert_mentions(page, named->name);
    for (const char *const *name = easing_names; *name; name++)
        assert_mentions(page, *name);
    free(page);
}

static int make_image(void **state)
{
    const struct gif_frame frames[] = {{0, 0, 3, 2, "rg.wkb", .delay_cs = 20},
                                       {0, 0, 3, 2, "bbbrrw", .delay_cs = 30}};
    struct image_file file = make_gif(3, 2, frames, ARRAY_SIZE(frames));
    struct image *image;
    struct error error;
    int status = image_decode(&image, file.data, file.size, 24, 11, &error);
    free(file.data);
    *state = image;
    return status;
}

static int destroy_image(void **state)
{
    image_destroy(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pixels_are_in_range_at_every_extreme),
        cmocka_unit_test(a_pixel_depends_only_on_its_point_and_the_time),
        cmocka_unit_test(every_effect_shows_and_moves_on_the_usual_shapes),
        cmocka_unit_test(motion_is_as_smooth_after_a_year_and_across_2_to_the_32_ms),
        cmocka_unit_test(speed_is_left_to_the_caller),
        cmocka_unit_test(the_seed_varies_the_effects_of_chance),
        cmocka_unit_test(parameters_come_back_from_json),
        cmocka_unit_test(the_manual_has_every_effect_parameter_palette_and_easing),
    };
    return cmocka_run_group_tests(tests, make_image, destroy_image);
}
