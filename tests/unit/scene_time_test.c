/* Effect time, and several gateways that draw one picture. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/scene_rig.h"

/* As layers.list tells it. */
static double effect_time_s(struct scene_rig *rig)
{
    cJSON *list = layers_describe(rig->scene);
    double start_us;
    assert_true(json_to_number(json_member(list->child, "start_us"), &start_us));
    double speed = json_member(json_member(list->child, "params"), "speed")->valuedouble;
    cJSON_Delete(list);
    return ((double)rig->now.clock_ns / 1e9 - start_us / 1e6) * speed;
}

RIG_TEST(a_change_of_speed_goes_on_from_the_same_picture)
{
    rig_set(rig, "{'effect':'rainbow','params':{'speed':1}}");
    struct rgb16 at_three = rig_compose(rig, 3000);
    struct rgb16 at_four = rig_compose(rig, 1000);
    assert_memory_not_equal(&at_three, &at_four, sizeof at_four);

    rig_set(rig, "{'start_us':null}");
    rig_compose(rig, 3000);
    rig_set(rig, "{'params':{'speed':0}}");
    assert_pixel(rig_compose(rig, 5000), at_three.r, at_three.g, at_three.b);
    rig_set(rig, "{'params':{'speed':4}}");
    assert_pixel(rig_compose(rig, 0), at_three.r, at_three.g, at_three.b);
    assert_pixel(rig_compose(rig, 250), at_four.r, at_four.g, at_four.b);
    assert_near(effect_time_s(rig), 4, 1e-5);
}

RIG_TEST(a_start_to_come_holds_back_the_change_and_its_ttl)
{
    rig_set(rig, "{'effect':'solid','params':{'color':'blue'}}");
    rig_set(rig, "{'params':{'color':'red'},'start_us':1005000000,'ttl_ms':100}");
    assert_pixel(rig_compose(rig, 0), 0, 0, 65535);
    assert_in_range(rig->next_ns, 1004990 * NS_PER_MS, 1005 * NS_PER_S);
    assert_pixel(rig_compose(rig, 4999), 0, 0, 65535);
    assert_pixel(rig_compose(rig, 1), 65535, 0, 0);
    assert_pixel(rig_compose(rig, 99), 65535, 0, 0);
    assert_pixel(rig_compose(rig, 1), 0, 0, 0);
}

RIG_TEST(a_held_effect_is_still_and_a_preset_keeps_its_picture)
{
    rig_set(rig, "{'effect':'walk','params':{'step_ms':100}}");
    rig_compose(rig, 250);
    assert_int_equal(rig->next_ns, rig->now.steady_ns);
    rig_set(rig, "{'params':{'speed':0}}");
    cJSON *saved = layers_save(rig->scene, true);
    rig_set(rig, "{'offset_ms':450}");
    rig_compose(rig, 1000);
    assert_pixel(rig->frame[4], 65535, 65535, 65535);
    assert_int_equal(rig->next_ns, TIME_NEVER);

    assert_int_equal(layers_replace(rig->scene, saved, "preset", 0, &rig->error), 0);
    cJSON_Delete(saved);
    assert_pixel(rig_compose(rig, 1000), 0, 0, 0);
    assert_pixel(rig->frame[2], 65535, 65535, 65535);
    rig_set(rig, "{'params':{'speed':1}}");
    rig_compose(rig, 100);
    assert_pixel(rig->frame[3], 65535, 65535, 65535);
}

RIG_TEST(an_animation_that_plays_once_comes_to_rest)
{
    rig_set(rig, "{'effect':'keyframes','params':{'repeat':'once','keyframes':["
                 "{'time_ms':0},{'time_ms':500,'brightness':0}]}}");
    rig_compose(rig, 490);
    assert_int_equal(rig->next_ns, rig->now.steady_ns);
    assert_pixel(rig_compose(rig, 20), 0, 0, 0);
    assert_int_equal(rig->next_ns, TIME_NEVER);
    rig_set(rig, "{'params':{'speed':-1}}");
    rig_compose(rig, 1);
    assert_int_equal(rig->next_ns, rig->now.steady_ns);
    assert_pixel(rig_compose(rig, 600), 65535, 65535, 65535);
}

RIG_TEST(many_changes_that_wait_neither_stop_the_picture_nor_lose_the_next)
{
    static const char *const colors[] = {"red", "lime", "white", "yellow", "blue"};
    rig_set(rig, "{'effect':'walk','params':{'step_ms':100}}");
    for (size_t i = 0; i < ARRAY_SIZE(colors); i++)
        rig_set(rig, "{'effect':'solid','params':{'color':'%s'},'start_us':%" PRId64 "}", colors[i],
                rig->now.clock_ns / NS_PER_US + (int64_t)(i + 1) * 1000000);
    rig_compose(rig, 350);
    assert_pixel(rig->frame[3], 65535, 65535, 65535);
    assert_pixel(rig_compose(rig, 650), 65535, 0, 0);
    assert_pixel(rig_compose(rig, 1000), 0, 65535, 0);
    assert_pixel(rig_compose(rig, 3000), 0, 0, 65535);
}

