#include "net/inputs/input.h"

#include <stdlib.h>

enum { ANSWERS_PER_S = 50 };

int input_init(struct input *input, enum input_kind kind, const cJSON *json, struct scene *scene,
               const struct zones *zones, const struct input_host *host, struct error *error)
{
    static const struct input_protocol *const protocols[INPUT_KIND_COUNT] = {
        [INPUT_DDP] = &ddp_protocol,
        [INPUT_SACN] = &sacn_protocol,
        [INPUT_ARTNET] = &artnet_protocol,
        [INPUT_OPC] = &opc_protocol,
    };
    *input = (struct input){.kind = kind, .protocol = protocols[kind], .scene = scene, .host = *host};
    input->json = cJSON_Duplicate(json, true);
    input->state = calloc(1, input->protocol->state_size);
    if (!input->json || !input->state)
        return error_no_memory(error);
    int status = input_settings_read(&input->settings, kind, input->json, zones, error);
    if (status < 0) {
        /* It leads into the copy. */
        error->node = NULL;
        return status;
    }
    return input->protocol->init ? input->protocol->init(input, error) : 0;
}

void input_stop(struct input *input)
{
    if (input->state)
        input->protocol->stop(input);
}

void input_finish(struct input *input)
{
    if (input->state && input->protocol->finish)
        input->protocol->finish(input);
    free(input->state);
    cJSON_Delete(input->json);
    input->state = input->json = NULL;
}

bool input_admits(struct input *input, const struct arrival *arrival)
{
    if (allow_list_has(&input->settings.allowed, arrival->from))
        return true;
    ledger_drop(&input->ledger, NULL, arrival, DROP_NOT_ALLOWED, "the sender is not in the allow list");
    return false;
}

bool input_open_raster(struct input *input, struct raster *raster, struct source *source,
                       const struct arrival *arrival)
{
    if (raster->stream)
        return true;
    char label[16 + SOURCE_ADDRESS_SIZE];
    snprintf(label, sizeof label, "%s %s", input_kind_name(input->kind), source->address);
    struct error error;
    if (raster_open(raster, input->scene, &input->settings, label, &error) == 0)
        return true;
    ledger_drop(&input->ledger, source, arrival, DROP_NO_LAYER, "%s", error.message);
    return false;
}

bool input_may_answer(struct input *input, const struct arrival *arrival, size_t datagram_count)
{
    if (arrival->now_ns - input->answers_since_ns >= NS_PER_S) {
        input->answers_since_ns = arrival->now_ns;
        input->answer_count = 0;
    }
    if (input->answer_count >= ANSWERS_PER_S) {
        ledger_drop(&input->ledger, NULL, arrival, DROP_OVERLOAD,
                    "more than %d answers a second were asked for", ANSWERS_PER_S);
        return false;
    }
    input->answer_count += datagram_count;
    return true;
}
