#include <locale.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "ctl/complete.h"
#include "ctl/help.h"

static int exit_code(int status)
{
    switch (status) {
    case 0:
        return 0;
    case FAILED_REFUSED:
        return 1;
    case FAILED_UNREACHABLE:
        return 3;
    case FAILED_DENIED:
        return 4;
    case FAILED_HARDWARE:
        return 5;
    default:
        return 2;
    }
}

static int run(struct ctl *ctl, char **argv, size_t argc)
{
    struct arguments *arguments = &ctl->arguments;
    if (argc == 2 && strcmp(argv[0], "--complete") == 0)
        return complete_line(ctl, argv[1]);
    int status = arguments_parse(arguments, argv, argc, &ctl->error);
    if (status < 0)
        return status;
    if (arguments->options[OPTION_VERSION]) {
        puts("lp586xctl " LP586XD_VERSION);
        return 0;
    }
    bool wants_help = arguments->options[OPTION_HELP];
    if (arguments->count && strcmp(arguments->words[0], "help") == 0) {
        wants_help = true;
        arguments->words++;
        arguments->count--;
    }
    if (arguments->count == 0) {
        help_print_all();
        return wants_help ? 0 : error_set(&ctl->error, -EINVAL, "give a command");
    }
    if (wants_help)
        return help_print_command(arguments, &ctl->error);
    const struct command *command = NULL;
    status = command_find(&command, arguments, &ctl->error);
    return status < 0 ? status : command_run(command, ctl);
}

static int finish_output(struct error *error)
{
    int reason = fflush(stdout) == 0 ? EIO : errno;
    /* A reader that has seen enough, such as head, is no failure. */
    struct pollfd output = {.fd = STDOUT_FILENO};
    if (!ferror(stdout) || (poll(&output, 1, 0) == 1 && output.revents & (POLLERR | POLLHUP)))
        return 0;
    return error_set(error, -EIO, "cannot write the output: %s", strerror(reason));
}

int main(int argc, char **argv)
{
    /* The daemon's text is UTF-8 whatever the locale, and tables need its characters' widths. */
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        setlocale(LC_CTYPE, "");
    struct ctl ctl;
    int status = ctl_init(&ctl);
    if (status == 0)
        status = run(&ctl, argv + 1, argc > 0 ? argc - 1 : 0);
    if (status == 0)
        status = finish_output(&ctl.error);
    else
        fflush(stdout);
    if (status < 0) {
        char message[4 * sizeof ctl.error.message];
        text_escape(message, sizeof message, ctl.error.message);
        fprintf(stderr, "lp586xctl: %s\n", message);
    }
    ctl_finish(&ctl);
    return exit_code(status);
}
