#include "ctl/options.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "ctl/values.h"
#include "protocol/params.h"

const struct option_spec option_specs[OPTION_END] = {
    [OPTION_ADDRESS] = {"address", KIND_TEXT, "ADDRESS", NULL, "HOST[:PORT], https://HOST[:PORT] or a socket",
                        'a'},
    [OPTION_TOKEN_FILE] = {"token-file", KIND_TEXT, "FILE", NULL, "Read the token from this file", 0},
    [OPTION_CA_FILE] = {"ca-file", KIND_TEXT, "FILE", NULL, "Trust these certificates, not the system's", 0},
    [OPTION_TIMEOUT] = {"timeout", KIND_TEXT, "DURATION", NULL, "Wait so long for an answer (10s; test 60s)",
                        0},
    [OPTION_JSON] = {"json", KIND_SWITCH, NULL, NULL, "Print the daemon's answer as JSON", 'j'},
    [OPTION_HELP] = {"help", KIND_SWITCH, NULL, NULL, "Show help", 'h'},
    [OPTION_VERSION] = {"version", KIND_SWITCH, NULL, NULL, "Show the version", 0},
    [OPTION_NAME] = {"name", KIND_TEXT, "LAYER", "name", "The layer's name", 'n'},
    [OPTION_ZONE] = {"zone", KIND_ZONE, "ZONE", "zone", "A zone or a chip by name, or a zone in JSON", 'z'},
    [OPTION_PRIORITY] = {"priority", KIND_TEXT, "N", "priority", "Higher is on top", 'p'},
    [OPTION_OPACITY] = {"opacity", KIND_SHARE, "LEVEL", "opacity", "0 to 1, or 0% to 100%", 0},
    [OPTION_BLEND] = {"blend", KIND_TEXT, "BLEND", "blend", "normal, add, multiply, screen or max", 0},
    [OPTION_TTL] = {"ttl", KIND_DURATION, "DURATION", "ttl_ms", "Remove the layer after so long; 0 is never",
                    0},
    [OPTION_FADE] = {"fade", KIND_DURATION, "DURATION", "fade_ms", "Cross-fade for so long", 0},
    [OPTION_FADE_OUT] = {"fade-out", KIND_DURATION, "DURATION", "fade_out_ms", "The fade when the ttl ends",
                         0},
    [OPTION_PINNED] = {"pinned", KIND_SWITCH, NULL, "pinned", "Presets leave the layer alone", 0},
    [OPTION_SEED] = {"seed", KIND_TEXT, "N", "seed", "Picks the effect's random pattern", 0},
    [OPTION_ALL] = {"all", KIND_SWITCH, NULL, "all", "Every layer", 0},
    [OPTION_BRIGHTNESS] = {"brightness", KIND_SHARE, "LEVEL", "brightness", "A brightness to set on loading",
                           0},
    [OPTION_DOTS] = {"dots", KIND_SWITCH, NULL, NULL, "List every dot", 0},
    [OPTION_RAW] = {"raw", KIND_SWITCH, NULL, NULL, "Dump the bytes in hexadecimal", 0},
    [OPTION_FORMAT] = {"format", KIND_TEXT, "FORMAT", "format",
                       "rgb8 (default), rgb16, rgba8, rgba16, gray8, gray16", 0},
    [OPTION_TRANSFER] = {"transfer", KIND_TEXT, "TRANSFER", "transfer", "srgb (default) or linear", 0},
    [OPTION_INTERPOLATE] = {"interpolate", KIND_SWITCH, NULL, "interpolate", "Glide from frame to frame", 0},
    [OPTION_FPS] = {"fps", KIND_TEXT, "N", NULL, "The most frames a second", 0},
    [OPTION_HOLD] = {"hold", KIND_SWITCH, NULL, NULL, "Keep the last frame until interrupted", 0},
    [OPTION_COUNT] = {"count", KIND_TEXT, "N", NULL, "Stop after so many", 0},
    [OPTION_ONCE] = {"once", KIND_SWITCH, NULL, NULL, "Do not repeat", 0},
};

