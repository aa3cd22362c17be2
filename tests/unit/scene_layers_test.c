#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "tests/support/scene_rig.h"

#define SOLID(color) "'effect':'solid','params':{'color':'" color "'}"

/* The layers' names, lowest first. */
static void assert_order(struct scene_rig *rig, const char *expected)
{
    char names[256] = "";
    cJSON *list = layers_describe(rig->scene);
    for (const cJSON *layer = list->child; layer; layer = layer->next)
        text_append(names, sizeof names, "%s%s", names[0] ? " " : "",
                    json_member(layer, "name")->valuestring);
    cJSON_Delete(list);
    assert_string_equal(names, expected);
}

static void assert_member(struct scene_rig *rig, const char *key, const char *expected)
{
    cJSON *list = layers_describe(rig->scene);
    assert_string_equal(json_brief(json_member(list->child, key)).text, expected);
    cJSON_Delete(list);
}

RIG_TEST(an_empty_scene_is_black_and_rests)
{
    assert_pixel(rig_compose(rig, 0), 0, 0, 0);
    assert_int_equal(rig->next_ns, TIME_NEVER);
    rig_set(rig, "{'effect':'rainbow'}");
    assert_int_equal(rig->wakes, 1);
    rig_compose(rig, 0);
    assert_int_equal(rig->next_ns, rig->now.steady_ns);
    scene_set_output(rig->scene, (struct scene_output){false, 1}, 0);
    assert_pixel(rig_compose(rig, 0), 0, 0, 0);
    assert_int_equal(rig->next_ns, TIME_NEVER);
}

RIG_TEST(blend_modes_follow_their_formulas)
{
    /* Below is 0.2, 0.6, 1 and above 0.4, 0.8, 0: 51, 153, 255 and 102, 204, 0 in linear bytes. */
    static const struct {
        const char *blend;
        double r, g, b;
    } cases[] = {
        {"normal", 0.4, 0.8, 0},   {"add", 0.6, 1.4, 1}, {"multiply", 0.08, 0.48, 0},
        {"screen", 0.52, 0.92, 1}, {"max", 0.4, 0.8, 1},
    };
    rig_set(rig, "{'zone':[0],'data':'M5n/','transfer':'linear'}");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        for (int quarters = 1; quarters <= 4; quarters++) {
            double opacity = quarters / 4.0;
            rig_set(rig,
                    "{'name':'top','zone':[0],'data':'ZswA','transfer':'linear','blend':'%s','opacity':%g}",
                    cases[i].blend, opacity);
            struct rgb16 pixel = rig_compose(rig, 0);
            assert_near(pixel.r, 65535 * (0.2 + (cases[i].r - 0.2) * opacity), 0.51);
            assert_near(pixel.g, 65535 * MIN(0.6 + (cases[i].g - 0.6) * opacity, 1), 0.51);
            assert_near(pixel.b, 65535 * (1 + (cases[i].b - 1) * opacity), 0.51);
        }
    }
}

RIG_TEST(priority_orders_layers_and_then_age)
{
    rig_set(rig, "{'name':'a'," SOLID("red") ",'priority':5}");
    rig_set(rig, "{'name':'b'," SOLID("lime") "}");
    rig_set(rig, "{'name':'c'," SOLID("blue") "}");
    rig_set(rig, "{'name':'b','opacity':1,'priority':0}");
    assert_order(rig, "b c a");
    assert_pixel(rig_compose(rig, 0), 65535, 0, 0);
    rig_set(rig, "{'name':'a','priority':null}");
    assert_order(rig, "a b c");
    assert_int_equal(layers_move(rig->scene, "a", "b", true, 0, &rig->error), 0);
    assert_order(rig, "b a c");
    assert_int_equal(layers_move(rig->scene, "c", "b", false, 0, &rig->error), 0);
    rig_set(rig, "{'name':'d'," SOLID("blue") ",'opacity':0}");
    assert_order(rig, "c b a d");
    assert_pixel(rig_compose(rig, 0), 65535, 0, 0);
    assert_int_equal(layers_move(rig->scene, "c", "e", false, 0, &rig->error), -ENOENT);
    assert_contains(rig->error.message, "below: there is no layer \"e\"; give c, b, a or d");
}

RIG_TEST(what_is_left_out_stays_and_null_resets)
{
    rig_set(rig,
            "{'effect':'breathe','params':{'color':'red','speed':2},'zone':'wan','opacity':0.5,'seed':7}");
    rig_set(rig, "{'params':{'speed':3},'blend':'add'}");
    assert_member(rig, "zone", "\"wan\"");
    assert_member(rig, "opacity", "0.5");
    assert_member(rig, "seed", "7");
    cJSON *list = layers_describe(rig->scene);
    assert_string_equal(json_member(json_member(list->child, "params"), "color")->valuestring, "#ff0000");
    assert_near(json_member(json_member(list->child, "params"), "speed")->valuedouble, 3, 0);
    cJSON_Delete(list);

    rig_set(rig, "{'effect':'solid','zone':null,'opacity':null,'blend':null}");
    assert_pixel(rig_compose(rig, 0), 65535, 65535, 65535);
    rig_set(rig, "{'params':{'color':'red'}}");
    rig_set(rig, "{'params':null}");
    assert_pixel(rig_compose(rig, 0), 65535, 65535, 65535);
}

