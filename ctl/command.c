#include "ctl/command.h"

#include <string.h>

#include "base/text.h"
#include "ctl/print.h"

enum { USUAL_TIMEOUT_MS = 10000 };

const struct command_group command_groups[] = {
    {"Layers", layer_commands},   {NULL, output_commands},
    {"Looking", status_commands}, {NULL, catalogue_commands},
    {NULL, watch_commands},       {"Images and video", image_commands},
    {NULL, stream_commands},      {"Presets, playlists and the schedule", preset_commands},
    {NULL, playlist_commands},    {"Chips", chip_commands},
    {"The API", call_commands},   {0},
};

const struct command *command_next(const struct command *command)
{
    if (!command)
        return command_groups[0].commands;
    if (command[1].name)
        return command + 1;
    for (const struct command_group *group = command_groups; group->commands; group++) {
        for (const struct command *at = group->commands; at->name; at++) {
            if (at == command)
                return group[1].commands;
        }
    }
    return NULL;
}

/* What follows `word` in a command's name: "" or the second word. NULL if it starts otherwise. */
static const char *after_word(const char *name, const char *word)
{
    size_t length = strcspn(name, " ");
    if (strlen(word) != length || strncmp(name, word, length) != 0)
        return NULL;
    return name + length + (name[length] == ' ');
}

static int refuse_command(const char *word, struct error *error)
{
    char seconds[256] = "";
    struct suggestion suggestion = {.word = word};
    for (const struct command *at = command_next(NULL); at; at = command_next(at)) {
        const char *second = after_word(at->name, word);
        if (second)
            text_append(seconds, sizeof seconds, "%s%s", seconds[0] ? ", " : "", second);
        suggestion_offer(&suggestion, at->name);
    }
    if (seconds[0])
        return error_set(error, -EINVAL, "%s needs one of these after it: %s", word, seconds);
    if (suggestion.best)
        return error_set(error, -EINVAL, "there is no command \"%s\"; did you mean %s?", word,
                         suggestion.best);
    return error_set(error, -EINVAL, "there is no command \"%s\"; see lp586xctl --help", word);
}

/* "presets" is short for "preset list", and so is "preset" alone. */
static bool is_short_for(const struct command *command, const struct arguments *arguments)
{
    const char *word = arguments->words[0];
    size_t length = strcspn(command->name, " ");
    if (strcmp(command->name + length, " list") != 0 || strncmp(command->name, word, length) != 0)
        return false;
    return strcmp(word + length, "s") == 0 || (!word[length] && arguments->count == 1);
}

int command_find(const struct command **command, struct arguments *arguments, struct error *error)
{
    size_t taken = 0;
    for (const struct command *at = command_next(NULL); at && taken < 2; at = command_next(at)) {
        const char *second = after_word(at->name, arguments->words[0]);
        if (second && (!second[0] || (arguments->count > 1 && strcmp(second, arguments->words[1]) == 0))) {
            *command = at;
            taken = second[0] ? 2 : 1;
        } else if (!taken && is_short_for(at, arguments)) {
            *command = at;
            taken = 1;
        }
    }
    if (!taken)
        return refuse_command(arguments->words[0], error);
    arguments->words += taken;
    arguments->count -= taken;
    return 0;
}

static int check_line(const struct command *command, const struct arguments *arguments, struct error *error)
{
    for (size_t id = 0; id < OPTION_END; id++) {
        if (arguments->options[id] && !((command->options | COMMON_OPTIONS) >> id & 1))
            return error_set(error, -EINVAL, "%s does not take --%s; see lp586xctl %s --help", command->name,
                             option_specs[id].name, command->name);
    }
    size_t least = 0, most = 0;
    for (const char *at = command->usage; *at; at += strcspn(at, " "), at += *at == ' ') {
        least += *at != '[';
        most++;
    }
    if (arguments->count < least || (arguments->count > most && !strstr(command->usage, "...")))
        return error_set(error, -EINVAL, "too %s arguments; the usage is lp586xctl %s%s%s",
                         arguments->count < least ? "few" : "many", command->name, most ? " " : "",
                         command->usage);
    return 0;
}

static int prepare(const struct command *command, struct ctl *ctl)
{
    const struct arguments *arguments = &ctl->arguments;
    int status = check_line(command, arguments, &ctl->error);
    if (status == 0)
        status = arguments_add_params(arguments, ctl->params, &ctl->error);
    if (status < 0)
        return status;
    if (command->word_key && arguments->count) {
        if (json_member(ctl->params, command->word_key))
            return error_set(&ctl->error, -EINVAL, "the %s is given twice", command->word_key);
        cJSON_AddStringToObject(ctl->params, command->word_key, arguments->words[0]);
    }
    return target_init(&ctl->target, arguments, command->timeout_ms ? command->timeout_ms : USUAL_TIMEOUT_MS,
                       &ctl->error);
}

int command_run(const struct command *command, struct ctl *ctl)
{
    int status = prepare(command, ctl);
    if (status == 0 && command->run)
        status = command->run(ctl);
    if (status == 0 && command->method)
        status = ctl_call(ctl, command->method, ctl->params);
    if (status < 0)
        return status;
    if (ctl->arguments.options[OPTION_JSON] && !command->prints)
        print_json(stdout, ctl->result, false);
    else if (command->show)
        command->show(ctl);
    return command->judge ? command->judge(ctl) : 0;
}
