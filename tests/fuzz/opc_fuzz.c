/* Open Pixel Control: messages as datagrams, which TCP shares its parser with, and as a WebSocket's. */
#include "protocol/opc.h"
#include "tests/fuzz/support/datagrams.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const settings[] = {
        "",
        "'channel': 255, 'interpolate': true, 'allow': ['127.0.0.0/29']",
        "'zone': 'pair', 'timeout_ms': 0",
        NULL,
    };
    datagrams_play(INPUT_OPC, settings, data, size);

    struct opc_message message;
    struct error error = {0};
    if (succeeded(opc_parse_websocket(&message, data, size, &error), &error))
        require(message.data >= data && message.size <= (size_t)(data + size - message.data));
    return 0;
}
