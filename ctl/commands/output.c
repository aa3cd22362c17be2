#include "ctl/command.h"
#include "ctl/table.h"
#include "ctl/values.h"

static int run_on(struct ctl *ctl)
{
    cJSON_AddTrueToObject(ctl->params, "on");
    return 0;
}

static int run_off(struct ctl *ctl)
{
    cJSON_AddFalseToObject(ctl->params, "on");
    return 0;
}

static int run_brightness(struct ctl *ctl)
{
    if (!ctl->arguments.count)
        return ctl_call(ctl, "output.get", NULL);
    double level;
    int status = value_share(ctl->arguments.words[0], &level, &ctl->error);
    if (status < 0)
        return status;
    cJSON_AddNumberToObject(ctl->params, "brightness", level);
    return ctl_call(ctl, "output.set", ctl->params);
}

static void show_brightness(const struct ctl *ctl)
{
    if (!ctl->arguments.count)
        puts(format_percent(value_at(ctl->result, "brightness")).text);
}

const struct command output_commands[] = {
    {"on", "", "Switch the output on", WITH(FADE), "on --fade 2s", .run = run_on, .method = "output.set"},
    {"off", "", "Switch the output off; the layers stay", WITH(FADE), "off --fade 2s", .run = run_off,
     .method = "output.set"},
    {"brightness", "[LEVEL]", "Show or set the brightness", WITH(FADE),
     "brightness 40%\nbrightness 0.1 --fade 1m", .run = run_brightness, .show = show_brightness},
    {0},
};
