/* A set of retained topics, of which only the changes are published. */
#pragma once

#include "net/mqtt/broker.h"

/* All zero is empty. */
struct retained {
    /* Payloads by topic. */
    cJSON *published;
};

/* Takes `wanted`, an object of texts by topic. A topic that is no longer in it is emptied. */
void retained_update(struct retained *retained, struct broker *broker, cJSON *wanted);

/* Prints `payload`, which it takes, into such an object. */
void retained_add_json(cJSON *wanted, const char *topic, cJSON *payload);

/* Makes the next update publish everything. */
void retained_forget(struct retained *retained);

bool retained_has(const struct retained *retained, const char *topic);
void retained_finish(struct retained *retained);
