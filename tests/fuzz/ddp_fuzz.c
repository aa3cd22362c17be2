/* DDP datagrams. */
#include "tests/fuzz/support/datagrams.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const settings[] = {
        "",
        "'format': 'rgbw16', 'start_channel': 7, 'interpolate': true",
        "'zone': 'pair', 'format': 'gray8', 'timeout_ms': 0",
        "'start_channel': 2147483647, 'gather_ms': 1, 'allow': ['127.0.0.0/29']",
        NULL,
    };
    datagrams_play(INPUT_DDP, settings, data, size);
    return 0;
}
