#include "config/access.h"

const struct param access_params[] = {
    {PARAM(struct access_keys, listen, PARAM_TEXT), .fallback = "127.0.0.1:5860", .help = "HOST:PORT"},
    {0},
};
