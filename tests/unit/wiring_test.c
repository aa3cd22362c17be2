#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "config/calibration.h"
#include "tests/support/board_rig.h"

static struct config *load(const char *text)
{
    struct config *config = NULL;
    struct error error;
    assert_ok(test_config(&config, text, &error), &error);
    return config;
}

/* Draws the canvas: for each pixel the number of its lowest dot over 3, or a full stop. Rows end with |. */
static void assert_canvas(const char *text, const char *expected)
{
    struct config *config = load(text);
    const struct wiring *wiring = &config->hardware.chips[0].wiring;
    char drawn[1024] = "";
    for (size_t pixel = 0; pixel < canvas_size(&config->canvas); pixel++) {
        size_t dot = 0;
        while (dot < MAX_DOTS && !(wiring->channels[dot] && wiring->pixels[dot] == pixel))
            dot++;
        assert_int_equal(dot < MAX_DOTS, config->canvas.pixels[pixel].fitted);
        text_append(drawn, sizeof drawn, dot < MAX_DOTS ? "%zx" : ".", dot / 3);
        if ((pixel + 1) % (size_t)config->canvas.width == 0)
            text_append(drawn, sizeof drawn, "|");
    }
    assert_string_equal(drawn, expected);
    config_destroy(config);
}

#define TWO_LINES(more) ONE_CHIP("LP5862", more)

TEST(a_grid_can_be_turned_mirrored_and_serpentine)
{
    assert_canvas(TWO_LINES(""), "012345|6789ab|");
    assert_canvas(TWO_LINES(",'serpentine':true"), "012345|ba9876|");
    assert_canvas(TWO_LINES(",'mirror_x':true"), "543210|ba9876|");
    assert_canvas(TWO_LINES(",'mirror_y':true"), "6789ab|012345|");
    assert_canvas(TWO_LINES(",'rotate':90"), "60|71|82|93|a4|b5|");
    assert_canvas(TWO_LINES(",'rotate':180"), "ba9876|543210|");
    assert_canvas(TWO_LINES(",'rotate':270"), "5b|4a|39|28|17|06|");
    assert_canvas(TWO_LINES(",'rotate':90,'mirror_y':true"), "06|17|28|39|4a|5b|");
    assert_canvas(TWO_LINES(",'lines':1,'x':1,'y':1"), ".......|.012345|");
}

TEST(a_ring_runs_clockwise_from_the_top)
{
    assert_canvas(TWO_LINES(",'ring':8"), "01234567|");
    assert_canvas(TWO_LINES(",'ring':{'count':8,'first':2,'direction':'counterclockwise'}"), "21076543|");
    struct config *config = load(TWO_LINES(",'ring':4,'origin':[10,0]"));
    const struct canvas_pixel *pixels = config->canvas.pixels;
    assert_near(pixels[0].x, 10 + M_SQRT1_2, 1e-5);
    assert_near(pixels[0].y, 0, 1e-5);
    assert_near(pixels[1].x, 10 + M_SQRT2, 1e-5);
    assert_near(pixels[2].y, M_SQRT2, 1e-5);
    config_destroy(config);
}

TEST(a_wled_ledmap_names_the_led_of_each_pixel)
{
    assert_canvas(TWO_LINES(",'map':{'n':'badge','width':3,'height':2,'map':[0,1,2,-1,4,3]}"), "012|.43|");
    assert_canvas(TWO_LINES(",'map':{'width':2,'map':[7,65536,7,11]}"), "..|7b|");
    assert_canvas(TWO_LINES(",'map':{'width':3,'height':2,'map':[5,1,0]}"), "510|34.|");
    assert_canvas(TWO_LINES(",'map':[2,1,0]"), "2103456789ab|");
    assert_canvas(TWO_LINES(",'map':{'width':2,'height':2,'map':[0,1,2,-1]},'rotate':90"), "20|.1|");
}

TEST(pixelblaze_coordinates_give_each_led_its_place)
{
    struct config *config = load(TWO_LINES(",'map':[[-100,5],[0,5,9],[0,105],]"));
    assert_int_equal(config->canvas.width, 3);
    const float expected[][2] = {{0, 0}, {1, 0}, {1, 1}};
    for (size_t i = 0; i < 3; i++) {
        assert_near(config->canvas.pixels[i].x, expected[i][0], 1e-6);
        assert_near(config->canvas.pixels[i].y, expected[i][1], 1e-6);
    }
    config_destroy(config);
    config = load(TWO_LINES(",'map':[[3,3],[3,3]]"));
    assert_near(config->canvas.pixels[1].x, 0, 0);
    config_destroy(config);
}

