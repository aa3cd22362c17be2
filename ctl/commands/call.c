/* The API as it is: any method, and events. */
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "ctl/command.h"
#include "ctl/input.h"
#include "ctl/table.h"
#include "ctl/values.h"

static int run_call(struct ctl *ctl)
{
    const char *word = ctl->arguments.count == 2 ? ctl->arguments.words[1] : "";
    cJSON *params = ctl->params;
    int status;
    if (strcmp(word, "-") == 0 || word[0] == '@') {
        status = input_json(ctl, word + (word[0] == '@'), &params);
    } else if (value_looks_like_json(word)) {
        params = NULL;
        status = json_parse(&params, word, strlen(word), &ctl->error);
        if (status < 0)
            error_add_context(&ctl->error, "the parameters");
        params = ctl_keep(ctl, params);
    } else {
        status = input_assign(ctl, 1, params, NULL);
    }
    return status < 0 ? status : ctl_call(ctl, ctl->arguments.words[0], params);
}

static void show_result(const struct ctl *ctl)
{
    print_json(stdout, ctl->result, true);
}

static struct cell format_purpose(const cJSON *method)
{
    return cell_of(value_at(method, value_at(method, "summary") ? "summary" : "description"));
}

static void show_methods(const struct ctl *ctl)
{
    table_print(value_at(ctl->result, "methods"),
                COLUMNS({"METHOD", "name", NULL}, {"PURPOSE", "", format_purpose}), NULL);
}

struct listener {
    struct ctl *ctl;
    /* How many events are still wanted. Negative for all. */
    double left;
};

static void print_event(const struct ctl *ctl, cJSON *event)
{
    cJSON_DeleteItemFromObjectCaseSensitive(event, "jsonrpc");
    if (ctl->arguments.options[OPTION_JSON]) {
        print_json(stdout, event, false);
        return;
    }
    char clock[16];
    struct cell name;
    struct tm local;
    time_t now = time(NULL);
    strftime(clock, sizeof clock, "%T", localtime_r(&now, &local));
    text_escape(name.text, sizeof name.text, text_at(event, "method"));
    printf("%s  %s  ", clock, name.text);
    print_json(stdout, value_at(event, "params"), false);
}

static int on_event(void *context, const char *data, size_t size, bool binary)
{
    struct listener *listener = context;
    cJSON *message;
    int status = ctl_read_answer(listener->ctl, data, size, &message);
    (void)binary;
    if (status == 0 && value_at(message, "method")) {
        print_event(listener->ctl, message);
        status = fflush(stdout) != 0 || --listener->left == 0 ? LINK_ENOUGH : 0;
    }
    cJSON_Delete(message);
    return status;
}

static int run_events(struct ctl *ctl)
{
    struct listener listener = {.ctl = ctl, .left = -1};
    int status = arguments_number(&ctl->arguments, OPTION_COUNT, &listener.left, &ctl->error);
    if (status < 0)
        return status;
    if (ctl->arguments.count)
        json_add(
            ctl->params, "events",
            cJSON_CreateStringArray((const char *const *)ctl->arguments.words, (int)ctl->arguments.count));
    char *request = ctl_print_request("events.subscribe", ctl->params);
    if (!request)
        return error_no_memory(&ctl->error);
    struct link *link;
    status = ctl_open(
        ctl, &(struct link_request){.path = "/rpc", .on_message = on_event, .context = &listener}, &link);
    if (status == 0)
        status = link_send(link, request, strlen(request), false);
    while (status == 0)
        status = link_wait(link, TIME_NEVER, -1, NULL);
    link_destroy(link);
    free(request);
    return MIN(status, 0);
}

const struct command call_commands[] = {
    {"call", "METHOD [JSON|KEY=VALUE...]", "Call any method, and print its result", 0,
     "call layer.set '{\"effect\": \"fire\"}'\ncall sim.fault fault=open line=0 sink=4\ncall playlist.save "
     "@shop.json",
     .run = run_call, .show = show_result},
    {"methods", "", "List the methods", .method = "rpc.discover", .show = show_methods},
    {"events", "[EVENT...]", "Print events as they come", WITH(COUNT),
     "events\nevents 'chip.*' layers.changed --json", .run = run_events, .prints = true},
    {0},
};
