#include "config/arrangement.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/params.h"

static bool overlap(const struct canvas_part *a, const struct canvas_part *b)
{
    return a->x < b->x + b->width && b->x < a->x + a->width && a->y < b->y + b->height &&
           b->y < a->y + a->height;
}

/* Chips that give no position stand side by side from the left. */
static int place_part(struct canvas *canvas, const struct placement *placement, const char *name, int *next_x,
                      const cJSON *json, struct error *error)
{
    const struct layout *layout = &placement->layout;
    struct canvas_part *part = &canvas->parts[canvas->part_count++];
    *part = (struct canvas_part){.x = placement->has_position ? placement->x : *next_x,
                                 .y = placement->y,
                                 .width = layout->width,
                                 .height = layout->height,
                                 .is_ring = layout->is_ring};
    memcpy(part->name, name, sizeof part->name);
    *next_x = part->y == 0 ? MAX(*next_x, part->x + part->width) : *next_x;
    for (const struct canvas_part *other = canvas->parts; other < part; other++) {
        if (overlap(part, other))
            return error_at(
                error, json,
                "\"%s\" (%dx%d at x %d, y %d) overlaps \"%s\" (%dx%d at x %d, y %d) on the canvas; "
                "give it another \"x\" or \"y\"",
                name, part->width, part->height, part->x, part->y, other->name, other->width, other->height,
                other->x, other->y);
    }
    canvas->width = MAX(canvas->width, part->x + part->width);
    canvas->height = MAX(canvas->height, part->y + part->height);
    if ((int64_t)canvas->width * canvas->height > LIMIT_CANVAS_PIXELS)
        return error_at(error, json, "\"%s\" makes the canvas %dx%d; the limit is %d pixels", name,
                        canvas->width, canvas->height, LIMIT_CANVAS_PIXELS);
    return 0;
}

static void wire(struct canvas *canvas, const struct canvas_part *part, const struct placement *placement,
                 struct wiring *wiring)
{
    const struct layout *layout = &placement->layout;
    float left = placement->has_origin ? placement->origin[0] : (float)part->x;
    float top = placement->has_origin ? placement->origin[1] : (float)part->y;
    for (const struct layout_led *led = layout->leds; led < layout->leds + layout->count; led++) {
        uint32_t index = (uint32_t)((part->y + led->row) * canvas->width + part->x + led->column);
        canvas->pixels[index] =
            (struct canvas_pixel){left + led->x, top + led->y, true, led->channels[0] == CHANNEL_LUMINANCE};
        for (size_t i = 0; i < led->dot_count; i++) {
            wiring->channels[led->dots[i]] = led->channels[i];
            wiring->pixels[led->dots[i]] = index;
        }
    }
}

static int read_whole(struct canvas *canvas, const cJSON *json, struct error *error)
{
    static const struct param table[] = {
        {PARAM_NAMED("width", struct canvas, whole.width, PARAM_INT), .min = 1, .max = LIMIT_CANVAS_PIXELS,
         .required = true, .help = "Give the width of the picture that the gateways share"},
        {PARAM_NAMED("height", struct canvas, whole.height, PARAM_INT), .min = 1, .max = LIMIT_CANVAS_PIXELS,
         .required = true, .help = "Give the height of the picture that the gateways share"},
        {PARAM_NAMED("x", struct canvas, whole.x, PARAM_INT), .max = LIMIT_CANVAS_PIXELS},
        {PARAM_NAMED("y", struct canvas, whole.y, PARAM_INT), .max = LIMIT_CANVAS_PIXELS},
        {0},
    };
    canvas->whole.width = canvas->width;
    canvas->whole.height = canvas->height;
    int status = json && !cJSON_IsNull(json) ? params_read(table, json, canvas, error) : 0;
    if (status < 0)
        return status;
    if ((int64_t)canvas->whole.width * canvas->whole.height > LIMIT_CANVAS_PIXELS)
        return error_at(error, json, "%dx%d is too large; the limit is %d pixels", canvas->whole.width,
                        canvas->whole.height, LIMIT_CANVAS_PIXELS);
    if (canvas->whole.x + canvas->width > canvas->whole.width ||
        canvas->whole.y + canvas->height > canvas->whole.height)
        return error_at(error, json, "this gateway's %dx%d pixels at x %d, y %d do not fit in %dx%d",
                        canvas->width, canvas->height, canvas->whole.x, canvas->whole.y, canvas->whole.width,
                        canvas->whole.height);
    return 0;
}

int arrange_chips(struct canvas *canvas, struct chip_settings *chips, struct placement *placements,
                  size_t count, const cJSON *root, struct error *error)
{
    *canvas = (struct canvas){.width = 1, .height = 1, .parts = calloc(count, sizeof *canvas->parts)};
    if (!canvas->parts)
        return error_no_memory(error);
    const cJSON *json = json_member(root, "chips")->child;
    int next_x = 0;
    for (size_t i = 0; i < count; i++, json = json->next) {
        int status = place_part(canvas, &placements[i], chips[i].name, &next_x, json, error);
        if (status < 0)
            return error_within(error, status, "chips[%zu]", i);
    }
    canvas->pixels = calloc(canvas_size(canvas), sizeof *canvas->pixels);
    if (!canvas->pixels)
        return error_no_memory(error);
    for (int y = 0; y < canvas->height; y++) {
        for (int x = 0; x < canvas->width; x++)
            canvas->pixels[y * canvas->width + x] = (struct canvas_pixel){.x = (float)x, .y = (float)y};
    }
    for (size_t i = 0; i < count; i++)
        wire(canvas, &canvas->parts[i], &placements[i], &chips[i].wiring);
    int status = read_whole(canvas, json_member(root, "canvas"), error);
    return status < 0 ? error_within(error, status, "canvas") : 0;
}

void canvas_finish(struct canvas *canvas)
{
    free(canvas->pixels);
    free(canvas->parts);
    *canvas = (struct canvas){0};
}

bool canvas_equals(const struct canvas *a, const struct canvas *b)
{
    bool equal = a->width == b->width && a->height == b->height && a->part_count == b->part_count &&
                 memcmp(&a->whole, &b->whole, sizeof a->whole) == 0;
    for (size_t i = 0; equal && i < canvas_size(a); i++) {
        const struct canvas_pixel *p = &a->pixels[i], *q = &b->pixels[i];
        equal = p->x == q->x && p->y == q->y && p->fitted == q->fitted && p->mono == q->mono;
    }
    return equal;
}
