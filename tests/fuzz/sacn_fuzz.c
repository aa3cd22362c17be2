/* sACN datagrams. */
#include "tests/fuzz/support/datagrams.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const settings[] = {
        "",
        "'universe_size': 512, 'format': 'rgbw16', 'start_channel': 512, 'interpolate': true",
        "'zone': 'pair', 'timeout_ms': 0",
        "'universe': 63999, 'format': 'gray8', 'gather_ms': 1, 'allow': ['127.0.0.0/29']",
        NULL,
    };
    datagrams_play(INPUT_SACN, settings, data, size);
    return 0;
}
