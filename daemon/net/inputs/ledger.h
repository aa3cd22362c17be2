/* Who sends to an input, how fast, and what was dropped and why. */
#pragma once

#include "base/clock.h"
#include "protocol/address.h"
#include "protocol/json.h"

enum { SOURCES_MAX = 16, SOURCE_ID_SIZE = 16, SOURCE_ADDRESS_SIZE = 48 };

enum drop_reason {
    DROP_NOT_ALLOWED,
    DROP_MALFORMED,
    DROP_UNSUPPORTED,
    DROP_WRONG_UNIVERSE,
    DROP_WRONG_CHANNEL,
    DROP_OUT_OF_RANGE,
    DROP_OUT_OF_SEQUENCE,
    DROP_PREVIEW,
    DROP_START_CODE,
    DROP_OUTRANKED,
    DROP_INCOMPLETE,
    DROP_OVERLOAD,
    DROP_NO_LAYER,
    DROP_REASON_COUNT,
};

/* One packet or message as it came in. */
struct arrival {
    const union address *from;
    const uint8_t *bytes;
    size_t size;
    int64_t now_ns;
};

/* Events in all, and how many came a second lately. */
struct rate {
    uint64_t total;
    int64_t last_ns, window_start_ns;
    unsigned window_count;
    double per_s;
};

struct drops {
    uint64_t counts[DROP_REASON_COUNT];
    enum drop_reason last_reason;
    int64_t last_ns;
    char last_message[160], last_address[SOURCE_ADDRESS_SIZE];
};

struct source {
    /* An sACN source's CID, and any other's IP address in IPv6 form. */
    uint8_t id[SOURCE_ID_SIZE];
    char address[SOURCE_ADDRESS_SIZE];
    /* The input keeps pixels of this source, so its place must not go to another. */
    bool is_active;
    struct rate packets, frames;
    struct drops drops;
    /* From sACN alone. */
    bool has_cid;
    char name[65];
    int priority;
    /* From Art-Net alone: until when the source's data waits for ArtSync. */
    int64_t synced_until_ns;
};

/* All zero is empty. */
struct ledger {
    struct source sources[SOURCES_MAX];
    struct rate packets, frames;
    struct drops drops;
};

/*
 * Counts a packet for its source, which is `cid`, or the sender's IP address if that is NULL. A new source
 * takes the place of the longest silent one that is not active. Without one, the packet is counted as dropped
 * and the result is NULL.
 */
struct source *ledger_hear(struct ledger *ledger, const struct arrival *arrival, const uint8_t *cid);

/* `source` may be NULL in both. */
void ledger_count_frame(struct ledger *ledger, struct source *source, int64_t now_ns);
void ledger_drop(struct ledger *ledger, struct source *source, const struct arrival *arrival,
                 enum drop_reason reason, const char *format, ...) PRINTF_LIKE(5);

const char *drop_reason_name(enum drop_reason reason);

/* Adds the counts, the rates and the sources to an input's entry in status.get. */
void ledger_describe(const struct ledger *ledger, int64_t now_ns, cJSON *entry);
