#include "base/clock.h"
#include "tests/support/check.h"

/* This file stands in for the C library's clocks: the wall clock is ahead of the steady one by a known
 * amount. */
#define WALL_AHEAD_NS (1700000000 * NS_PER_S)
#define PREEMPTION_NS (3 * NS_PER_MS)

static int64_t steady_ns = NS_PER_S;
/* So many of the next readings of the wall clock come after a preemption. */
static int preemptions;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t id, struct timespec *now)
{
    if (id == CLOCK_REALTIME && preemptions > 0) {
        preemptions--;
        steady_ns += PREEMPTION_NS;
    }
    *now = clock_timespec(id == CLOCK_REALTIME ? steady_ns + WALL_AHEAD_NS : steady_ns);
    return 0;
}

TEST(a_preemption_between_the_readings_does_not_shift_the_realtime_clock)
{
    for (int count = 0; count <= 2; count++) {
        preemptions = count;
        struct instant now = clock_now(CLOCK_KIND_REALTIME);
        assert_int_equal(now.clock_ns - now.steady_ns, WALL_AHEAD_NS);
    }
}

TEST(a_machine_that_stalls_at_every_reading_still_gets_the_time)
{
    preemptions = 1000;
    struct instant now = clock_now(CLOCK_KIND_REALTIME);
    assert_int_equal(now.clock_ns, steady_ns + WALL_AHEAD_NS);
    assert_true(preemptions > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_preemption_between_the_readings_does_not_shift_the_realtime_clock),
        cmocka_unit_test(a_machine_that_stalls_at_every_reading_still_gets_the_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
