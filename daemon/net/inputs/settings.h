/* The settings of one input, checked against the canvas. */
#pragma once

#include <net/if.h>

#include "net/inputs/allow.h"
#include "net/inputs/layout.h"
#include "protocol/frame_format.h"
#include "scene/zones.h"

enum input_kind { INPUT_DDP, INPUT_SACN, INPUT_ARTNET, INPUT_OPC, INPUT_KIND_COUNT };

/* A member that a protocol has no key for is 0. */
struct input_settings {
    char listen[288];
    char name[NAME_SIZE];
    const cJSON *zone, *allow, *origins;
    int priority, timeout_ms, gather_ms, linger_ms;
    bool interpolate;
    enum layout format;
    enum transfer transfer;
    int start_channel, universe, universe_size_choice, channel;
    char interface[IF_NAMESIZE];

    /* What those come to. */
    union address address;
    struct allow_list allowed;
    int universe_size;
    size_t pixel_count, universe_count;
    /* "3" or "3 to 5". */
    char universes_text[32];
};

/* The key in `inputs`. */
const char *input_kind_name(enum input_kind kind);

/* Checks the keys of the `inputs` setting. `members` gets each input's settings, or NULL where it is off. */
int input_settings_split(const cJSON *json, const cJSON *members[INPUT_KIND_COUNT], struct error *error);

/* The settings borrow from `json`. */
int input_settings_read(struct input_settings *settings, enum input_kind kind, const cJSON *json,
                        const struct zones *zones, struct error *error);

/* Whether it listens on every address, which it must to hear multicast and broadcast. */
bool input_settings_is_wildcard(const struct input_settings *settings);

/* Appends one line. */
void input_settings_summarize(const struct input_settings *settings, enum input_kind kind, char *out,
                              size_t size);
