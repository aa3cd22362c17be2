/* Takes over the terminal for a live picture, and gives it back as it was. */
#pragma once

#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "base/error.h"

#define TERMINAL_HOME "\033[H"
#define TERMINAL_CLEAR "\033[2J"

struct terminal {
    bool taken, has_keys;
    /* Readable when terminal_read() has something to tell. */
    int fd;
    int signal_fd;
    struct termios modes;
    sigset_t mask;
};

enum terminal_event { TERMINAL_NOTHING, TERMINAL_RESIZED, TERMINAL_QUIT };

int terminal_init(struct terminal *terminal, struct error *error);

/* Safe on one that is all zero. */
void terminal_finish(struct terminal *terminal);

enum terminal_event terminal_read(struct terminal *terminal);

/* Of standard output, or 80 by 24. */
struct winsize terminal_size(void);
