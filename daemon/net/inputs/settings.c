#include "net/inputs/settings.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "protocol/artnet.h"
#include "protocol/ddp.h"
#include "protocol/opc.h"
#include "protocol/params.h"
#include "protocol/sacn.h"

#define SETTING(member, type) PARAM(struct input_settings, member, type)
#define TIMEOUT(default_ms) \
    SETTING(timeout_ms, PARAM_INT), .max = 86400000, .fallback = (default_ms), .unit = "ms"
#define INCLUDE(table) .type = PARAM_INCLUDE, .members = (table)

static const struct param common_params[] = {
    {SETTING(listen, PARAM_TEXT), .min = 1, .required = true,
     .help = "Give HOST:PORT, or \"0.0.0.0\" for the protocol's own port on every network"},
    {SETTING(name, PARAM_TEXT), .min = 1},
    {SETTING(zone, PARAM_JSON)},
    {SETTING(priority, PARAM_INT), .min = -1000000, .max = 1000000, .fallback = "100"},
    {SETTING(allow, PARAM_JSON)},
    {SETTING(interpolate, PARAM_BOOL)},
    {SETTING(transfer, PARAM_CHOICE), PARAM_CHOICES("srgb", "linear")},
    {0},
};

/* For the protocols whose packets are pieces of a frame. */
static const struct param piece_params[] = {
    {SETTING(format, PARAM_CHOICE), PARAM_CHOICES("rgb8", "rgb16", "rgbw8", "rgbw16", "gray8", "gray16")},
    {SETTING(gather_ms, PARAM_INT), .min = 1, .max = 60000, .fallback = "100", .unit = "ms"},
    {0},
};

static const struct param dmx_params[] = {
    {PARAM_NAMED("universe_size", struct input_settings, universe_size_choice, PARAM_CHOICE),
     PARAM_CHOICES("510", "512")},
    {SETTING(start_channel, PARAM_INT), .min = 1, .max = DMX_SLOTS, .fallback = "1"},
    {INCLUDE(piece_params)},
    {0},
};

static const struct param ddp_params[] = {
    {INCLUDE(common_params)},
    {TIMEOUT("2500")},
    {SETTING(start_channel, PARAM_INT), .min = 1, .max = INT32_MAX, .fallback = "1"},
    {INCLUDE(piece_params)},
    {0},
};

static const struct param sacn_params[] = {
    {INCLUDE(common_params)},
    {TIMEOUT("2500")},
    {SETTING(universe, PARAM_INT), .min = 1, .max = SACN_UNIVERSE_MAX, .fallback = "1"},
    {INCLUDE(dmx_params)},
    {SETTING(interface, PARAM_TEXT), .min = 1},
    {0},
};

static const struct param artnet_params[] = {
    {INCLUDE(common_params)},
    {TIMEOUT("10000")},
    {SETTING(universe, PARAM_INT), .max = ARTNET_ADDRESS_MAX},
    {INCLUDE(dmx_params)},
    {0},
};

static const struct param opc_params[] = {
    {INCLUDE(common_params)},
    {TIMEOUT("2500")},
    {SETTING(channel, PARAM_INT), .min = 1, .max = UINT8_MAX, .fallback = "1"},
    {SETTING(linger_ms, PARAM_INT), .max = 86400000, .fallback = "500", .unit = "ms"},
    {SETTING(origins, PARAM_JSON)},
    {0},
};

static const struct {
    const char *name;
    const struct param *params;
    int port, universe_max;
} kinds[INPUT_KIND_COUNT] = {
    [INPUT_DDP] = {"ddp", ddp_params, DDP_PORT, 0},
    [INPUT_SACN] = {"sacn", sacn_params, SACN_PORT, SACN_UNIVERSE_MAX},
    [INPUT_ARTNET] = {"artnet", artnet_params, ARTNET_PORT, ARTNET_ADDRESS_MAX},
    [INPUT_OPC] = {"opc", opc_params, OPC_PORT, 0},
};

const char *input_kind_name(enum input_kind kind)
{
    return kinds[kind].name;
}

