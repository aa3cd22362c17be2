#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/text.h"
#include "state/timetable.h"
#include "tests/support/check.h"

/* Central Europe: in 2026, 02:00 becomes 03:00 on 29 March, and 03:00 becomes 02:00 on 25 October. */
#define ZONE "CET-1CEST,M3.5.0,M10.5.0/3"

struct bench {
    struct timetable timetable;
    int64_t mark_s;
    struct timetable_action action;
};

static int64_t utc(int month, int day, int hour, int minute)
{
    return timegm(
        &(struct tm){.tm_year = 126, .tm_mon = month - 1, .tm_mday = day, .tm_hour = hour, .tm_min = minute});
}

static void set_entries(struct bench *bench, const char *entries)
{
    struct error error;
    cJSON *json = test_json(entries);
    bench->mark_s = TIMETABLE_NO_MARK;
    assert_ok(timetable_read(&bench->timetable, json, &error), &error);
    cJSON_Delete(json);
}

static bool look_at_clock(struct bench *bench, int64_t wall_s)
{
    int64_t local_s;
    return timetable_local_time(wall_s, &local_s) &&
           timetable_advance(&bench->timetable, &bench->mark_s, local_s, &bench->action);
}

/* Looks every minute, and asserts the days and times in UTC at which something was due. */
static void assert_due(struct bench *bench, int64_t from_s, int days, const char *expected)
{
    char seen[256] = "";
    look_at_clock(bench, from_s);
    for (int64_t wall_s = from_s; wall_s < from_s + days * 86400; wall_s += 60) {
        struct tm at;
        if (look_at_clock(bench, wall_s) && gmtime_r(&(time_t){(time_t)wall_s}, &at))
            text_append(seen, sizeof seen, "%d %02d:%02d, ", at.tm_mday, at.tm_hour, at.tm_min);
    }
    assert_string_equal(seen, expected);
}

TEST(an_entry_acts_once_a_day_across_daylight_saving)
{
    static struct bench bench;
    set_entries(&bench, "[{'time':'2:30','on':false}]");
    assert_due(&bench, utc(3, 28, 0, 0), 3, "28 01:30, 29 01:00, 30 00:30, ");
    assert_due(&bench, utc(10, 24, 0, 0), 3, "24 00:30, 25 00:30, 26 01:30, ");
    set_entries(&bench, "[{'time':'22:00','on':false}]");
    assert_due(&bench, utc(3, 28, 0, 0), 2, "28 21:00, 29 20:00, ");
}

TEST(days_are_those_of_local_time)
{
    static struct bench bench;
    /* 1 June 2026 is a Monday. */
    set_entries(&bench, "[{'time':'00:30','days':['Tuesday','sun'],'on':true}]");
    assert_due(&bench, utc(6, 1, 0, 0), 8, "1 22:30, 6 22:30, 8 22:30, ");
    size_t index = 9;
    assert_int_equal(timetable_next(&bench.timetable, utc(6, 2, 0, 30), &index), utc(6, 7, 0, 30));
    assert_int_equal(index, 0);
}

#define DAY_AND_NIGHT                                                                                     \
    "[{'time':'22:00','brightness':0.1,'fade_ms':600000},{'time':'07:00','brightness':1,'preset':'day'}," \
    "{'time':'12:00','days':['sat'],'playlist':'party','on':true}]"

TEST(nothing_acts_in_1970_and_the_week_is_made_up_when_the_clock_is_set)
{
    static struct bench bench;
    set_entries(&bench, DAY_AND_NIGHT);
    assert_due(&bench, 0, 2, "");
    assert_true(look_at_clock(&bench, utc(6, 3, 20, 4)));
    assert_near(bench.action.brightness, 0.1, 0);
    assert_int_equal(bench.action.output_fade_ms, 6 * 60000);
    assert_true(bench.action.sets_on && bench.action.on);
    assert_string_equal(bench.action.preset, "day");
    assert_string_equal(bench.action.playlist, "");
    assert_false(look_at_clock(&bench, utc(6, 3, 20, 5)));
}

TEST(a_step_makes_up_only_what_was_missed)
{
    static struct bench bench;
    set_entries(&bench, DAY_AND_NIGHT);
    look_at_clock(&bench, utc(6, 3, 12, 0));
    assert_true(look_at_clock(&bench, utc(6, 3, 23, 0)));
    assert_near(bench.action.brightness, 0.1, 0);
    assert_int_equal(bench.action.output_fade_ms, 0);
    assert_string_equal(bench.action.preset, "");

    /* A clock that was a year ahead must not silence the schedule for a year. */
    look_at_clock(&bench, utc(18, 3, 23, 0));
    assert_true(look_at_clock(&bench, utc(6, 4, 12, 0)));
    assert_near(bench.action.brightness, 1, 0);
    assert_due(&bench, utc(6, 4, 12, 0), 1, "4 20:00, 5 05:00, ");
}

TEST(a_wrong_entry_is_named)
{
    static const char *const cases[][2] = {
        {"{'on':true}", "entries[0]: \"time\" is missing"},
        {"{'time':'24:00','on':true}", "entries[0].time: \"24:00\" is not allowed"},
        {"{'time':'7','on':true}", "give HH:MM"},
        {"{'time':'7:5','on':true}", "give HH:MM"},
        {"{'time':'07:00:00:','on':true}", "give HH:MM"},
        {"{'time':'7:30 pm','on':true}", "give HH:MM"},
        {"{'time':'07:00'}", "the entry does nothing"},
        {"{'time':'07:00','preset':'a','playlist':'b'}", "not both"},
        {"{'time':'07:00','on':true,'days':[]}", "entries[0].days: [] is not allowed"},
        {"{'time':'07:00','on':true,'days':['mon','t']}", "entries[0].days: \"t\" is not allowed"},
    };
    static struct timetable timetable;
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        char text[128];
        struct error error;
        snprintf(text, sizeof text, "[%s]", cases[i][0]);
        cJSON *json = test_json(text);
        assert_int_equal(timetable_read(&timetable, json, &error), -EINVAL);
        assert_contains(error.message, cases[i][1]);
        cJSON_Delete(json);
    }
}

int main(void)
{
    setenv("TZ", ZONE, 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_entry_acts_once_a_day_across_daylight_saving),
        cmocka_unit_test(days_are_those_of_local_time),
        cmocka_unit_test(nothing_acts_in_1970_and_the_week_is_made_up_when_the_clock_is_set),
        cmocka_unit_test(a_step_makes_up_only_what_was_missed),
        cmocka_unit_test(a_wrong_entry_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
