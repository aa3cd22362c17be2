#include <string.h>

#include "ctl/command.h"
#include "ctl/input.h"
#include "ctl/table.h"
#include "ctl/values.h"

static int run_set(struct ctl *ctl)
{
    const struct arguments *arguments = &ctl->arguments;
    const char *effect = arguments->count && !strchr(arguments->words[0], '=') ? arguments->words[0] : NULL;
    if (!arguments->count && !ctl->params->child)
        return error_set(&ctl->error, -EINVAL,
                         "give an effect, or something to change; see lp586xctl effects");
    if (effect)
        cJSON_AddStringToObject(ctl->params, "effect", effect);
    return input_effect_params(ctl, effect ? 1 : 0, effect);
}

static int run_text(struct ctl *ctl)
{
    cJSON_AddStringToObject(ctl->params, "effect", "text");
    cJSON_AddStringToObject(cJSON_AddObjectToObject(ctl->params, "params"), "text", ctl->arguments.words[0]);
    for (size_t i = 1; i < ctl->arguments.count; i++) {
        if (!strchr(ctl->arguments.words[i], '='))
            return error_set(&ctl->error, -EINVAL,
                             "\"%s\" is not KEY=VALUE; put a text of several words in quotes",
                             ctl->arguments.words[i]);
    }
    return input_effect_params(ctl, 1, "text");
}

static int run_pixels(struct ctl *ctl)
{
    cJSON *pixels = cJSON_AddArrayToObject(ctl->params, "pixels");
    for (size_t i = 0; i < ctl->arguments.count; i++) {
        const char *word = ctl->arguments.words[i];
        cJSON *color = NULL;
        int status = value_looks_like_json(word) ? json_parse(&color, word, strlen(word), &ctl->error) : 0;
        if (status < 0)
            return error_within(&ctl->error, status, "pixels[%zu]", i);
        json_add(pixels, NULL, color ? color : cJSON_CreateString(word));
    }
    return 0;
}

static int run_move(struct ctl *ctl)
{
    char **words = ctl->arguments.words;
    if (strcmp(words[1], "above") != 0 && strcmp(words[1], "below") != 0)
        return error_set(&ctl->error, -EINVAL, "\"%s\" is not allowed; give above or below", words[1]);
    cJSON_AddStringToObject(ctl->params, words[1], words[2]);
    return 0;
}

static void show_cleared(const struct ctl *ctl)
{
    if (number_at(ctl->result, "cleared") == 0)
        puts("Nothing to clear.");
}

static struct cell format_shown(const cJSON *layer)
{
    if (value_at(layer, "effect"))
        return cell_of(value_at(layer, "effect"));
    return cell_format("(%s%s)", flag_at(layer, "active") ? "" : "idle ", text_at(layer, "kind"));
}

static int run_layers(struct ctl *ctl)
{
    return ctl_call(ctl, ctl->arguments.count ? "layer.get" : "layers.list", ctl->params);
}

static void show_layers(const struct ctl *ctl)
{
    if (ctl->arguments.count) {
        cJSON_DeleteItemFromObjectCaseSensitive(ctl->result, "data");
        table_print_members(ctl->result);
        return;
    }
    cJSON *topmost_first = cJSON_CreateArray();
    const cJSON *layers = value_at(ctl->result, "layers");
    for (int i = cJSON_GetArraySize(layers); i-- > 0;)
        cJSON_AddItemReferenceToArray(topmost_first, cJSON_GetArrayItem(layers, i));
    table_print(topmost_first,
                COLUMNS({"NAME", "name", NULL}, {"SHOWS", "", format_shown}, {"ZONE", "zone", NULL},
                        {"PRIORITY", "priority", NULL}, {"OPACITY", "opacity", format_percent},
                        {"BLEND", "blend", NULL}, {"TTL", "ttl_ms", format_duration},
                        {"SOURCE", "source", NULL}),
                "No layers.");
    cJSON_Delete(topmost_first);
}

static int run_explain(struct ctl *ctl)
{
    bool by_place = ctl->arguments.count == 2;
    cJSON_AddStringToObject(ctl->params, by_place ? "x" : "pixel", ctl->arguments.words[0]);
    if (by_place)
        cJSON_AddStringToObject(ctl->params, "y", ctl->arguments.words[1]);
    return 0;
}

static void show_explanation(const struct ctl *ctl)
{
    const cJSON *pixel = ctl->result;
    print_line("Pixel %g at %g,%g%s is %s: %s from the layers, with the output %s at %s.",
               number_at(pixel, "pixel"), number_at(pixel, "x"), number_at(pixel, "y"),
               flag_at(pixel, "fitted") ? "" : " (no LED)", text_at(pixel, "color"),
               text_at(pixel, "composed"), flag_at(pixel, "on") ? "on" : "off",
               format_percent(value_at(pixel, "brightness")).text);
    putchar('\n');
    table_print(value_at(pixel, "layers"),
                COLUMNS({"LAYER", "name", NULL}, {"DRAWS", "color", NULL}, {"ALPHA", "alpha", format_percent},
                        {"BLEND", "blend", NULL}, {"SHARE", "share", format_percent},
                        {"HIDDEN", "hidden", NULL}, {"SOURCE", "source", NULL}),
                "No layer covers it.");
}

const struct command layer_commands[] = {
    {"set", "[EFFECT] [KEY=VALUE...]", "Show an effect, or change a layer", LAYER_OPTIONS | WITH(SEED),
     "set breathe color=red --zone wan --ttl 30s\n"
     "set progress value=0.4 --name update --priority 50\n"
     "set value=0.8 --name update --fade 300ms\n"
     "set gradient 'palette=[\"red\", \"gold\"]' --zone '[0, 1, 2]'",
     .run = run_set, .method = "layer.set"},
    {"text", "TEXT [KEY=VALUE...]", "Show a line of text", LAYER_OPTIONS,
     "text 'Back soon' color=orange --ttl 5m", .run = run_text, .method = "layer.set"},
    {"pixels", "COLOR...", "Show a colour on each pixel of a zone", LAYER_OPTIONS,
     "pixels red '#00ff80' null --zone '[0, 1, 2]'", .run = run_pixels, .method = "frame.set"},
    {"clear", "[LAYER]", "Remove a layer: main, unless one is named", WITH(NAME) | WITH(ALL) | WITH(FADE),
     "clear update --fade 1s\nclear --all", .word_key = "name", .method = "layer.clear",
     .show = show_cleared},
    {"move", "LAYER above|below LAYER", "Put a layer above or below another", WITH(FADE),
     "move clock above main", .word_key = "name", .run = run_move, .method = "layer.move"},
    {"layers", "[LAYER]", "List the layers, topmost first, or show one", 0, "layers\nlayers main",
     .word_key = "name", .run = run_layers, .show = show_layers},
    {"explain", "PIXEL|X [Y]", "Tell why a pixel has its colour", 0, "explain 7\nexplain 1 1",
     .run = run_explain, .method = "pixel.explain", .show = show_explanation},
    {0},
};
