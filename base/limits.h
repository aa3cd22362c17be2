/* The limits that the manual promises. Past one of them the answer is a quick, clear refusal. */
#pragma once

enum {
    LIMIT_CHIPS = 64,
    LIMIT_CANVAS_PIXELS = 65536,
    LIMIT_CONNECTIONS = 128,
    LIMIT_LAYERS = 192,
    LIMIT_PRESETS = 250,
    LIMIT_JSON_BYTES = 128 * 1024,
    LIMIT_JSON_DEPTH = 32,
    LIMIT_CONFIG_BYTES = 1024 * 1024,
    LIMIT_IMAGE_BYTES = 4 * 1024 * 1024,
    LIMIT_TIMED_MS = 2000,
    /* Room for the name of a chip, zone, layer, preset or image, with its terminator. */
    NAME_SIZE = 128,
};
