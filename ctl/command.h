/* The commands. Their tables drive the checks of a command line, help and completion. */
#pragma once

#include "ctl/client.h"

struct command {
    /* One word or two. */
    const char *name;
    /* Its words, as help shows them: "PRESET [FILE]". Brackets and "..." set how many there may be. */
    const char *usage;
    const char *summary;
    uint64_t options;
    /* Lines for --help, without the program's name. */
    const char *examples;
    /* The steps, each optional. The first word becomes the parameter `word_key`; `run` is called; `method` is
     * called with the parameters; the last result is printed, by `show` or as JSON; and `judge` sees it. */
    const char *word_key;
    int (*run)(struct ctl *ctl);
    const char *method;
    void (*show)(const struct ctl *ctl);
    int (*judge)(struct ctl *ctl);
    /* In place of the usual time-out. */
    int timeout_ms;
    /* It prints for itself, with --json too. */
    bool prints;
};

struct command_group {
    const char *title;
    /* Ends with {0}. */
    const struct command *commands;
};

/* Ends with {0}. */
extern const struct command_group command_groups[];

extern const struct command layer_commands[], output_commands[], catalogue_commands[], status_commands[],
    chip_commands[], preset_commands[], playlist_commands[], image_commands[], stream_commands[],
    watch_commands[], call_commands[];

/* Walks every command: NULL gives the first, and the last gives NULL. */
const struct command *command_next(const struct command *command);

/* Finds the command that the words start with, and takes its name off them. */
int command_find(const struct command **command, struct arguments *arguments, struct error *error);

/* Checks the command line, and goes through the steps. */
int command_run(const struct command *command, struct ctl *ctl);
