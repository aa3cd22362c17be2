#include "ctl/terminal.h"

#include <stdio.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/signalfd.h>
#include <unistd.h>

/* The alternate screen, without a cursor. */
#define ENTER "\033[?1049h\033[?25l" TERMINAL_CLEAR
#define LEAVE "\033[0m\033[?25h\033[?1049l"

static bool listen_to(const struct terminal *terminal, int fd)
{
    return epoll_ctl(terminal->fd, EPOLL_CTL_ADD, fd,
                     &(struct epoll_event){.events = EPOLLIN, .data.fd = fd}) == 0;
}

static void take_keys(struct terminal *terminal)
{
    terminal->has_keys = tcgetattr(STDIN_FILENO, &terminal->modes) == 0 && listen_to(terminal, STDIN_FILENO);
    if (!terminal->has_keys)
        return;
    struct termios modes = terminal->modes;
    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    /* Ctrl-Z would leave the shell on our screen. */
    modes.c_cc[VSUSP] = _POSIX_VDISABLE;
    tcsetattr(STDIN_FILENO, TCSANOW, &modes);
}

int terminal_init(struct terminal *terminal, struct error *error)
{
    static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGWINCH};
    sigset_t signals;
    sigemptyset(&signals);
    for (size_t i = 0; i < ARRAY_SIZE(caught); i++)
        sigaddset(&signals, caught[i]);
    *terminal = (struct terminal){
        .taken = true, .fd = epoll_create1(EPOLL_CLOEXEC), .signal_fd = signalfd(-1, &signals, SFD_CLOEXEC)};
    sigprocmask(SIG_BLOCK, &signals, &terminal->mask);
    if (!listen_to(terminal, terminal->signal_fd))
        return error_set(error, -EIO, "cannot wait for signals: %s", strerror(errno));
    take_keys(terminal);
    /* A picture that goes out in one piece does not tear. */
    setvbuf(stdout, NULL, _IOFBF, 0);
    fputs(ENTER, stdout);
    return 0;
}

void terminal_finish(struct terminal *terminal)
{
    if (!terminal->taken)
        return;
    fputs(LEAVE, stdout);
    fflush(stdout);
    if (terminal->has_keys)
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &terminal->modes);
    close(terminal->fd);
    close(terminal->signal_fd);
    sigprocmask(SIG_SETMASK, &terminal->mask, NULL);
    terminal->taken = false;
}

enum terminal_event terminal_read(struct terminal *terminal)
{
    struct epoll_event event;
    if (epoll_wait(terminal->fd, &event, 1, 0) != 1)
        return TERMINAL_NOTHING;
    if (event.data.fd == STDIN_FILENO) {
        char key;
        return read(STDIN_FILENO, &key, 1) != 1 || key == 'q' || key == 'Q' ? TERMINAL_QUIT
                                                                            : TERMINAL_NOTHING;
    }
    struct signalfd_siginfo caught;
    bool resized = read(terminal->signal_fd, &caught, sizeof caught) > 0 && caught.ssi_signo == SIGWINCH;
    return resized ? TERMINAL_RESIZED : TERMINAL_QUIT;
}

struct winsize terminal_size(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || !size.ws_col || !size.ws_row)
        return (struct winsize){.ws_col = 80, .ws_row = 24};
    return size;
}