RIG_TEST(a_clock_step_stops_nothing)
{
    rig->now.clock_ns = rig->now.wall_ns;
    for (int sign = -1; sign <= 1; sign += 2) {
        rig_set(rig, "{'effect':'rainbow','start_us':%" PRId64 "}", rig->now.clock_ns / NS_PER_US);
        rig_set(rig, "{'name':'alert','effect':'solid','zone':'wan','fade_ms':100,'ttl_ms':300}");
        rig_compose(rig, 50);
        rig_step_clock(rig, sign * INT64_C(1700000000));
        struct rgb16 before = rig_compose(rig, 50);
        assert_pixel(rig->frame[1], 65535, 65535, 65535);
        struct rgb16 after = rig_compose(rig, 199);
        assert_memory_not_equal(&before, &after, sizeof after);
        assert_int_equal(layers_count(rig->scene), 2);
        rig_compose(rig, 1);
        assert_int_equal(layers_count(rig->scene), 1);
        assert_int_equal(rig->next_ns, rig->now.steady_ns);
    }
}

enum { THIRD = 6, ROWS = 5 };

/* Three gateways with a third each, then one with all. They booted at different times. */
static void start_gateways(struct scene_rig rigs[4])
{
    for (int i = 0; i < 4; i++) {
        rig_lay_out(&rigs[i], i < 3 ? THIRD : 3 * THIRD, ROWS);
        rigs[i].canvas.whole.width = 3 * THIRD;
        rigs[i].canvas.whole.x = i % 3 * THIRD;
        rigs[i].now.steady_ns += i * INT64_C(12345678901);
        rigs[i].now.clock_ns = rigs[i].now.wall_ns;
        rig_create_scene(
            &rigs[i], "{'band':{'x':3,'y':1,'width':12,'height':3},'loop':{'ring':[5,6,7,13,31,30,24,23]}}");
    }
}

/* The message takes a different time to reach each. */
static void broadcast(struct scene_rig rigs[4], const char *request)
{
    for (int i = 0; i < 4; i++) {
        rig_compose(&rigs[i], 1 + 2 * i);
        rig_set(&rigs[i], "%s", request);
        rig_compose(&rigs[i], 9 - 2 * i);
    }
}

/* Returns how many pixels were lit. */
static int compare_frames(struct scene_rig rigs[4], int frames, int gap_ms)
{
    int lit = 0;
    while (frames--) {
        for (int i = 0; i < 4; i++)
            rig_compose(&rigs[i], gap_ms);
        for (int pixel = 0; pixel < 3 * THIRD * ROWS; pixel++) {
            int x = pixel % (3 * THIRD);
            struct rgb16 whole = rigs[3].frame[pixel];
            assert_pixel(rigs[x / THIRD].frame[pixel / (3 * THIRD) * THIRD + x % THIRD], whole.r, whole.g,
                         whole.b);
            lit += whole.r || whole.g || whole.b;
        }
    }
    return lit;
}

TEST(three_gateways_draw_what_one_does)
{
    static const char *const zones[] = {"null", "'band'", "'loop'", "[17,0,40,9,89]"};
    static struct scene_rig rigs[4];
    start_gateways(rigs);
    for (const struct effect *const *effect = effect_list; *effect; effect++) {
        int lit = 0;
        for (size_t i = 0; i < ARRAY_SIZE(zones); i++) {
            char request[128];
            snprintf(request, sizeof request, "{'effect':'%s','zone':%s}", (*effect)->name, zones[i]);
            broadcast(rigs, request);
            lit += compare_frames(rigs, 6, 370);
        }
        if (!lit && strcmp((*effect)->name, "image") != 0)
            fail_msg("%s drew nothing", (*effect)->name);
    }

    char request[256];
    broadcast(rigs, "{'effect':'plasma','zone':null}");
    snprintf(request, sizeof request, "{'params':{'speed':3},'fade_ms':300,'start_us':%" PRId64 "}",
             rigs[0].now.clock_ns / NS_PER_US + 50000);
    broadcast(rigs, request);
    assert_true(compare_frames(rigs, 40, 10) > 0);

    broadcast(rigs, "{'name':'top','zone':[5,6,12],'pixels':['red',null,'blue']}");
    compare_frames(rigs, 1, 10);
    assert_pixel(rigs[2].frame[0], 0, 0, 65535);
    for (int i = 0; i < 4; i++)
        rig_finish(&rigs[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_unit_test(a_change_of_speed_goes_on_from_the_same_picture),
        rig_unit_test(a_start_to_come_holds_back_the_change_and_its_ttl),
        rig_unit_test(a_held_effect_is_still_and_a_preset_keeps_its_picture),
        rig_unit_test(an_animation_that_plays_once_comes_to_rest),
        rig_unit_test(many_changes_that_wait_neither_stop_the_picture_nor_lose_the_next),
        rig_unit_test(a_clock_step_stops_nothing),
        cmocka_unit_test(three_gateways_draw_what_one_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
