#include "effects/support/banner.h"
#include "effects/support/define.h"

#define COLUMNS_PER_S 6.0
#define DAY_S 86400.0

enum style { STYLE_AUTO, STYLE_DIGITS, STYLE_HANDS };
enum hours { HOURS_24, HOURS_12 };

struct settings {
    enum style style;
    enum hours hours;
    bool seconds;
    struct rgb color, minute_color, second_color;
};

static const struct param table[] = {
    {SETTING(style, PARAM_CHOICE), PARAM_CHOICES("auto", "digits", "hands"), .fallback = "auto",
     .help = "With auto, digits wherever they can be read"},
    {SETTING(hours, PARAM_CHOICE), PARAM_CHOICES("24", "12"), .fallback = "24",
     .help = "How digits count the hours"},
    {SETTING(seconds, PARAM_BOOL), .fallback = "true",
     .help = "Show a second hand, or a dot that runs below the digits"},
    {SETTING(color, PARAM_COLOR), .fallback = "#ffd090", .help = "Of the digits and the hour hand"},
    {SETTING(minute_color, PARAM_COLOR), .fallback = "#00a0ff", .help = "Of the minute hand"},
    {SETTING(second_color, PARAM_COLOR), .fallback = "#ff2020", .help = "Of the seconds"},
    {0},
};

static void draw_digits(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    int minutes = (int)wrap(frame->time_of_day_s, DAY_S) / 60;
    int hour = settings->hours == HOURS_12 ? (minutes / 60 + 11) % 12 + 1 : minutes / 60;
    char text[] = {'0' + hour / 10, '0' + hour % 10, ':', '0' + minutes % 60 / 10, '0' + minutes % 10, 0};
    struct banner banner = {.text = text + (settings->hours == HOURS_12 && hour < 10),
                            .color = settings->color,
                            .travel = frame->time_s * COLUMNS_PER_S};
    struct banner small = banner;
    small.font = BANNER_FONT_SMALL;
    bool only_small_fits =
        banner_has_room(shape) && !banner_fits(&banner, shape) && banner_fits(&small, shape);
    banner_draw(only_small_fits ? &small : &banner, shape, pixels);
    if (!settings->seconds || !banner_has_room(shape) || shape->height < 6)
        return;
    float left = (float)shape->sparse_left, width = shape->width - left - (float)shape->sparse_right;
    float dot = phase(frame->time_of_day_s / 60) * width;
    for (size_t i = 0; i < shape->count; i++) {
        float x = shape->points[i].x - left;
        if (shape->points[i].y > shape->height - 1.5F && x >= 0 && x < width) {
            float lightness = 1 - fabsf(loop_offset(x - dot, width));
            pixels[i] = over(glowing(settings->second_color, lightness), pixels[i]);
        }
    }
}

/* `length` is a share of the dial's radius. */
static void draw_hand(const struct shape *shape, struct rgba *pixels, struct rgb color, float turns,
                      float length)
{
    struct track track = track_along(shape, DIRECTION_RIGHT);
    bool strip = shape_is_strip(shape);
    float reach = length * (lesser(shape->width, shape->height) - 1) / 2;
    float right = sine(turns);
    float down = -cosine(turns);
    for (size_t i = 0; i < shape->count; i++) {
        struct offset at = from_centre(shape, shape->points[i]);
        float along = lesser(greater(at.x * right + at.y * down, 0), reach);
        float distance = magnitude(at.x - along * right, at.y - along * down);
        if (strip)
            distance = fabsf(
                loop_offset(track_at(&track, shape->points[i]) - 0.5F - turns * track.length, track.length));
        pixels[i] = over(glowing(color, 1 - distance * distance), pixels[i]);
    }
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    if (settings->style == STYLE_DIGITS || (settings->style == STYLE_AUTO && banner_has_room(shape))) {
        draw_digits(frame, pixels);
        return;
    }
    fill(shape, pixels, (struct rgba){0});
    if (settings->seconds)
        draw_hand(shape, pixels, settings->second_color, phase(frame->time_of_day_s / 60), 1);
    draw_hand(shape, pixels, settings->minute_color, phase(frame->time_of_day_s / 3600), 0.95F);
    draw_hand(shape, pixels, settings->color, phase(frame->time_of_day_s / (DAY_S / 2)), 0.55F);
}

const struct effect clock_effect = {
    .name = "clock",
    .description = "The local time: digits on a matrix, hands on a ring or a bar",
    .group = "content",
    EFFECT_PARTS,
};
