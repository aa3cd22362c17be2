#include "api/sim_api.h"

#include "api/chip_describe.h"

struct fault_params {
    char name[NAME_SIZE];
    enum sim_fault fault;
    int line, sink, duration_ms;
};

static const struct param fault_params[] = {
    {PARAM(struct fault_params, name, PARAM_TEXT), .help = "The chip; may be left out if there is only one"},
    {PARAM(struct fault_params, fault, PARAM_CHOICE), .required = true, .help = "Say what goes wrong",
     PARAM_CHOICES("brown_out", "unplug", "plug", "glitch", "drop", "hang", "open", "short", "mend")},
    {PARAM(struct fault_params, line, PARAM_INT), .max = MAX_LINES - 1, .help = "For open and short"},
    {PARAM(struct fault_params, sink, PARAM_INT), .max = SINKS - 1, .help = "For open and short"},
    {PARAM(struct fault_params, duration_ms, PARAM_INT), .min = 1, .max = 600000, .fallback = "1000",
     .unit = "ms", .help = "For hang"},
    {0},
};

static int inject(void *output, struct api_call *call)
{
    const struct fault_params *params = call->params;
    int index = chip_find(output_board(output), params->name, &call->error);
    if (index < 0)
        return index;
    const struct model *model = output_board(output)->chips[index].chip.settings.model;
    if (params->line >= model->lines)
        return error_set(&call->error, -EINVAL, "line: %d is not allowed; an %s has lines from 0 to %d",
                         params->line, model->name, model->lines - 1);
    sim_inject(output_sim(output), (size_t)index, params->fault,
               params->fault == SIM_HANG ? params->duration_ms : SINKS * params->line + params->sink);
    output_attend(output);
    return 0;
}

static int report(void *output, struct api_call *call)
{
    const struct board *board = output_board(output);
    struct sim_totals totals = sim_totals(output_sim(output));
    json_add_int(call->result, "pulses", (int64_t)totals.pulses);
    cJSON_AddNumberToObject(call->result, "peak_current_ma", totals.peak_current_ma);
    cJSON *chips = cJSON_AddArrayToObject(call->result, "chips");
    for (size_t i = 0; i < board->count; i++) {
        struct sim_report seen;
        sim_report(output_sim(output), i, &seen);
        cJSON *chip = json_add(chips, NULL, cJSON_CreateObject());
        cJSON_AddStringToObject(chip, "name", board->chips[i].chip.settings.name);
        cJSON_AddBoolToObject(chip, "enabled", field_get(seen.registers, FIELD_CHIP_EN) != 0);
        cJSON_AddBoolToObject(chip, "unplugged", seen.unplugged);
        cJSON_AddNumberToObject(chip, "current_ma", seen.current_ma);
        json_add_int(chip, "bytes_written", (int64_t)seen.bytes_written);
        json_add_int(chip, "breaches", seen.breaches);
        if (seen.last_breach)
            cJSON_AddStringToObject(chip, "last_breach", seen.last_breach);
    }
    return 0;
}

static const struct api_method methods[] = {
    {"sim.fault", "Gives a simulated chip a fault, or mends it", TAKES(fault_params, struct fault_params),
     .run = inject},
    {"sim.get", "Tells what the simulated chips have seen, and which rules of the data sheet were broken",
     .result = SCHEMA_OBJECT("'pulses':" SCHEMA_INT ",'peak_current_ma':" SCHEMA_NUMBER
                             ",'chips':{'type':'array'}"),
     .read_only = true, .run = report},
    {0},
};

void sim_api_add(struct api *api, struct output *output)
{
    if (output_sim(output))
        api_add_methods(api, methods, output);
}
