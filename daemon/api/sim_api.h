/* sim.fault and sim.get, which exist only while the chips are simulated. */
#pragma once

#include "api/api.h"
#include "output/output.h"

void sim_api_add(struct api *api, struct output *output);
