#include "output/pacer.h"

#include "tests/support/check.h"

struct run {
    struct pacer pacer;
    struct instant now;
    struct frame_request request;
    int64_t missed;
};

static struct run start(double fps, int64_t clock_ns)
{
    struct run run = {.now = {5 * NS_PER_S, clock_ns, 0}, .request = {TIME_NEVER, true, 300 * NS_PER_US}};
    pacer_set_rate(&run.pacer, fps);
    return run;
}

/* Shows one frame, some time after its slot. Returns the slot on the daemon's clock. */
static int64_t step(struct run *run, int64_t late_ns)
{
    struct frame_plan plan = pacer_plan(&run->pacer, run->now, &run->request);
    assert_int_equal(plan.slot_ns - plan.compose_ns, run->request.lead_ns);
    run->now = instant_after(run->now, plan.slot_ns + late_ns - run->now.steady_ns);
    run->missed += pacer_pulsed(&run->pacer, &plan, run->now.steady_ns, run->now);
    return run->now.clock_ns - late_ns;
}

TEST(no_rate_drifts_however_late_the_pulses)
{
    static const double rates[] = {1, 7, 29.97, 120, 144, 997, 1000};
    const int64_t years_ns[] = {0, 999 * NS_PER_S, INT64_C(1800000000) * NS_PER_S};
    uint64_t seed = 1;
    for (size_t i = 0; i < ARRAY_SIZE(rates) * ARRAY_SIZE(years_ns); i++) {
        double fps = rates[i % ARRAY_SIZE(rates)];
        struct run run = start(fps, years_ns[i / ARRAY_SIZE(rates)]);
        int64_t first_ns = step(&run, 0);
        for (int frame = 1; frame <= 20000; frame++)
            assert_near((double)(step(&run, test_random(&seed, 400000)) - first_ns), frame * 1e9 / fps, 1.01);
        assert_int_equal(run.missed, 0);
    }
}

TEST(a_stall_costs_its_slots_and_brings_no_burst)
{
    struct run run = start(100, 0);
    assert_int_equal(step(&run, 0), 10 * NS_PER_MS);
    assert_int_equal(step(&run, 38 * NS_PER_MS), 20 * NS_PER_MS);
    assert_int_equal(step(&run, 0), 70 * NS_PER_MS);
    assert_int_equal(run.missed, 4);
}

TEST(gateways_with_one_clock_share_their_slots)
{
    struct run a = start(120, 1000 * NS_PER_S + 1), b = start(120, 1000 * NS_PER_S + 2 * NS_PER_MS);
    b.now.steady_ns = 77777777777;
    assert_int_equal(step(&a, 0), step(&b, 0));
}

TEST(a_clock_step_either_way_never_stops_the_frames)
{
    struct run run = start(120, 5000 * NS_PER_S);
    uint64_t seed = 2;
    step(&run, 0);
    for (int round = 0; round < 1000; round++) {
        int64_t before_ns = run.now.steady_ns;
        run.now.clock_ns = test_random(&seed, 2000000000) * NS_PER_S + test_random(&seed, NS_PER_S);
        step(&run, 0);
        assert_in_range(run.now.steady_ns - before_ns, NS_PER_S / 240 - 1, NS_PER_S / 80 + 1);
    }
}

TEST(the_clock_stops_for_a_dark_still_picture_and_starts_without_a_miss)
{
    struct run run = start(100, 0);
    step(&run, 0);
    run.request.keep_pulsing = false;
    assert_int_equal(pacer_plan(&run.pacer, run.now, &run.request).compose_ns, TIME_NEVER);
    run.request.change_ns = run.now.steady_ns + 3001 * NS_PER_MS;
    assert_int_equal(step(&run, 0), 3020 * NS_PER_MS);
    assert_int_equal(run.missed, 0);
}

TEST(adaptive_pacing_shows_a_frame_at_once_but_no_sooner_than_fps_allows)
{
    struct run run = start(100, 0);
    run.pacer.pacing = PACING_ADAPTIVE;
    run.request.change_ns = 0;
    assert_int_equal(step(&run, 0), 0);
    run.now = instant_after(run.now, 3 * NS_PER_MS);
    assert_int_equal(step(&run, 0), 10 * NS_PER_MS);
    run.now = instant_after(run.now, 13 * NS_PER_MS);
    assert_int_equal(step(&run, 0), 23 * NS_PER_MS);
    /* While something is lit, pulses go on without new frames. */
    run.request.change_ns = TIME_NEVER;
    assert_int_equal(step(&run, 0), 23 * NS_PER_MS + NS_PER_S / 24);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_rate_drifts_however_late_the_pulses),
        cmocka_unit_test(a_stall_costs_its_slots_and_brings_no_burst),
        cmocka_unit_test(gateways_with_one_clock_share_their_slots),
        cmocka_unit_test(a_clock_step_either_way_never_stops_the_frames),
        cmocka_unit_test(the_clock_stops_for_a_dark_still_picture_and_starts_without_a_miss),
        cmocka_unit_test(adaptive_pacing_shows_a_frame_at_once_but_no_sooner_than_fps_allows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
