#include "effects/support/banner.h"

#include "base/macros.h"
#include "effects/support/paint.h"
#include "effects/support/track.h"
#include "effects/support/typeset.h"

enum {
    /* The least room between one pass of the text and the next: a Morse word space. */
    GAP_MIN = 7,
    /* The columns that show at the start, so that there is something to see at once. */
    FIRST_SIGHT = 4,
};

struct layout {
    const struct font *font;
    struct track track;
    /* Pixels for each of the font's dots. */
    int scale;
    /* In the font's dots. Scrolling text has all the room, and standing text the page. */
    int top, width, room, page_left, page_width;
    uint8_t columns[BANNER_TEXT_SIZE * TYPESET_COLUMNS_PER_BYTE];
};

bool banner_has_room(const struct shape *shape)
{
    return !shape_is_strip(shape) && shape->height >= (float)(font_small.rows - 1);
}

static void lay_out(struct layout *layout, const struct banner *banner, const struct shape *shape)
{
    int height = (int)shape->height;
    bool automatic = banner->font == BANNER_FONT_AUTO;
    bool large = banner->font == BANNER_FONT_LARGE || (automatic && height >= font_large.rows);
    bool morse = banner->font == BANNER_FONT_MORSE || (automatic && !banner_has_room(shape));
    const struct font *font = large ? &font_large : &font_small;
    layout->font = morse ? NULL : font;
    layout->track = track_along(shape, DIRECTION_RIGHT);
    layout->scale = morse ? 1 : MAX(MIN(height, (int)shape->width) / font->rows, 1);
    layout->top = MAX(height / layout->scale - font->rows + 1, 0) / 2;
    layout->room = (int)layout->track.length / layout->scale;
    layout->page_left = (shape->sparse_left + layout->scale - 1) / layout->scale;
    layout->page_width =
        ((int)layout->track.length - shape->sparse_right) / layout->scale - layout->page_left;
    layout->width = typeset(layout->font, banner->text, 0, -1, layout->columns);
}

bool banner_fits(const struct banner *banner, const struct shape *shape)
{
    struct layout layout;
    lay_out(&layout, banner, shape);
    return layout.width <= layout.page_width;
}

/* Which of the text's columns is at the left edge. */
static float first_column(const struct layout *layout, const struct banner *banner)
{
    int spare = layout->page_width - layout->width;
    if (banner->scroll == BANNER_SCROLL_NEVER || (banner->scroll == BANNER_SCROLL_AUTO && spare >= 0)) {
        int margin = layout->page_left + MAX(spare, 0) / 2;
        return (float)-margin;
    }
    int gap = MAX(layout->room + 1, GAP_MIN);
    int lead_in = MAX(layout->room - FIRST_SIGHT, 0);
    return (float)(wrap(banner->travel - lead_in + gap, layout->width + gap) - gap);
}

static float dot(const struct layout *layout, int column, int row)
{
    return column >= 0 && column < layout->width && layout->columns[column] >> row & 1 ? 1 : 0;
}

void banner_draw(const struct banner *banner, const struct shape *shape, struct rgba *pixels)
{
    struct layout layout;
    lay_out(&layout, banner, shape);
    float first = first_column(&layout, banner);
    int first_whole = round_down(first);
    float first_part = first - (float)first_whole;
    typeset(layout.font, banner->text, first_whole - 1, first_whole + layout.room + 3, layout.columns);
    float scale = (float)layout.scale;
    for (size_t i = 0; i < shape->count; i++) {
        int row = layout.font ? round_down((shape->points[i].y + 0.5F) / scale) - layout.top : 0;
        float left = first_part + (track_at(&layout.track, shape->points[i]) - 0.5F) / scale;
        float share = 0;
        if (row >= 0 && row < font_large.rows) {
            int column = round_down(left);
            /* Easing the hand-over keeps strokes crisp for longer, and their total light the same. */
            float next = smooth(smooth((left - (float)column - 1) * scale + 1));
            column += first_whole;
            share = mix(dot(&layout, column, row), dot(&layout, column + 1, row), next);
        }
        pixels[i] = covering(banner->color, share);
    }
}
