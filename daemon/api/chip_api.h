/* chip.get, chip.set, chip.test and chip.registers. Those that need the bus answer once it has done its part.
 */
#pragma once

#include "api/api.h"
#include "output/output.h"

enum { CHIP_API_WAITING = 64 };

struct chip_wait {
    struct api_call *call;
    /* Returns API_DEFERRED while there is more to wait for. */
    int (*poll)(struct output *output, struct chip_wait *wait);
    size_t chip, end_chip;
    unsigned read_backs;
    bool started;
};

struct chip_api {
    struct api *api;
    struct output *output;
    bool stopped;
    size_t wait_count;
    struct chip_wait waits[CHIP_API_WAITING];
};

void chip_api_init(struct chip_api *chip_api, struct api *api, struct output *output);

/* Answers the calls that the chips have now dealt with. */
void chip_api_poll(struct chip_api *chip_api);

/* Refuses the calls that still wait. Safe on one that is all zero. */
void chip_api_stop(struct chip_api *chip_api);

/* Gives a chip a new tuning, and tells subscribers. */
void chip_api_retune(struct chip_api *chip_api, struct chip *chip, const struct tuning *tuning);