int input_settings_split(const cJSON *json, const cJSON *members[INPUT_KIND_COUNT], struct error *error)
{
    struct param table[INPUT_KIND_COUNT + 1] = {0};
    for (size_t kind = 0; kind < INPUT_KIND_COUNT; kind++)
        table[kind] = (struct param){.name = kinds[kind].name,
                                     .offset = kind * sizeof(void *),
                                     .size = sizeof(void *),
                                     .type = PARAM_JSON};
    return params_read(table, cJSON_IsNull(json) ? NULL : json, members, error);
}

static int count_universes(struct input_settings *settings, int universe_max, const cJSON *json,
                           struct error *error)
{
    settings->universe_size = settings->universe_size_choice ? DMX_SLOTS : 510;
    size_t size = (size_t)settings->universe_size;
    if (settings->start_channel > settings->universe_size)
        return error_within(error,
                            error_at(error, json_member(json, "start_channel"),
                                     "%d is not allowed; give 1 to %zu", settings->start_channel, size),
                            "start_channel");
    size_t slots =
        (size_t)settings->start_channel - 1 + settings->pixel_count * layout_pixel_size(settings->format);
    settings->universe_count = MAX((slots + size - 1) / size, 1);
    int last = settings->universe + (int)settings->universe_count - 1;
    snprintf(settings->universes_text, sizeof settings->universes_text, "%d", settings->universe);
    if (last > settings->universe)
        text_append(settings->universes_text, sizeof settings->universes_text, " to %d", last);
    if (last > universe_max)
        return error_within(error,
                            error_at(error, json_member(json, "universe"),
                                     "%zu pixels need universes %s, but the highest is %d",
                                     settings->pixel_count, settings->universes_text, universe_max),
                            "universe");
    return 0;
}

static int check_origins(const cJSON *origins, struct error *error)
{
    bool is_list = cJSON_IsArray(origins);
    for (const cJSON *item = is_list ? origins->child : NULL; item; item = item->next)
        is_list = is_list && cJSON_IsString(item);
    if (!origins || is_list)
        return 0;
    return error_at(error, origins, "%s is not allowed; give a list such as [\"http://sketches.lan\"]",
                    json_brief(origins).text);
}

int input_settings_read(struct input_settings *settings, enum input_kind kind, const cJSON *json,
                        const struct zones *zones, struct error *error)
{
    *settings = (struct input_settings){0};
    int status = params_read(kinds[kind].params, json, settings, error);
    if (status < 0)
        return status;
    if (!settings->name[0])
        snprintf(settings->name, sizeof settings->name, "%s", kinds[kind].name);
    if ((status = address_parse(&settings->address, settings->listen, kinds[kind].port, error)) < 0) {
        error->node = json_member(json, "listen");
        return error_within(error, status, "listen");
    }
    if (settings->interface[0] && !input_settings_is_wildcard(settings))
        return error_at(
            error, json_member(json, "interface"),
            "\"interface\" is for multicast, which is heard only if \"listen\" is 0.0.0.0 or [::]");
    if ((status = allow_list_read(&settings->allowed, settings->allow, error)) < 0)
        return error_within(error, status, "allow");
    if ((status = check_origins(settings->origins, error)) < 0)
        return error_within(error, status, "origins");
    if ((status = zones_measure(zones, settings->zone, &settings->pixel_count, error)) < 0)
        return error_within(error, status, "zone");
    return kinds[kind].universe_max ? count_universes(settings, kinds[kind].universe_max, json, error) : 0;
}

bool input_settings_is_wildcard(const struct input_settings *settings)
{
    const union address *address = &settings->address;
    return address->any.sa_family == AF_INET ? address->v4.sin_addr.s_addr == htonl(INADDR_ANY)
                                             : IN6_IS_ADDR_UNSPECIFIED(&address->v6.sin6_addr);
}

void input_settings_summarize(const struct input_settings *settings, enum input_kind kind, char *out,
                              size_t size)
{
    text_append(out, size, "%s input: %s, %zu pixels", kinds[kind].name,
                address_format(&settings->address).text, settings->pixel_count);
    if (settings->universe_count)
        text_append(out, size, " in universe%s %s%s", settings->universe_count > 1 ? "s" : "",
                    settings->universes_text, input_settings_is_wildcard(settings) ? "" : ", unicast only");
    if (settings->allowed.count)
        text_append(out, size, ", from the addresses in allow\n");
    else
        text_append(out, size, ", from %s\n",
                    address_is_loopback(&settings->address) ? "this machine" : "anybody who can reach it");
}
