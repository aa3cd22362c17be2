#include "effects/support/image.h"
#include "effects/support/define.h"

enum fit { FIT_CONTAIN, FIT_COVER, FIT_STRETCH };

struct settings {
    struct image_param image;
    enum fit fit;
    bool loop;
    float speed;
};

static const struct param table[] = {
    {SETTING(image, PARAM_IMAGE), .help = "The name that it was uploaded under"},
    {SETTING(fit, PARAM_CHOICE), PARAM_CHOICES("contain", "cover", "stretch"), .fallback = "contain",
     .help = "Show all of it, fill the shape and crop it, or fill the shape and distort it"},
    {SETTING(loop, PARAM_BOOL), .fallback = "true",
     .help = "Repeat an animation; otherwise its last frame stays"},
    {SETTING_SPEED(1)},
    {0},
};

/* Where the image lies on the shape along one axis, in pixels. */
struct extent {
    float start, size;
};

static struct extent centred(float size, float room)
{
    /* Starting on a whole pixel keeps pixel art sharp. The factor makes up for rounding in `size`. */
    return (struct extent){truncf((room - size) / 2 * 1.0001F), size};
}

static void render(const struct effect_frame *frame, struct rgba *pixels)
{
    const struct settings *settings = frame->params;
    const struct shape *shape = frame->shape;
    const struct image *image = settings->image.image;
    if (!image) {
        fill(shape, pixels, (struct rgba){0});
        return;
    }
    struct image_info info = image_info(image);
    uint32_t shown = image_frame_at(image, frame->time_s, settings->loop);
    struct extent across = {0, shape->width};
    struct extent down = {0, shape->height};
    if (settings->fit != FIT_STRETCH && !shape_is_strip(shape)) {
        float wide = shape->width / (float)info.width;
        float high = shape->height / (float)info.height;
        float scale = settings->fit == FIT_CONTAIN ? lesser(wide, high) : greater(wide, high);
        across = centred((float)info.width * scale, shape->width);
        down = centred((float)info.height * scale, shape->height);
    }
    /* An image one pixel high is wound round a ring. */
    bool wound = shape->kind == SHAPE_RING && info.height == 1;
    if (wound) {
        across.size = (float)shape->length;
        down.size = 1;
    }
    for (size_t i = 0; i < shape->count; i++) {
        struct shape_point point = shape->points[i];
        float x = (wound ? (float)point.index : point.x) - across.start;
        float y = (wound ? 0 : point.y) - down.start;
        struct image_area area = {x / across.size, y / down.size, (x + 1) / across.size, (y + 1) / down.size};
        pixels[i] = image_sample(image, shown, area);
    }
}

static bool is_still(const void *params)
{
    const struct image *image = ((const struct settings *)params)->image.image;
    return !image || image_info(image).frames == 1;
}

static double end_s(const void *params)
{
    const struct settings *settings = params;
    const struct image *image = settings->image.image;
    return image && !settings->loop ? image_info(image).duration_ms / 1000.0 : INFINITY;
}

const struct effect image_effect = {
    .name = "image",
    .description = "An uploaded PNG or animated GIF",
    .group = "content",
    EFFECT_PARTS,
    .is_still = is_still,
    .end_s = end_s,
};
