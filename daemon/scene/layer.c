#include "scene/layer.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

struct layer *layer_create(const char *name, const char *source)
{
    struct layer *layer = calloc(1, sizeof *layer);
    if (!layer)
        return NULL;
    snprintf(layer->name, sizeof layer->name, "%s", name);
    snprintf(layer->source, sizeof layer->source, "%s", source ? source : "");
    text_mend(layer->source);
    layer->look_count = 1;
    return layer;
}

static void drop_oldest(struct layer *layer, size_t count)
{
    for (size_t i = 0; i < count; i++)
        look_finish(&layer->looks[i]);
    layer->look_count -= count;
    memmove(layer->looks, layer->looks + count, layer->look_count * sizeof *layer->looks);
}

void layer_destroy(struct layer *layer)
{
    if (layer)
        drop_oldest(layer, layer->look_count);
    free(layer);
}

bool layer_lasts(const struct layer *layer)
{
    return !layer->gone && !layer->stream && !layer->owner && !layer->has_ttl;
}

bool layer_is_replaceable(const struct layer *layer)
{
    return layer_lasts(layer) && !layer->pinned;
}

void layer_drop_newest(struct layer *layer)
{
    look_finish(&layer->looks[--layer->look_count]);
}

void layer_interrupt(struct layer *layer, struct instant at)
{
    for (size_t i = 1; i < layer->look_count; i++)
        fade_interrupt(&layer->looks[i].fade, at);
    while (layer->look_count > 1 && layer_look(layer)->fade.limit == 0)
        layer_drop_newest(layer);
}

void layer_change(struct layer *layer, struct look look, struct fade fade)
{
    layer_interrupt(layer, fade.start);
    assert(layer->look_count < ARRAY_SIZE(layer->looks));
    look.fade = fade;
    layer->looks[layer->look_count++] = look;
}

void layer_veil(const struct layer *layer, size_t count, const struct easel *easel, const struct rgb *canvas)
{
    look_veil(&layer->looks[0], easel, canvas, easel->veils);
    for (const struct look *look = layer->looks + 1; look < layer->looks + count; look++) {
        double progress = fade_progress(&look->fade, easel->at);
        if (progress == 0)
            continue;
        look_veil(look, easel, canvas, easel->next_veils);
        for (size_t i = 0; i < easel->size; i++)
            easel->veils[i] = veil_fade(easel->veils[i], easel->next_veils[i], canvas[i], progress);
    }
}

void layer_merge_oldest(struct layer *layer, struct frozen_look *frozen)
{
    drop_oldest(layer, 1);
    if (frozen) {
        look_finish(&layer->looks[0]);
        layer->looks[0].frozen = frozen;
    }
}

void layer_settle(struct layer *layer, struct instant at)
{
    size_t oldest = layer->look_count - 1;
    while (oldest > 0 && fade_progress(&layer->looks[oldest].fade, at) < 1)
        oldest--;
    if (oldest > 0)
        drop_oldest(layer, oldest);
}

int64_t layer_next_ns(const struct layer *layer, struct instant at)
{
    int64_t next_ns = TIME_NEVER;
    for (size_t i = 0; i < layer->look_count; i++) {
        const struct look *look = &layer->looks[i];
        if (i > 0)
            next_ns = MIN(next_ns, fade_next_ns(&look->fade, at));
        if (look_moves(look, at) && (i == 0 || fade_progress(&look->fade, at) > 0))
            return at.steady_ns;
    }
    return next_ns;
}

void layer_paint(const struct layer *layer, const struct easel *easel, struct rgb *canvas)
{
    if (layer->look_count == 1) {
        look_paint(&layer->looks[0], easel, canvas);
        return;
    }
    layer_veil(layer, layer->look_count, easel, canvas);
    for (size_t i = 0; i < easel->size; i++)
        canvas[i] = veil_apply(easel->veils[i], canvas[i]);
}