TEST(an_explicit_map_mixes_rgb_and_single_leds)
{
    assert_canvas(
        TWO_LINES(",'map':[{'x':2,'y':1,'line':1,'sinks':[0,1,2]},{'x':0,'y':0,'line':0,'sink':9}]"),
        "3..|..6|");
    struct board_rig *rig = board_rig_create(
        TWO_LINES(
            ",'map':[{'line':1,'sinks':[17,0,4]},null,{'line':0,'sink':2},{'line':0,'sink':3,'color':'blue'},"
            "{'line':0,'sinks':[5,6,null]}]"),
        NULL);
    board_rig_fill(rig, (struct rgb16){100, 200, 300});
    rig->frame[2] = (struct rgb16){7, 7, 7};
    board_rig_frame(rig);
    struct sim_report chip = board_rig_report(rig, 0);
    const uint16_t expected[36] = {
        [35] = 100, [18] = 200, [22] = 300, [2] = 7, [3] = 300, [5] = 100, [6] = 200};
    for (size_t dot = 0; dot < 36; dot++)
        assert_int_equal(chip.registers[0x200 + 2 * dot] | chip.registers[0x201 + 2 * dot] << 8,
                         expected[dot]);
    assert_bytes(chip.registers + 0x43, 0x6C, 0x00, 0x00, 0x11, 0x00, 0x02);
    board_rig_destroy(rig);
}

static int parse_sheet(const char *text, float *percents, struct error *error)
{
    char copy[1024];
    snprintf(copy, sizeof copy, "%s", text);
    for (size_t dot = 0; dot < MAX_DOTS; dot++)
        percents[dot] = 100;
    return calibration_parse(copy, 1, 2, percents, error);
}

#define SIXTEEN(s) \
    s "1" s "2" s "3" s "4" s "5" s "6" s "7" s "8" s "9" s "10" s "11" s "12" s "13" s "14" s "15" s "16" s

TEST(a_calibration_sheet_reads_the_same_however_it_was_saved)
{
    static const char *const sheets[] = {
        "90.5" SIXTEEN(",") "80",
        "90,5" SIXTEEN(";") "80;;\r\n;;;\r\n",
        "sep=|\n90.5 %" SIXTEEN("|") "80%\n",
        "Board rev. 2\n\n\"90,5\"" SIXTEEN(" , ") "\"80\"\r",
        "\t0" SIXTEEN("\t") "17\nL0\t90.5" SIXTEEN("\t") "80\n",
        "line,a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r\n0,90.5" SIXTEEN(",") "80\n",
        "CS17" SIXTEEN(",CS") "0,note,line\n80" SIXTEEN(",") "90.5,checked,0",
        "# measured\nSink;Note;Line;Percent\n17;\"a;\"\"b\"\"\nc\";0;80\n0;;0;90,5\n3;;0;3\n",
    };
    for (size_t i = 0; i < ARRAY_SIZE(sheets); i++) {
        float percents[MAX_DOTS];
        struct error error;
        assert_ok(parse_sheet(sheets[i], percents, &error), &error);
        assert_near(percents[0], 90.5, 0);
        assert_near(percents[3], 3, 0);
        assert_near(percents[17], 80, 0);
        assert_near(percents[18], 100, 0);
    }
}

TEST(a_row_label_is_not_taken_for_a_value_when_the_last_cell_is_empty)
{
    float percents[MAX_DOTS];
    struct error error;
    assert_ok(parse_sheet("0,50" SIXTEEN(",") "\n1,60" SIXTEEN(",") "70", percents, &error), &error);
    assert_true(percents[0] == 50 && percents[17] == 100 && percents[18] == 60 && percents[35] == 70);
}

TEST(a_wrong_calibration_sheet_is_refused_with_its_place)
{
    static const char *const cases[][2] = {
        {"", "0 rows"},
        {"90,80,70\n", "line 1 has 3 columns"},
        {"\n255" SIXTEEN(",") "80",
         "line 2, column 1: \"255\" is not allowed; give a percentage from 0 to 100"},
        {"90" SIXTEEN(",") "#N/A", "column 18: \"#N/A\""},
        {"9" SIXTEEN(",") "8\n9" SIXTEEN(",") "8\n9" SIXTEEN(",") "8", "line 3 is one row too many"},
        {"line" SIXTEEN(",CS") "0\n0" SIXTEEN(",") "9", "line 1: the heading must name each of the sinks"},
        {"line,CS0" SIXTEEN(",CS") "17\n1,9" SIXTEEN(",") "9\n0,9" SIXTEEN(",") "9",
         "line 0 is out of order"},
        {"line,sink,percent\n2,0,50", "give a line from 0 to 1"},
        {"line,sink,percent\n1,0,50\n1,0,60", "line 1, sink 0 is given twice"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        float percents[MAX_DOTS];
        struct error error;
        assert_int_equal(parse_sheet(cases[i][0], percents, &error), -EINVAL);
        assert_contains(error.message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_grid_can_be_turned_mirrored_and_serpentine),
        cmocka_unit_test(a_ring_runs_clockwise_from_the_top),
        cmocka_unit_test(a_wled_ledmap_names_the_led_of_each_pixel),
        cmocka_unit_test(pixelblaze_coordinates_give_each_led_its_place),
        cmocka_unit_test(an_explicit_map_mixes_rgb_and_single_leds),
        cmocka_unit_test(a_calibration_sheet_reads_the_same_however_it_was_saved),
        cmocka_unit_test(a_row_label_is_not_taken_for_a_value_when_the_last_cell_is_empty),
        cmocka_unit_test(a_wrong_calibration_sheet_is_refused_with_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
