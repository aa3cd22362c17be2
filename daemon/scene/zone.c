#include "scene/zone.h"

#include <math.h>
#include <stdlib.h>

#include "base/limits.h"

static struct zone *allocate(const char *kind, uint32_t width, uint32_t height, size_t capacity)
{
    struct zone *zone = calloc(1, sizeof *zone);
    if (!zone)
        return NULL;
    *zone = (struct zone){.references = 1, .kind = kind, .width = width, .height = height};
    zone->points = calloc(capacity + 1, sizeof *zone->points);
    zone->targets = calloc(capacity + 1, sizeof *zone->targets);
    zone->shape = (struct shape){.length = width * height, .mono = true, .points = zone->points};
    if (zone->points && zone->targets)
        return zone;
    zone_release(zone);
    return NULL;
}

/* Takes the LED at a place of the whole picture, if this canvas has one there. */
static void add_point(struct zone *zone, const struct canvas *canvas, int x, int y, uint32_t index)
{
    x -= canvas->whole.x;
    y -= canvas->whole.y;
    if (x < 0 || y < 0 || x >= canvas->width || y >= canvas->height)
        return;
    uint32_t target = y * canvas->width + x;
    const struct canvas_pixel *pixel = &canvas->pixels[target];
    if (!pixel->fitted)
        return;
    zone->shape.mono &= pixel->mono;
    zone->targets[zone->shape.count] = target;
    zone->points[zone->shape.count++] = (struct shape_point){pixel->x, pixel->y, index};
}

static void lay_out_grid(struct zone *zone)
{
    bool is_line = zone->width == 1 || zone->height == 1;
    uint32_t columns = is_line ? zone->shape.length : zone->width;
    zone->shape.kind = is_line ? SHAPE_LINE : SHAPE_PLANE;
    zone->shape.width = (float)columns;
    zone->shape.height = is_line ? 1 : (float)zone->height;
    for (struct shape_point *point = zone->points; point < zone->points + zone->shape.count; point++) {
        uint32_t row = point->index / columns;
        point->x = (float)(point->index % columns);
        point->y = (float)row;
    }
}

/* Neighbours stand one pitch apart. */
static void lay_out_ring(struct zone *zone)
{
    double step = 2 * M_PI / zone->shape.length;
    double radius = MAX(1 / step, 0.5);
    zone->shape.kind = SHAPE_RING;
    zone->shape.width = zone->shape.height = (float)(2 * radius + 1);
    for (struct shape_point *point = zone->points; point < zone->points + zone->shape.count; point++) {
        point->x = (float)(radius * (1 + sin(step * point->index)));
        point->y = (float)(radius * (1 - cos(step * point->index)));
    }
}

/* Keeps the LEDs' real positions, and moves the box around them to the origin. */
static void lay_out_freely(struct zone *zone)
{
    struct shape_point *end = zone->points + zone->shape.count;
    float left = INFINITY;
    float top = INFINITY;
    for (const struct shape_point *point = zone->points; point < end; point++) {
        left = MIN(left, point->x);
        top = MIN(top, point->y);
    }
    zone->shape.kind = SHAPE_PLANE;
    for (struct shape_point *point = zone->points; point < end; point++) {
        point->x -= left;
        point->y -= top;
        zone->shape.width = MAX(zone->shape.width, point->x + 1);
        zone->shape.height = MAX(zone->shape.height, point->y + 1);
    }
}

static bool stands_on_grid(const struct zone *zone)
{
    const struct shape_point *first = zone->points;
    for (const struct shape_point *point = first; point < first + zone->shape.count; point++) {
        int columns = (int)(point->index % zone->width) - (int)(first->index % zone->width);
        int rows = (int)(point->index / zone->width) - (int)(first->index / zone->width);
        if (fabsf(point->x - first->x - (float)columns) > 0.01F ||
            fabsf(point->y - first->y - (float)rows) > 0.01F)
            return false;
    }
    return true;
}

