/* Tells the log and subscribers when a chip's state or its faults change: once, not for every frame. */
#pragma once

#include "api/api.h"
#include "chip/board.h"

struct health_record {
    bool known;
    enum chip_state state;
    uint64_t resets;
    /* The log said that it is offline, and is not to say so again before this time. */
    bool logged_loss;
    int64_t quiet_until_ns;
    unsigned faults_version;
    uint8_t logged_faults[MAX_DOTS];
};

struct health {
    struct health_record records[LIMIT_CHIPS];
};

void health_report(struct health *health, const struct board *board, struct api *api, int64_t now_ns);

/* False, with the reason, while any chip is offline. */
bool health_check(const struct board *board, struct error *error);
