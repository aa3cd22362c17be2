#include "net/inputs/ledger.h"

#include <arpa/inet.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

/* How long a silent source stays in the status. */
#define LISTED_NS (60 * NS_PER_S)

const char *drop_reason_name(enum drop_reason reason)
{
    static const char *const names[DROP_REASON_COUNT] = {
        [DROP_NOT_ALLOWED] = "not_allowed",
        [DROP_MALFORMED] = "malformed",
        [DROP_UNSUPPORTED] = "unsupported",
        [DROP_WRONG_UNIVERSE] = "wrong_universe",
        [DROP_WRONG_CHANNEL] = "wrong_channel",
        [DROP_OUT_OF_RANGE] = "out_of_range",
        [DROP_OUT_OF_SEQUENCE] = "out_of_sequence",
        [DROP_PREVIEW] = "preview",
        [DROP_START_CODE] = "start_code",
        [DROP_OUTRANKED] = "outranked",
        [DROP_INCOMPLETE] = "incomplete",
        [DROP_OVERLOAD] = "overload",
        [DROP_NO_LAYER] = "no_layer",
    };
    return names[reason];
}

static bool has_stopped(const struct rate *rate, int64_t now_ns)
{
    return !rate->total || now_ns - rate->last_ns > 2 * NS_PER_S;
}

static void rate_count(struct rate *rate, int64_t now_ns)
{
    int64_t window_ns = now_ns - rate->window_start_ns;
    if (has_stopped(rate, now_ns)) {
        *rate = (struct rate){.total = rate->total, .window_start_ns = now_ns};
    } else if (window_ns >= NS_PER_S) {
        rate->per_s = (rate->window_count + 1.0) * NS_PER_S / (double)window_ns;
        rate->window_start_ns = now_ns;
        rate->window_count = 0;
    } else {
        rate->window_count++;
    }
    rate->last_ns = now_ns;
    rate->total++;
}

static double rate_per_s(const struct rate *rate, int64_t now_ns)
{
    if (has_stopped(rate, now_ns))
        return 0;
    if (rate->per_s > 0)
        return rate->per_s;
    /* The first second is not over yet. */
    return rate->window_count * (double)NS_PER_S / (double)MAX(now_ns - rate->window_start_ns, NS_PER_S / 10);
}

static void format_ip(char out[SOURCE_ADDRESS_SIZE], const union address *address)
{
    struct in6_addr ip = address_host(address);
    if (IN6_IS_ADDR_V4MAPPED(&ip))
        inet_ntop(AF_INET, ip.s6_addr + 12, out, SOURCE_ADDRESS_SIZE);
    else
        inet_ntop(AF_INET6, &ip, out, SOURCE_ADDRESS_SIZE);
}

static struct source *find_place(struct ledger *ledger, const uint8_t *id)
{
    struct source *oldest = NULL;
    for (struct source *source = ledger->sources; source < ledger->sources + SOURCES_MAX; source++) {
        if (source->packets.total && memcmp(source->id, id, SOURCE_ID_SIZE) == 0)
            return source;
        if (!source->is_active && (!oldest || source->packets.last_ns < oldest->packets.last_ns))
            oldest = source;
    }
    if (oldest)
        *oldest = (struct source){0};
    return oldest;
}

struct source *ledger_hear(struct ledger *ledger, const struct arrival *arrival, const uint8_t *cid)
{
    struct in6_addr ip = address_host(arrival->from);
    const uint8_t *id = cid ? cid : ip.s6_addr;
    struct source *source = find_place(ledger, id);
    if (!source) {
        ledger_drop(ledger, NULL, arrival, DROP_OVERLOAD, "%d other sources are active", SOURCES_MAX);
        return NULL;
    }
    if (has_stopped(&source->packets, arrival->now_ns)) {
        memcpy(source->id, id, SOURCE_ID_SIZE);
        source->has_cid = cid;
        format_ip(source->address, arrival->from);
    }
    rate_count(&source->packets, arrival->now_ns);
    rate_count(&ledger->packets, arrival->now_ns);
    return source;
}

void ledger_count_frame(struct ledger *ledger, struct source *source, int64_t now_ns)
{
    rate_count(&ledger->frames, now_ns);
    if (source)
        rate_count(&source->frames, now_ns);
}

void ledger_drop(struct ledger *ledger, struct source *source, const struct arrival *arrival,
                 enum drop_reason reason, const char *format, ...)
{
    struct drops *drops = &ledger->drops;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(drops->last_message, sizeof drops->last_message, format, arguments);
    va_end(arguments);
    text_mend(drops->last_message);
    format_ip(drops->last_address, arrival->from);
    drops->counts[reason]++;
    drops->last_reason = reason;
    drops->last_ns = arrival->now_ns;
    if (!source) {
        rate_count(&ledger->packets, arrival->now_ns);
        return;
    }
    struct drops own = *drops;
    memcpy(own.counts, source->drops.counts, sizeof own.counts);
    own.counts[reason]++;
    source->drops = own;
}

static void describe_traffic(const struct rate *packets, const struct rate *frames, const struct drops *drops,
                             int64_t now_ns, cJSON *entry)
{
    json_add_int(entry, "packets", (int64_t)packets->total);
    json_add_rounded(entry, "packets_per_s", rate_per_s(packets, now_ns), 3);
    json_add_int(entry, "frames", (int64_t)frames->total);
    json_add_rounded(entry, "fps", rate_per_s(frames, now_ns), 3);
    cJSON *dropped = cJSON_AddObjectToObject(entry, "dropped");
    for (int reason = 0; reason < DROP_REASON_COUNT; reason++) {
        if (drops->counts[reason])
            json_add_int(dropped, drop_reason_name(reason), (int64_t)drops->counts[reason]);
    }
    if (!drops->counts[drops->last_reason])
        return;
    cJSON *last = cJSON_AddObjectToObject(entry, "last_drop");
    cJSON_AddStringToObject(last, "reason", drop_reason_name(drops->last_reason));
    cJSON_AddStringToObject(last, "message", drops->last_message);
    cJSON_AddStringToObject(last, "address", drops->last_address);
    json_add_int(last, "age_ms", (now_ns - drops->last_ns) / NS_PER_MS);
}

static void describe_source(const struct source *source, int64_t now_ns, cJSON *entry)
{
    cJSON_AddStringToObject(entry, "address", source->address);
    if (source->has_cid) {
        char cid[40] = "";
        for (size_t i = 0; i < SOURCE_ID_SIZE; i++)
            text_append(cid, sizeof cid, "%s%02x", i >= 4 && i <= 10 && i % 2 == 0 ? "-" : "", source->id[i]);
        cJSON_AddStringToObject(entry, "cid", cid);
        cJSON_AddStringToObject(entry, "name", source->name);
        json_add_int(entry, "priority", source->priority);
    }
    cJSON_AddBoolToObject(entry, "active", source->is_active);
    json_add_int(entry, "age_ms", (now_ns - source->packets.last_ns) / NS_PER_MS);
    describe_traffic(&source->packets, &source->frames, &source->drops, now_ns, entry);
}

void ledger_describe(const struct ledger *ledger, int64_t now_ns, cJSON *entry)
{
    describe_traffic(&ledger->packets, &ledger->frames, &ledger->drops, now_ns, entry);
    cJSON *list = cJSON_AddArrayToObject(entry, "sources");
    for (const struct source *source = ledger->sources; source < ledger->sources + SOURCES_MAX; source++) {
        if (source->is_active || (source->packets.total && now_ns - source->packets.last_ns < LISTED_NS))
            describe_source(source, now_ns, json_add(list, NULL, cJSON_CreateObject()));
    }
}