/* A column is sparse if it has no more than half the LEDs of the fullest. */
static void find_sparse_sides(struct shape *shape)
{
    int width = (int)MIN(shape->width, LIMIT_CANVAS_PIXELS);
    size_t *counts = shape->count ? calloc(width, sizeof *counts) : NULL, fullest = 0;
    if (!counts)
        return;
    for (size_t i = 0; i < shape->count; i++) {
        size_t count = ++counts[(int)MIN(shape->points[i].x + 0.5F, (float)(width - 1))];
        fullest = MAX(fullest, count);
    }
    while (2 * counts[shape->sparse_left] <= fullest)
        shape->sparse_left++;
    while (2 * counts[width - 1 - shape->sparse_right] <= fullest)
        shape->sparse_right++;
    free(counts);
}

static bool is_chip_ring(const struct canvas *canvas, struct rectangle area)
{
    for (const struct canvas_part *part = canvas->parts; part < canvas->parts + canvas->part_count; part++) {
        if (part->is_ring && part->x + canvas->whole.x == area.x && part->y + canvas->whole.y == area.y &&
            part->width == area.width && part->height == area.height)
            return true;
    }
    return false;
}

struct zone *zone_create_list(const struct canvas *canvas, const uint32_t *pixels, size_t count, bool is_ring)
{
    struct zone *zone = allocate(is_ring ? "ring" : "pixels", count, 1, count);
    if (!zone)
        return NULL;
    for (size_t i = 0; i < count; i++)
        add_point(zone, canvas, (int)pixels[i] % canvas->whole.width, (int)pixels[i] / canvas->whole.width,
                  i);
    if (is_ring)
        lay_out_ring(zone);
    else
        lay_out_grid(zone);
    return zone;
}

struct zone *zone_create_rectangle(const struct canvas *canvas, struct rectangle area)
{
    int left = MAX(area.x, canvas->whole.x);
    int top = MAX(area.y, canvas->whole.y);
    int columns = MAX(MIN(area.x + area.width, canvas->whole.x + canvas->width) - left, 0);
    int rows = MAX(MIN(area.y + area.height, canvas->whole.y + canvas->height) - top, 0);
    struct zone *zone = allocate("rectangle", area.width, area.height, (size_t)columns * rows);
    if (!zone)
        return NULL;
    for (int y = top; y < top + rows; y++) {
        for (int x = left; x < left + columns; x++)
            add_point(zone, canvas, x, y, (y - area.y) * area.width + x - area.x);
    }
    /* Where another gateway's LEDs really stand is not known here, so a shared area counts as a grid. */
    bool is_shared = columns < area.width || rows < area.height;
    if (is_chip_ring(canvas, area))
        lay_out_ring(zone);
    else if (is_shared || stands_on_grid(zone))
        lay_out_grid(zone);
    else
        lay_out_freely(zone);
    if (zone->shape.kind == SHAPE_PLANE && !is_shared)
        find_sparse_sides(&zone->shape);
    return zone;
}

struct zone *zone_create_sample(int width, int height, bool is_ring, bool mono)
{
    struct zone *zone = allocate(is_ring ? "ring" : "rectangle", width, height, (size_t)width * height);
    if (!zone)
        return NULL;
    zone->shape.mono = mono;
    zone->shape.count = zone->shape.length;
    for (uint32_t i = 0; i < zone->shape.length; i++)
        zone->points[i].index = zone->targets[i] = i;
    if (is_ring)
        lay_out_ring(zone);
    else
        lay_out_grid(zone);
    return zone;
}

struct zone *zone_hold(struct zone *zone)
{
    if (zone)
        zone->references++;
    return zone;
}

void zone_release(struct zone *zone)
{
    if (!zone || --zone->references)
        return;
    cJSON_Delete(zone->spec);
    free(zone->points);
    free(zone->targets);
    free(zone);
}
