#include "ctl/help.h"

#include <string.h>

#include "ctl/print.h"

static void print_options(uint64_t options)
{
    for (size_t id = 0; id < OPTION_END; id++) {
        const struct option_spec *spec = &option_specs[id];
        if (!(options >> id & 1))
            continue;
        printf("  %-4s%-21s %s\n", spec->letter ? cell_format("-%c,", spec->letter).text : "",
               cell_format("--%s %s", spec->name, spec->value ? spec->value : "").text, spec->help);
    }
}

static void print_examples(const char *lines)
{
    puts("\nExamples:");
    while (*lines) {
        int length = (int)strcspn(lines, "\n");
        /* A pipeline names the program itself. */
        printf("  %s%.*s\n", memmem(lines, length, "lp586xctl", 9) ? "" : "lp586xctl ", length, lines);
        lines += length + (lines[length] != '\0');
    }
}

void help_print_all(void)
{
    puts("Usage: lp586xctl [OPTION...] COMMAND [ARGUMENT...]\n\nControls lp586xd, the LED matrix daemon.");
    for (const struct command_group *group = command_groups; group->commands; group++) {
        if (group->title)
            printf("\n%s:\n", group->title);
        for (const struct command *command = group->commands; command->name; command++)
            printf("  %-16s %s\n", command->name, command->summary);
    }
    puts("\nOptions of every command:");
    print_options(COMMON_OPTIONS);
    print_examples("set breathe color=red --zone wan --ttl 30s\n"
                   "text 'Back soon' color=orange\n"
                   "brightness 40% --fade 2s\n"
                   "-a gateway.local --token-file token watch\n"
                   "set --help");
    puts("\nEnvironment: LP586XD_ADDRESS, LP586XD_TOKEN, LP586XD_TOKEN_FILE, LP586XD_CA_FILE.\n"
         "Exit status: 0 done, 1 refused, 2 wrong usage, 3 daemon unreachable,\n"
         "             4 access denied, 5 a faulty LED or an offline chip.");
}

static void print_command(const struct command *command)
{
    printf("Usage: lp586xctl %s%s%s%s\n\n%s.\n", command->name, command->usage[0] ? " " : "", command->usage,
           command->options ? " [OPTION...]" : "", command->summary);
    if (command->options) {
        puts("\nOptions:");
        print_options(command->options);
    }
    if (command->examples)
        print_examples(command->examples);
}

int help_print_command(const struct arguments *arguments, struct error *error)
{
    struct arguments rest = *arguments;
    const struct command *found = NULL;
    int status = command_find(&found, &rest, error);
    struct cell family = cell_format("%s ", arguments->words[0]);
    if (found)
        print_command(found);
    if (arguments->count - rest.count == 2)
        return 0;
    for (const struct command *at = command_next(NULL); at; at = command_next(at)) {
        if (at == found || strncmp(at->name, family.text, strlen(family.text)) != 0)
            continue;
        if (status == 0)
            putchar('\n');
        print_command(at);
        status = 0;
    }
    return status;
}
