#include <math.h>

#include "tests/support/scene_rig.h"

static struct zone *resolve(struct scene_rig *rig, const char *text)
{
    struct zone *zone;
    cJSON *json = test_json(text);
    assert_ok(zones_resolve(rig->zones, json, &zone, &rig->error), &rig->error);
    cJSON_Delete(json);
    return zone;
}

static void assert_shape(const struct zone *zone, enum shape_kind kind, double width, double height,
                         size_t count)
{
    assert_int_equal(zone->shape.kind, kind);
    assert_near(zone->shape.width, width, 1e-4);
    assert_near(zone->shape.height, height, 1e-4);
    assert_int_equal(zone->shape.count, count);
}

static void assert_point(const struct zone *zone, size_t point, uint32_t target, double x, double y)
{
    assert_int_equal(zone->targets[point], target);
    assert_near(zone->points[point].x, x, 1e-4);
    assert_near(zone->points[point].y, y, 1e-4);
}

TEST(zones_have_their_own_coordinates)
{
    static struct scene_rig rig;
    rig_lay_out(&rig, 6, 4);
    rig.pixels[9].fitted = false;
    rig_create_scene(&rig, NULL);

    struct zone *zone = resolve(&rig, "{'x':2,'y':1,'width':3,'height':2}");
    assert_shape(zone, SHAPE_PLANE, 3, 2, 5);
    assert_int_equal(zone->shape.length, 6);
    assert_point(zone, 1, 10, 2, 0);
    assert_point(zone, 4, 16, 2, 1);
    zone_release(zone);

    zone = resolve(&rig, "{'x':5}");
    assert_shape(zone, SHAPE_LINE, 4, 1, 4);
    assert_point(zone, 3, 23, 3, 0);
    zone_release(zone);

    zone = resolve(&rig, "{'pixels':[20,9,3]}");
    assert_shape(zone, SHAPE_LINE, 3, 1, 2);
    assert_point(zone, 1, 3, 2, 0);
    zone_release(zone);

    double radius = 8 / (2 * M_PI);
    zone = resolve(&rig, "{'ring':[1,2,8,14,13,12,6,0]}");
    assert_shape(zone, SHAPE_RING, 2 * radius + 1, 2 * radius + 1, 8);
    assert_point(zone, 0, 1, radius, 0);
    assert_point(zone, 2, 8, 2 * radius, radius);
    zone_release(zone);

    rig_set(&rig, "{'effect':'solid','zone':{'chip':'a'}}");
    assert_pixel(rig_compose(&rig, 0), 65535, 65535, 65535);
    assert_pixel(rig.frame[9], 0, 0, 0);
    rig_set(&rig, "{'zone':[8,9,10],'pixels':['red','lime','blue']}");
    rig_compose(&rig, 0);
    assert_pixel(rig.frame[10], 0, 0, 65535);
    rig_finish(&rig);
}

/* Shows a layer on a matrix of 18 x 8, between columns that have one LED each. */
static void show_between(struct scene_rig *rig, int left, int right, const char *layer)
{
    int width = left + 18 + right;
    rig_lay_out(rig, width, 8);
    for (int i = width; i < 8 * width; i++)
        rig->pixels[i].fitted = i % width >= left && i % width < left + 18;
    rig_create_scene(rig, NULL);
    rig_set(rig, "%s", layer);
    rig_compose(rig, 0);
    rig_finish(rig);
}

TEST(centred_effects_keep_to_the_matrix_beside_status_leds)
{
    static const char *const layers[] = {"{'effect':'clock'}", "{'effect':'heartbeat'}",
                                         "{'effect':'text','params':{'text':'OK'}}"};
    static const struct rgb16 dark[18 * 8];
    static struct scene_rig alone, flanked;
    for (size_t i = 0; i < ARRAY_SIZE(layers); i++) {
        show_between(&alone, 0, 0, layers[i]);
        show_between(&flanked, 2, 8, layers[i]);
        assert_memory_not_equal(alone.frame, dark, sizeof dark);
        for (size_t row = 0; row < 8; row++)
            assert_memory_equal(flanked.frame + 28 * row + 2, alone.frame + 18 * row, 18 * sizeof *dark);
    }
}

TEST(a_map_keeps_its_real_positions_and_a_ring_is_round)
{
    static struct scene_rig rig;
    for (int is_ring = 0; is_ring < 2; is_ring++) {
        rig_lay_out(&rig, 3, 1);
        rig.pixels[0] = (struct canvas_pixel){4, 1, true, true};
        rig.pixels[1] = (struct canvas_pixel){6.5F, 3, true, true};
        rig.pixels[2] = (struct canvas_pixel){2, 4, true, true};
        rig.part.is_ring = is_ring;
        rig_create_scene(&rig, NULL);
        struct zone *zone = resolve(&rig, "null");
        assert_true(zone->shape.mono);
        if (is_ring) {
            assert_int_equal(zone->shape.kind, SHAPE_RING);
        } else {
            assert_shape(zone, SHAPE_PLANE, 5.5, 4, 3);
            assert_point(zone, 1, 1, 4.5, 2);
        }
        zone_release(zone);
        rig_finish(&rig);
    }
}

RIG_TEST(the_named_zones_are_described)
{
    cJSON *list = zones_describe(rig->zones);
    cJSON *expected = test_json("[{'name':'wan','kind':'pixels','width':1,'height':1,'pixels':[1]},"
                                "{'name':'a','kind':'chip','width':6,'height':1,'pixels':[0,1,2,3,4,5]}]");
    assert_true(cJSON_Compare(list, expected, true));
    cJSON_Delete(list);
    cJSON_Delete(expected);
}

RIG_TEST(a_wrong_zone_is_named)
{
    static const char *const cases[][2] = {
        {"[]", "give an object"},
        {"{'':[0]}", "cannot name a zone"},
        {"{'z':{}}", "z: {} is not a zone"},
        {"{'z':'a'}", "z: \"a\" is not a zone"},
        {"{'z':{'pixels':[0],'x':0}}", "is not a zone"},
        {"{'z':{'pixel':[0]}}", "did you mean \"pixels\"?"},
        {"{'z':{'pixels':[]}}", "z.pixels: [] is not allowed"},
        {"{'z':{'ring':[0,1,0]}}", "z.ring[2]: pixel 0 is in the zone twice"},
        {"{'z':[-1]}", "z[0]: -1 is not allowed; give a whole number from 0 to 5"},
        {"{'z':{'x':4,'width':3}}", "a rectangle of 3 x 1 at 4, 0 does not fit the canvas of 6 x 1"},
        {"{'z':{'chip':'b'}}", "there is no chip \"b\"; give a"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct zones *zones;
        cJSON *json = test_json(cases[i][0]);
        assert_int_equal(zones_create(&zones, &rig->canvas, json, &rig->error), -EINVAL);
        assert_contains(rig->error.message, cases[i][1]);
        assert_non_null(rig->error.node);
        cJSON_Delete(json);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zones_have_their_own_coordinates),
        cmocka_unit_test(centred_effects_keep_to_the_matrix_beside_status_leds),
        cmocka_unit_test(a_map_keeps_its_real_positions_and_a_ring_is_round),
        rig_unit_test(the_named_zones_are_described),
        rig_unit_test(a_wrong_zone_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
