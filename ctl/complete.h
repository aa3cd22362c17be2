/* The work behind lp586xctl.bash. */
#pragma once

#include "ctl/client.h"

/*
 * Prints what the last word of a command line could become, one a line, quoted for the shell. Where a file's
 * name is wanted, it prints an empty line too. A daemon that cannot be asked is no failure.
 */
int complete_line(struct ctl *ctl, const char *line);
