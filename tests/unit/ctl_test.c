/* The parts of lp586xctl that need no daemon. */
#include <stdlib.h>
#include <string.h>

#include "ctl/drawing.h"
#include "ctl/print.h"
#include "ctl/shell.h"
#include "ctl/target.h"
#include "ctl/values.h"
#include "tests/support/check.h"

TEST(durations_need_a_unit)
{
    static const struct {
        const char *text;
        int64_t duration_ms;
    } good[] = {{"0", 0},         {"0s", 0},          {"500ms", 500},    {"1.5m", 90000},
                {"2min", 120000}, {"1h30m", 5400000}, {"2d", 172800000}, {"0.1ms", 1}};
    static const char *const bad[] = {"",     "30",   "s",    "-1s",  "1 s",   "1sec",
                                      "1h30", "infs", "0x1s", "1e3s", "99999d"};
    struct error error;
    int64_t duration_ms;
    for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
        assert_ok(value_duration(good[i].text, &duration_ms, &error), &error);
        assert_int_equal(duration_ms, good[i].duration_ms);
    }
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
        assert_int_equal(value_duration(bad[i], &duration_ms, &error), -EINVAL);
    assert_string_equal(cell_duration(2500).text, "2.5s");
    assert_string_equal(cell_duration(3599900).text, "1h");
    assert_string_equal(cell_duration(93784000).text, "1d2h");
}

TEST(a_level_is_a_share_or_a_percentage)
{
    static const char *const bad[] = {"", "%", "50", "101%", "+10%", "-0", "nan", "0,5"};
    struct error error;
    double share;
    assert_ok(value_share("12.5%", &share, &error), &error);
    assert_near(share, 0.125, 0);
    assert_ok(value_share("1e-7", &share, &error), &error);
    assert_near(share, 1e-7, 1e-20);
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
        assert_int_equal(value_share(bad[i], &share, &error), -EINVAL);
}

TEST(addresses_come_in_the_forms_that_people_paste)
{
    static const struct {
        const char *text, *name, *prefix;
        bool tls;
    } good[] = {{"gateway", "gateway:5860", "", false},
                {":81", "127.0.0.1:81", "", false},
                {"[::1]:81", "[::1]:81", "", false},
                {"http://10.0.0.2:5860/#layers", "10.0.0.2:5860", "", false},
                {"HTTPS://gateway/", "gateway:5860", "", true},
                {"https://example.org/leds/", "example.org:443", "/leds", true},
                {"unix:///run/a", "/run/a", "", false},
                {"./a b", "./a b", "", false}};
    static const char *const bad[] = {
        "", "unix:", "ftp://a", "a:port", "a:70000", "http://me:secret@a", "a/b\r\nc"};
    struct error error;
    for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
        struct target target = {0};
        assert_ok(target_parse_address(&target, good[i].text, &error), &error);
        assert_string_equal(target.name, good[i].name);
        assert_string_equal(target.prefix, good[i].prefix);
        assert_int_equal(target.tls, good[i].tls);
    }
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
        assert_int_equal(target_parse_address(&(struct target){0}, bad[i], &error), -EINVAL);
}

TEST(a_line_splits_as_in_bash)
{
    struct shell_line line;
    setenv("HOME", "/home/me", 1);
    assert_true(shell_split(&line, "a  'b c'\\ d \"e\\\"\\f\" ~/g key=va"));
    assert_int_equal(line.count, 5);
    assert_string_equal(line.words[1], "b c d");
    assert_string_equal(line.words[2], "e\"\\f");
    assert_string_equal(line.words[3], "/home/me/g");
    assert_int_equal(line.kept, strlen("key="));
    assert_true(shell_split(&line, "a "));
    assert_int_equal(line.count, 2);
    assert_string_equal(line.words[1], "");

    char endless[sizeof line.text + 1] = "";
    memset(endless, 'x', sizeof line.text);
    assert_false(shell_split(&line, endless));
}

static cJSON *make_grid(int width, int height)
{
    cJSON *info = cJSON_CreateObject(), *leds = cJSON_AddArrayToObject(info, "pixels");
    json_add_int(info, "width", width);
    json_add_int(info, "height", height);
    for (int i = 0; i < width * height; i++) {
        cJSON *led = json_add(leds, NULL, cJSON_CreateObject());
        json_add_int(led, "index", i);
        json_add_int(led, "x", i % width);
        json_add_int(led, "y", i / width);
    }
    return info;
}

TEST(a_drawing_fits_the_terminal_and_shows_every_led_that_has_room)
{
    enum { LONGEST_SIDE = 40 };
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        int width = 1 + (int)test_random(&seed, LONGEST_SIDE),
            height = 1 + (int)test_random(&seed, LONGEST_SIDE);
        int columns = 1 + (int)test_random(&seed, 150), rows = 1 + (int)test_random(&seed, 50);
        cJSON *info = make_grid(width, height);
        struct drawing drawing;
        struct error error;
        assert_ok(drawing_init(&drawing, info, columns, rows, &error), &error);
        assert_in_range(drawing.width, 1, columns);
        assert_in_range(drawing.height, 2, 2 * rows);
        int dots[LONGEST_SIDE * LONGEST_SIDE] = {0};
        for (int i = 0; i < drawing.width * drawing.height; i++) {
            if (drawing.pixels[i] != DRAWING_BOARD)
                dots[drawing.pixels[i]]++;
        }
        for (int i = 0; width <= columns && height <= 2 * rows && i < width * height; i++)
            assert_in_range(dots[i], MAX(dots[0], 1), dots[0]);
        drawing_finish(&drawing);
        cJSON_Delete(info);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(durations_need_a_unit),
        cmocka_unit_test(a_level_is_a_share_or_a_percentage),
        cmocka_unit_test(addresses_come_in_the_forms_that_people_paste),
        cmocka_unit_test(a_line_splits_as_in_bash),
        cmocka_unit_test(a_drawing_fits_the_terminal_and_shows_every_led_that_has_room),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
