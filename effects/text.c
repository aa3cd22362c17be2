#include "effects/support/banner.h"
#include "effects/support/define.h"

#define COLUMNS_PER_S 10.0

struct settings {
    char text[BANNER_TEXT_SIZE];
    struct rgb color;
    enum banner_font font;
    enum banner_scroll scroll;
    float speed;
};

static const struct param table[] = {
    {SETTING(text, PARAM_TEXT), .fallback = "Hello, world", .help = "What to show"},
    {SETTING_COLOR("white")},
    {SETTING(font, PARAM_CHOICE), PARAM_CHOICES("auto", "small", "large", "morse"), .fallback = "auto",
     .help = "Small is 6 rows high and large is 8; auto takes the largest that fits"},
    {SETTING(scroll, PARAM_CHOICE), PARAM_CHOICES("auto", "always", "never"), .fallback = "auto",
     .help = "With auto, a text that fits stands in the middle"},
    {SETTING_SPEED(1)},
    {0},
};

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    struct banner banner = {settings->text, settings->color, settings->font, settings->scroll,
                            frame->time_s * COLUMNS_PER_S};
    banner_draw(&banner, shape, pixels);
}

static bool is_still(const void *params)
{
    const struct settings *settings = params;
    return settings->scroll == BANNER_SCROLL_NEVER || !settings->text[0];
}

const struct effect text_effect = {
    .name = "text",
    .description = "A line of text, which scrolls if it does not fit; Morse code where letters have no room",
    .group = "content",
    EFFECT_PARTS,
    .is_still = is_still,
};