RIG_TEST(a_refusal_names_its_cause_and_changes_nothing)
{
    static const char *const cases[][2] = {
        {"{'effect':'rainbo','opacity':0}",
         "effect: there is no effect \"rainbo\"; did you mean \"rainbow\"?"},
        {"{'params':{'color':'bleu'},'ttl_ms':1}", "params.color: \"bleu\" is not a colour"},
        {"{'effect':'rainbow','params':{'speed':1e9}}", "params.speed: 1000000000 is not allowed"},
        {"{'zone':'lan','priority':3}", "zone: there is no zone \"lan\"; give wan or a"},
        {"{'zone':{'pixels':[6]}}", "zone.pixels[0]: 6 is not allowed; give a whole number from 0 to 5"},
        {"{'name':'new','opacity':0.5}", "\"effect\" is missing, and the layer \"new\" needs one"},
        {"{'pixels':['red']}", "pixels: 1 colours were given, but the zone has 6 pixels"},
        {"{'pixels':['red',7],'zone':[0,1]}", "pixels[1]: 7 is not a colour"},
        {"{'data':'AAAA'}", "data: the frame has 3 bytes, but 6 pixels of rgb8 take 18"},
        {"{'effect':'image','params':{'image':'logo'}}", "params.image: there is no image \"logo\""},
        {"{'start_us':1800000000000000}", "start_us: 1800000000000000 is more than a day ahead"},
    };
    rig_set(rig, "{" SOLID("red") "}");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_int_equal(rig_try(rig, cases[i][0]), -EINVAL);
        assert_contains(rig->error.message, cases[i][1]);
        assert_pixel(rig_compose(rig, 10), 65535, 0, 0);
        assert_order(rig, "main");
    }
}

RIG_TEST(a_ttl_starts_afresh_only_when_given)
{
    rig_set(rig, "{" SOLID("red") ",'ttl_ms':500}");
    rig_compose(rig, 300);
    assert_int_equal(rig->next_ns, rig->now.steady_ns + 200 * NS_PER_MS);
    rig_set(rig, "{'params':{'color':'blue'}}");
    assert_member(rig, "ttl_ms", "200");
    rig_set(rig, "{'ttl_ms':500}");
    assert_pixel(rig_compose(rig, 499), 0, 0, 65535);
    assert_pixel(rig_compose(rig, 1), 0, 0, 0);
    assert_order(rig, "");

    rig_set(rig, "{" SOLID("red") ",'ttl_ms':500}");
    rig_set(rig, "{'ttl_ms':null}");
    assert_pixel(rig_compose(rig, 1000), 65535, 0, 0);
}

RIG_TEST(presets_and_sessions_take_only_their_own_layers)
{
    rig_set(rig, "{'name':'plain','effect':'solid'}");
    rig_set(rig, "{'name':'pinned','effect':'solid','pinned':true}");
    rig_set(rig, "{'name':'timed','effect':'solid','ttl_ms':1000}");
    rig_set(rig, "{'name':'owned','effect':'solid','owned':true}");
    cJSON *preset = layers_save(rig->scene, true);
    cJSON *lasting = layers_save(rig->scene, false);
    assert_int_equal(cJSON_GetArraySize(preset), 1);
    assert_int_equal(cJSON_GetArraySize(lasting), 2);
    cJSON_Delete(preset);
    cJSON_Delete(lasting);

    rig_replace(rig, "[{'name':'new','effect':'solid'}]", 0);
    layers_end_session(rig->scene, 2);
    assert_order(rig, "pinned timed owned new");
    layers_end_session(rig->scene, 1);
    assert_order(rig, "pinned timed new");

    cJSON *broken = test_json("[{'effect':'solid'},{'name':'b','effect':'solid','zone':'lan'}]");
    assert_int_equal(layers_replace(rig->scene, broken, "test", 0, &rig->error), -EINVAL);
    assert_contains(rig->error.message, "layers[1].zone: there is no zone \"lan\"");
    assert_order(rig, "pinned timed new");
    cJSON_Delete(broken);
}