static int find_option(const char *word, struct error *error)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    struct suggestion suggestion = {.word = name + strspn(name, "-")};
    for (int id = 0; id < OPTION_END; id++) {
        const struct option_spec *spec = &option_specs[id];
        if (name[1] == '-' ? strcmp(name + 2, spec->name) == 0
                           : name[1] == spec->letter && !name[2] && name[1])
            return id;
        suggestion_offer(&suggestion, spec->name);
    }
    if (strcmp(name, "--token") == 0)
        return error_set(error, -EINVAL,
                         "other users can see a command line; give --token-file, or set LP586XD_TOKEN");
    if (suggestion.best)
        return error_set(error, -EINVAL, "there is no option %s; did you mean --%s?", name, suggestion.best);
    return error_set(error, -EINVAL, "there is no option %s; see lp586xctl --help", name);
}

/* "-" and "-5" are words. */
static bool is_option(const char *word)
{
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

int arguments_parse(struct arguments *arguments, char **argv, size_t argc, struct error *error)
{
    *arguments = (struct arguments){.words = argv};
    bool only_words = false;
    for (size_t i = 0; i < argc; i++) {
        char *word = argv[i];
        if (only_words || !is_option(word)) {
            argv[arguments->count++] = word;
            continue;
        }
        only_words = strcmp(word, "--") == 0;
        if (only_words)
            continue;
        int id = find_option(word, error);
        if (id < 0)
            return id;
        const struct option_spec *spec = &option_specs[id];
        const char *equals = strchr(word, '=');
        /* The daemon's switches can be turned off again: --pinned=false. */
        if (equals && spec->kind == KIND_SWITCH && !spec->key)
            return error_set(error, -EINVAL, "--%s takes no value", spec->name);
        if (equals || spec->kind == KIND_SWITCH) {
            arguments->options[id] = equals ? equals + 1 : "true";
        } else if (i + 1 < argc) {
            arguments->options[id] = argv[++i];
        } else {
            arguments->unfinished = spec;
            return error_set(error, -EINVAL, "--%s needs a value: --%s %s", spec->name, spec->name,
                             spec->value);
        }
    }
    return 0;
}

static int convert(enum option_kind kind, const char *text, cJSON **value, struct error *error)
{
    int64_t duration_ms = 0;
    double share = 0;
    int status = 0;
    if (kind == KIND_ZONE && (value_looks_like_json(text) || text[0] == '"'))
        return json_parse(value, text, strlen(text), error);
    if (kind == KIND_DURATION) {
        status = value_duration(text, &duration_ms, error);
        *value = status < 0 ? NULL : cJSON_CreateNumber((double)duration_ms);
    } else if (kind == KIND_SHARE) {
        status = value_share(text, &share, error);
        *value = status < 0 ? NULL : cJSON_CreateNumber(share);
    } else {
        *value = cJSON_CreateString(text);
    }
    return status;
}

int arguments_add_params(const struct arguments *arguments, cJSON *params, struct error *error)
{
    for (size_t id = 0; id < OPTION_END; id++) {
        const struct option_spec *spec = &option_specs[id];
        if (!spec->key || !arguments->options[id])
            continue;
        cJSON *value = NULL;
        int status = convert(spec->kind, arguments->options[id], &value, error);
        if (status < 0) {
            error_add_context(error, "--%s", spec->name);
            return status;
        }
        if (!json_add(params, spec->key, value))
            return error_no_memory(error);
    }
    return 0;
}

int arguments_number(const struct arguments *arguments, enum option_id id, double *number,
                     struct error *error)
{
    static const struct param fps = {.type = PARAM_NUMBER, .size = sizeof(double), .min = 0.01, .max = 1000};
    static const struct param count = {.type = PARAM_INT, .size = sizeof(int), .min = 1, .max = 1e9};
    if (!arguments->options[id])
        return 0;
    int whole = 0;
    cJSON *text = cJSON_CreateString(arguments->options[id]);
    int status =
        id == OPTION_FPS ? param_read(&fps, text, number, error) : param_read(&count, text, &whole, error);
    cJSON_Delete(text);
    if (status < 0)
        error_add_context(error, "--%s", option_specs[id].name);
    else if (whole)
        *number = whole;
    return status;
}
