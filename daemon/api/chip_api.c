#include "api/chip_api.h"

#include <string.h>

#include "api/chip_describe.h"
#include "config/tuning_json.h"
#include "protocol/params.h"

#define CHIP_NAME(owner)                                                                         \
    {                                                                                            \
        PARAM(owner, name, PARAM_TEXT), .help = "The chip; may be left out if there is only one" \
    }

struct set_params {
    char name[NAME_SIZE];
    struct tuning_keys keys;
};

static const struct param name_params[] = {CHIP_NAME(struct name_params), {0}};
static const struct param test_params[] = {
    {PARAM(struct name_params, name, PARAM_TEXT), .help = "The chip; left out, every chip in turn"},
    {0},
};
static const struct param set_params[] = {
    CHIP_NAME(struct set_params),
    {PARAM(struct set_params, keys, PARAM_INCLUDE), .members = tuning_params},
    {0},
};

static struct chip *chip_at(struct output *output, size_t index)
{
    return &output_board(output)->chips[index].chip;
}

/* Every method's parameters start with the name. */
static int find(struct chip_api *chip_api, struct api_call *call)
{
    return chip_find(output_board(chip_api->output), call->params, &call->error);
}

static int check_room(const struct chip_api *chip_api, struct api_call *call)
{
    if (chip_api->stopped)
        return error_set(&call->error, -ESHUTDOWN, "the daemon is stopping");
    if (chip_api->wait_count == CHIP_API_WAITING)
        return error_set(&call->error, -EBUSY, "%d requests are already waiting for chips", CHIP_API_WAITING);
    return 0;
}

static int defer(struct chip_api *chip_api, struct chip_wait wait)
{
    chip_api->waits[chip_api->wait_count++] = wait;
    output_attend(chip_api->output);
    return API_DEFERRED;
}

static cJSON *describe_tuning(const struct chip *chip)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "name", chip->settings.name);
    json_add(object, "tuning", tuning_describe(&chip->tuning, &chip->settings));
    return object;
}

static int get_chip(void *context, struct api_call *call)
{
    struct chip_api *chip_api = context;
    int index = find(chip_api, call);
    int status = index < 0 ? index : answer_with(call, describe_tuning(chip_at(chip_api->output, index)));
    if (status == 0)
        json_add(call->result, "params", params_describe(tuning_params));
    return status;
}

void chip_api_retune(struct chip_api *chip_api, struct chip *chip, const struct tuning *tuning)
{
    chip->tuning = *tuning;
    chip_retarget(chip);
    /* Dithering is in no register, and shows with the next frame. */
    output_wake(chip_api->output);
    output_attend(chip_api->output);
    api_emit(chip_api->api, "chip.tuning", describe_tuning(chip));
}

static int poll_set(struct output *output, struct chip_wait *wait)
{
    const struct chip *chip = chip_at(output, wait->chip);
    return chip_is_tuned(chip) ? answer_with(wait->call, describe_tuning(chip)) : API_DEFERRED;
}

static int set_chip(void *context, struct api_call *call)
{
    struct chip_api *chip_api = context;
    int index = find(chip_api, call);
    int status = index < 0 ? index : check_room(chip_api, call);
    if (status < 0)
        return status;
    struct chip *chip = chip_at(chip_api->output, index);
    struct tuning tuning = chip->tuning;
    status =
        tuning_apply(&tuning, &chip->settings, &(struct tuning_source){.json = call->json}, &call->error);
    if (status < 0)
        return status;
    chip_api_retune(chip_api, chip, &tuning);
    return defer(chip_api, (struct chip_wait){.call = call, .poll = poll_set, .chip = index});
}

/* A read that is already on its way may be older than the request, so this waits to ask for its own. */
static int poll_registers(struct output *output, struct chip_wait *wait)
{
    struct chip *chip = chip_at(output, wait->chip);
    if (wait->started && chip->read_backs != wait->read_backs) {
        chip_describe_registers(wait->call->result, &chip->settings, chip->read_back);
        return 0;
    }
    int status = chip_check_readable(chip, &wait->call->error);
    if (status == 0 && !chip->wants_read_back && chip->chore != CHORE_READ_ALL) {
        chip->wants_read_back = true;
        output_attend(output);
    }
    wait->started |= chip->wants_read_back && chip->chore != CHORE_READ_ALL;
    wait->read_backs = chip->read_backs;
    return status < 0 ? status : API_DEFERRED;
}