RIG_TEST(every_effect_comes_back_from_a_preset_as_it_was)
{
    for (const struct effect *const *effect = effect_list; *effect; effect++) {
        rig_set(rig, "{'effect':'%s','seed':99,'opacity':0.75}", (*effect)->name);
        cJSON *saved = layers_save(rig->scene, true);
        assert_ok(layers_replace(rig->scene, saved, "test", 0, &rig->error), &rig->error);
        cJSON *again = layers_save(rig->scene, true);
        assert_true(cJSON_Compare(saved, again, true));
        assert_member(rig, "seed", "99");
        cJSON_Delete(saved);
        cJSON_Delete(again);
    }
}

RIG_TEST(the_limit_counts_live_layers_only)
{
    for (int i = 0; i < 4 * LIMIT_LAYERS; i++) {
        rig_set(rig, "{'name':'old%d','effect':'solid'}", i);
        char name[16];
        snprintf(name, sizeof name, "old%d", i);
        assert_true(layers_clear(rig->scene, name, 60000));
    }
    for (int i = 0; i < LIMIT_LAYERS; i++)
        rig_set(rig, "{'name':'%d'," SOLID("red") "}", i);
    assert_int_equal(rig_try(rig, "{'effect':'solid'}"), -ENOSPC);
    assert_contains(rig->error.message, "192 layers");
    rig_set(rig, "{'name':'191','params':{'color':'blue'}}");
    assert_pixel(rig_compose(rig, 10), 0, 0, 65535);
}

RIG_TEST(a_reload_moves_layers_with_their_zones)
{
    static const char *const settings[] = {"{'wan':[0]}", "{}"};
    rig_set(rig, "{" SOLID("red") ",'zone':'wan'}");
    for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
        struct zones *old = rig->zones;
        cJSON *json = test_json(settings[i]);
        assert_ok(zones_create(&rig->zones, &rig->canvas, json, &rig->error), &rig->error);
        cJSON_Delete(json);
        scene_reconfigure(rig->scene, rig->zones, RIG_FPS);
        zones_destroy(old);
        assert_pixel(rig_compose(rig, 0), 65535, 0, 0);
        assert_pixel(rig->frame[1], 0, 0, 0);
    }
}

RIG_TEST(the_start_up_list_is_checked)
{
    cJSON *good = test_json(
        "[{'effect':'image','params':{'image':'later'}},{'name':'b','pixels':['red'],'zone':'wan'}]");
    cJSON *bad = test_json("[{'effect':'solid'},{'name':'b','effect':'solid','owned':true}]");
    assert_ok(scene_check_startup(&rig->canvas, rig->zones, good, &rig->error), &rig->error);
    assert_int_equal(scene_check_startup(&rig->canvas, rig->zones, bad, &rig->error), -EINVAL);
    assert_contains(rig->error.message, "[1]: owned: true needs a connection");
    cJSON_Delete(good);
    cJSON_Delete(bad);
}

RIG_TEST(a_pixel_is_explained)
{
    rig_set(rig, "{'name':'buried'," SOLID("lime") "}");
    rig_set(rig, "{'name':'base'," SOLID("blue") "}");
    rig_set(rig, "{'name':'elsewhere'," SOLID("white") ",'zone':[0]}");
    rig_set(rig, "{'name':'alert'," SOLID("red") ",'zone':'wan','opacity':0.5}");
    cJSON *result = cJSON_CreateObject();
    layers_explain(rig->scene, 1, result);
    const cJSON *layers = json_member(result, "layers");
    assert_int_equal(cJSON_GetArraySize(layers), 3);
    const cJSON *alert = layers->child;
    assert_string_equal(json_member(alert, "name")->valuestring, "alert");
    assert_string_equal(json_member(alert, "color")->valuestring, "#ff0000");
    assert_near(json_member(alert, "share")->valuedouble, 0.2126 / (0.2126 + 0.0722), 1e-4);
    assert_near(json_member(alert->next, "share")->valuedouble, 0.0722 / (0.2126 + 0.0722), 1e-4);
    assert_true(cJSON_IsFalse(json_member(alert->next, "hidden")));
    assert_true(cJSON_IsTrue(json_member(alert->next->next, "hidden")));
    /* Half the light is 0.735357 in sRGB. */
    assert_string_equal(json_member(result, "color")->valuestring, "#bc400000bc40");
    cJSON_Delete(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_unit_test(an_empty_scene_is_black_and_rests),
        rig_unit_test(blend_modes_follow_their_formulas),
        rig_unit_test(priority_orders_layers_and_then_age),
        rig_unit_test(what_is_left_out_stays_and_null_resets),
        rig_unit_test(a_refusal_names_its_cause_and_changes_nothing),
        rig_unit_test(a_ttl_starts_afresh_only_when_given),
        rig_unit_test(presets_and_sessions_take_only_their_own_layers),
        rig_unit_test(every_effect_comes_back_from_a_preset_as_it_was),
        rig_unit_test(the_limit_counts_live_layers_only),
        rig_unit_test(a_reload_moves_layers_with_their_zones),
        rig_unit_test(the_start_up_list_is_checked),
        rig_unit_test(a_pixel_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
