#include "ctl/complete.h"

#include <string.h>

#include "ctl/command.h"
#include "ctl/input.h"
#include "ctl/print.h"
#include "ctl/shell.h"

/* A key press must not hang. */
enum { PATIENCE_MS = 2000 };

/* What each placeholder of a usage or an option stands for: fixed words, or a list that the daemon has. */
static const struct source {
    const char *placeholder, *words, *method, *list;
} sources[] = {
    {"EFFECT", NULL, "effects.list", "effects"},
    {"LAYER", NULL, "layers.list", "layers"},
    {"ZONE", NULL, "info.get", "zones"},
    {"CHIP", NULL, "info.get", "chips"},
    {"PRESET", NULL, "presets.list", "presets"},
    {"PRESET=DURATION", NULL, "presets.list", "presets"},
    {"PLAYLIST", NULL, "playlists.list", "playlists"},
    {"IMAGE", NULL, "images.list", "images"},
    {"METHOD", NULL, "rpc.discover", "methods"},
    {"BLEND", "normal add multiply screen max", NULL, NULL},
    {"FORMAT", "rgb8 rgb16 rgba8 rgba16 gray8 gray16", NULL, NULL},
    {"TRANSFER", "srgb linear", NULL, NULL},
    {"above|below", "above below", NULL, NULL},
    /* The types of an effect's parameters. */
    {"palette", NULL, "palettes.list", "palettes"},
    {"image", NULL, "images.list", "images"},
    {"bool", "true false", NULL, NULL},
    {"color", "red orange yellow green cyan blue purple magenta pink white black", NULL, NULL},
};

struct completion {
    struct ctl *ctl;
    struct shell_line line;
    const char *typed;
    /* The start of the typed word that every offer has: "--zone=" or "palette=". */
    int stem;
    bool has_target;
};

static void offer(const struct completion *self, const char *word, size_t length, const char *ending)
{
    shell_offer(&self->line,
                cell_format("%.*s%.*s%s", self->stem, self->typed, (int)length, word, ending).text, stdout);
}

static void offer_names(const struct completion *self, const cJSON *list, const char *ending)
{
    const cJSON *item;
    cJSON_ArrayForEach(item, list) {
        const char *name = text_at(item, cJSON_IsString(item) ? "" : "name");
        offer(self, name, strlen(name), ending);
    }
}

static bool find_daemon(struct completion *self)
{
    struct ctl *ctl = self->ctl;
    self->has_target =
        self->has_target || target_init(&ctl->target, &ctl->arguments, PATIENCE_MS, &ctl->error) == 0;
    return self->has_target;
}

static const cJSON *ask(struct completion *self, const char *method, const cJSON *params, const char *list)
{
    return find_daemon(self) && ctl_call(self->ctl, method, params) == 0 ? value_at(self->ctl->result, list)
                                                                         : NULL;
}

static void offer_placeholder(struct completion *self, const char *placeholder)
{
    if (strcmp(placeholder, "FILE") == 0)
        putchar('\n');
    for (const struct source *source = sources; source < sources + ARRAY_SIZE(sources); source++) {
        if (strcmp(source->placeholder, placeholder) != 0)
            continue;
        if (source->method)
            offer_names(self, ask(self, source->method, NULL, source->list),
                        strchr(placeholder, '=') ? "=" : "");
        for (const char *at = source->words; at && *at; at += strcspn(at, " "), at += *at == ' ')
            offer(self, at, strcspn(at, " "), "");
    }
}

/* The parameters that a command's KEY=VALUE words set. */
static const cJSON *find_params(struct completion *self, const struct command *command)
{
    struct ctl *ctl = self->ctl;
    const struct arguments *arguments = &ctl->arguments;
    const char *first = arguments->count && !strchr(arguments->words[0], '=') ? arguments->words[0] : NULL;
    if (strcmp(command->name, "call") == 0)
        return value_at(item_named(ask(self, "rpc.discover", NULL, "methods"), first ? first : ""), "params");
    if (strcmp(command->name, "tune") == 0) {
        if (first)
            cJSON_AddStringToObject(ctl->params, "name", first);
        return ask(self, "chip.get", ctl->params, "params");
    }
    /* The others are named after their effect. */
    struct cell name = cell_format("%.*s", (int)strcspn(command->name, " "), command->name);
    const cJSON *effect = NULL;
    if (find_daemon(self))
        input_find_effect(ctl, strcmp(name.text, "set") == 0 ? first : name.text, &effect);
    return value_at(effect, "params");
}

