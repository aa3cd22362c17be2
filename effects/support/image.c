#include "effects/support/image.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "effects/support/image_store.h"
#include "effects/support/maths.h"

static bool starts_with(const void *data, size_t size, const char *mark)
{
    return size >= strlen(mark) && memcmp(data, mark, strlen(mark)) == 0;
}

static int read_any(struct image_store *store, const void *data, size_t size, struct error *error)
{
    if (size > LIMIT_IMAGE_BYTES)
        return error_set(error, -EFBIG, "the file has %zu bytes; at most %d are allowed", size,
                         LIMIT_IMAGE_BYTES);
    if (starts_with(data, size, "\x89PNG"))
        return image_read_png(store, data, size, error);
    if (starts_with(data, size, "GIF8"))
        return image_read_gif(store, data, size, error);
    if (starts_with(data, size, "\xff\xd8\xff"))
        return error_set(error, -EINVAL, "the file is a JPEG; save it as a PNG or a GIF");
    return error_set(error, -EINVAL, "the file is %snot a PNG or a GIF", size ? "" : "empty, ");
}

int image_decode(struct image **image, const void *data, size_t size, uint32_t canvas_width,
                 uint32_t canvas_height, struct error *error)
{
    struct image_store store = {.canvas_width = canvas_width, .canvas_height = canvas_height};
    int status = read_any(&store, data, size, error);
    image_store_finish(&store);
    if (status < 0)
        image_destroy(store.image);
    *image = status < 0 ? NULL : store.image;
    return status;
}

void image_destroy(struct image *image)
{
    if (!image)
        return;
    free(image->ends_ms);
    free(image->sums);
    free(image);
}

struct image_info image_info(const struct image *image)
{
    return image->info;
}

uint32_t image_frame_at(const struct image *image, double time_s, bool loop)
{
    if (image->info.duration_ms == 0)
        return 0;
    double time_ms = loop ? wrap(time_s * 1000, image->info.duration_ms) : time_s * 1000;
    uint32_t frame = 0;
    while (frame + 1 < image->info.frames && time_ms >= image->ends_ms[frame])
        frame++;
    return frame;
}

enum { SUBPIXELS = 256 };

/* The four lines of a summed-area table that give the sum between two edges, and the weight of each. */
struct span {
    uint32_t lines[4];
    int32_t weights[4];
    /* In subpixels, with what lies outside the image. */
    float length;
};

static struct span span_between(float from, float to, uint32_t pixels)
{
    const float far = 0x1p29F;
    int32_t limit = (int32_t)pixels * SUBPIXELS;
    int32_t start = round_down(CLAMP(from * (float)limit + 0.5F, -far, far));
    int32_t end = MAX(round_down(CLAMP(to * (float)limit + 0.5F, -far, far)), start + 1);
    struct span span = {.length = (float)(end - start)};
    for (int i = 0; i < 4; i += 2) {
        uint32_t edge = CLAMP(i ? end : start, 0, limit);
        int32_t sign = i ? 1 : -1;
        span.lines[i] = edge / SUBPIXELS;
        span.lines[i + 1] = MIN(edge / SUBPIXELS + 1, pixels);
        span.weights[i + 1] = sign * (int32_t)(edge % SUBPIXELS);
        span.weights[i] = sign * SUBPIXELS - span.weights[i + 1];
    }
    return span;
}

struct rgba image_sample(const struct image *image, uint32_t frame, struct image_area area)
{
    struct span across = span_between(area.left, area.right, image->kept_width);
    struct span down = span_between(area.top, area.bottom, image->kept_height);
    const struct image_sum *sums = image_frame_sums(image, frame);
    /* Whole numbers cancel exactly, so black beside white is still 0. */
    int64_t totals[4] = {0};
    for (int y = 0; y < 4; y++) {
        const struct image_sum *row = sums + down.lines[y] * (image->kept_width + 1);
        for (int x = 0; down.weights[y] && x < 4; x++) {
            int64_t weight = down.weights[y] * across.weights[x];
            const uint32_t *channels = row[across.lines[x]].channels;
            totals[0] += weight * channels[0];
            totals[1] += weight * channels[1];
            totals[2] += weight * channels[2];
            totals[3] += weight * channels[3];
        }
    }
    double scale = 1 / (65535.0 * across.length * down.length);
    return (struct rgba){(float)((double)totals[0] * scale), (float)((double)totals[1] * scale),
                         (float)((double)totals[2] * scale), (float)((double)totals[3] * scale)};
}
