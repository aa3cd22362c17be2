#pragma once

#include "ctl/command.h"

void help_print_all(void);

/* Prints the help of every command whose name starts with the words. Fails if there is none. */
int help_print_command(const struct arguments *arguments, struct error *error);