static int read_registers(void *context, struct api_call *call)
{
    struct chip_api *chip_api = context;
    int index = find(chip_api, call);
    int status = index < 0 ? index : check_room(chip_api, call);
    return status < 0
               ? status
               : defer(chip_api, (struct chip_wait){.call = call, .poll = poll_registers, .chip = index});
}

/* Tests wait their turn: calls are polled in order, so one collects its result before the next starts. */
static int poll_test(struct output *output, struct chip_wait *wait)
{
    struct self_test *test = &output_board(output)->test;
    struct api_call *call = wait->call;
    if (test->phase != TEST_IDLE)
        return API_DEFERRED;
    if (wait->started && test->status < 0) {
        call->error = test->error;
        return test->status;
    }
    if (wait->started) {
        cJSON *all = cJSON_GetObjectItemCaseSensitive(call->result, "faults");
        cJSON *found = chip_describe_faults(chip_at(output, wait->chip++));
        while (found && found->child)
            json_add(all, NULL, cJSON_DetachItemFromArray(found, 0));
        cJSON_Delete(found);
    }
    if (wait->chip == wait->end_chip)
        return 0;
    int status = self_test_start(test, chip_at(output, wait->chip), &call->error);
    wait->started = true;
    output_attend(output);
    return status < 0 ? status : API_DEFERRED;
}

static int test_chip(void *context, struct api_call *call)
{
    struct chip_api *chip_api = context;
    bool all = !((const struct name_params *)call->params)->name[0];
    int index = all ? 0 : find(chip_api, call);
    int status = index < 0 ? index : check_room(chip_api, call);
    if (status < 0)
        return status;
    cJSON_AddArrayToObject(call->result, "faults");
    size_t end = all ? output_board(chip_api->output)->count : (size_t)index + 1;
    return defer(chip_api,
                 (struct chip_wait){.call = call, .poll = poll_test, .chip = index, .end_chip = end});
}

static const struct api_method methods[] = {
    {"chip.get", "Gives a chip's tuning, and the table of its keys", TAKES(name_params, struct name_params),
     .result = SCHEMA_OBJECT("'name':" SCHEMA_TEXT ",'tuning':{'type':'object'},'params':{'type':'array'}"),
     .read_only = true, .run = get_chip},
    {"chip.set",
     "Tunes a chip until the next reload; what is left out stays, and null is the configured value",
     TAKES(set_params, struct set_params),
     .result = SCHEMA_OBJECT("'name':" SCHEMA_TEXT ",'tuning':{'type':'object'}"), .run = set_chip},
    {"chip.test", "Lights every fitted dot, and names those that are open or shorted",
     TAKES(test_params, struct name_params), .result = SCHEMA_OBJECT("'faults':" FAULTS_SCHEMA),
     .run = test_chip},
    {"chip.registers", "Reads a chip's registers, and decodes them", TAKES(name_params, struct name_params),
     .result =
         SCHEMA_OBJECT("'name':" SCHEMA_TEXT ",'mode':" SCHEMA_INT ",'maximum_current_ma':" SCHEMA_NUMBER
                       ",'fields':{'type':'object'},'dots':{'type':'array'},'raw':{'type':'array'}"),
     .read_only = true, .run = read_registers},
    {0},
};

void chip_api_init(struct chip_api *chip_api, struct api *api, struct output *output)
{
    *chip_api = (struct chip_api){.api = api, .output = output};
    api_add_methods(api, methods, chip_api);
}

/* Answering one call of a batch may start the next, which joins the end of the list. */
void chip_api_poll(struct chip_api *chip_api)
{
    for (size_t i = 0; i < chip_api->wait_count;) {
        struct chip_wait *wait = &chip_api->waits[i];
        struct api_call *call = wait->call;
        int status = chip_api->stopped ? check_room(chip_api, call) : wait->poll(chip_api->output, wait);
        if (status == API_DEFERRED) {
            i++;
            continue;
        }
        memmove(wait, wait + 1, (--chip_api->wait_count - i) * sizeof *wait);
        api_call_finish(call, status);
    }
}

void chip_api_stop(struct chip_api *chip_api)
{
    chip_api->stopped = true;
    chip_api_poll(chip_api);
}