static void offer_assignment(struct completion *self, const struct command *command)
{
    const cJSON *params = find_params(self, command);
    const char *equals = strchr(self->typed, '=');
    if (!equals) {
        offer_names(self, params, "=");
        return;
    }
    self->stem = (int)(equals - self->typed) + 1;
    const cJSON *param = item_named(params, cell_format("%.*s", self->stem - 1, self->typed).text);
    if (value_at(param, "choices"))
        offer_names(self, value_at(param, "choices"), "");
    else
        offer_placeholder(self, text_at(param, "type"));
}

static void offer_argument(struct completion *self, const struct command *command)
{
    const char *at = command->usage;
    size_t skipped = 0;
    for (; skipped < self->ctl->arguments.count && strchr(at, ' '); skipped++)
        at = strchr(at, ' ') + 1;
    if (skipped < self->ctl->arguments.count && !strstr(at, "..."))
        return;
    at += *at == '[';
    struct cell placeholder = cell_format("%.*s", (int)strcspn(at, " ]."), at);
    if (strstr(strchr(self->typed, '=') ? at : placeholder.text, "KEY=VALUE"))
        offer_assignment(self, command);
    else
        offer_placeholder(self, placeholder.text);
}

static void offer_option(struct completion *self, const struct command *command)
{
    uint64_t allowed = COMMON_OPTIONS | (command ? command->options : 0);
    for (size_t id = 0; id < OPTION_END; id++) {
        struct cell name = cell_format("--%s=", option_specs[id].name);
        size_t length = strlen(name.text);
        if (option_specs[id].value && strncmp(self->typed, name.text, length) == 0) {
            self->stem = (int)length;
            offer_placeholder(self, option_specs[id].value);
            return;
        }
        if (allowed >> id & 1)
            offer(self, name.text, length - 1, "");
    }
}

/* Offers the first words of commands, or the second words that go with `first`. */
static void offer_commands(const struct completion *self, const char *first)
{
    struct cell start = first ? cell_format("%s ", first) : (struct cell){""}, last = {""};
    size_t skip = strlen(start.text);
    for (const struct command *at = command_next(NULL); at; at = command_next(at)) {
        if (strncmp(at->name, start.text, skip) != 0)
            continue;
        struct cell word = cell_format("%.*s", (int)strcspn(at->name + skip, " "), at->name + skip);
        if (strcmp(word.text, last.text) != 0)
            offer(self, word.text, strlen(word.text), "");
        last = word;
    }
}

int complete_line(struct ctl *ctl, const char *line)
{
    struct completion self = {.ctl = ctl};
    struct arguments *arguments = &ctl->arguments;
    if (!shell_split(&self.line, line) || self.line.count < 2)
        return 0;
    self.typed = self.line.words[self.line.count - 1];
    if (arguments_parse(arguments, self.line.words + 1, self.line.count - 2, &ctl->error) < 0) {
        if (arguments->unfinished)
            offer_placeholder(&self, arguments->unfinished->value);
    } else {
        const struct command *command = NULL;
        bool is_option = self.typed[0] == '-';
        if (arguments->count < 2 && !is_option)
            offer_commands(&self, arguments->count && strcmp(arguments->words[0], "help") != 0
                                      ? arguments->words[0]
                                      : NULL);
        if (arguments->count)
            command_find(&command, arguments, &ctl->error);
        if (is_option)
            offer_option(&self, command);
        else if (command)
            offer_argument(&self, command);
    }
    /* They point into this function's line. */
    *arguments = (struct arguments){0};
    ctl->target.ca_file = NULL;
    return 0;
}
