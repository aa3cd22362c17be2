#include <getopt.h>
#include <limits.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "config/record.h"
#include "config/summary.h"
#include "daemon.h"
#include "probe.h"

/* systemd does not restart the daemon after this one. */
enum { EXIT_BAD_CONFIGURATION = 2 };

static const char usage[] =
    "Usage: lp586xd [OPTION...]\n"
    "Shows effects and streamed frames on TI LP586x LED matrix drivers.\n"
    "\n"
    "  --config FILE       the configuration (default " LP586XD_CONFIG_FILE ")\n"
    "  --state-dir DIR     where presets, images and layers are kept\n"
    "                      (default $STATE_DIRECTORY, or ~/.local/state/lp586xd)\n"
    "  --listen HOST:PORT  instead of the configured address (default 127.0.0.1:5860)\n"
    "  --simulate          run the configuration on simulated chips\n"
    "  --demo              run a built-in simulated board; needs no file\n"
    "  --check             check the configuration, print what it comes to, and touch no device\n"
    "  --probe DEVICE      find chips on /dev/i2c-N or /dev/spidevB.C, and print a configuration\n"
    "  --blank             make the configured chips dark, and exit\n"
    "  --help, --version\n"
    "\n"
    "SIGHUP reloads the configuration. The exit status is 2 for a bad configuration or\n"
    "command line, and 1 for any other failure.\n";

struct arguments {
    const char *config, *probe, *record;
    struct daemon_options daemon;
    bool demo, check, blank, help, version;
};

static const char *read_arguments(struct arguments *arguments, int argc, char **argv)
{
    const struct {
        const char *name, **text;
        bool *flag;
    } known[] = {
        {"config", &arguments->config, NULL},
        {"state-dir", &arguments->daemon.state_directory, NULL},
        {"listen", &arguments->daemon.listen, NULL},
        {"probe", &arguments->probe, NULL},
        {"simulate", NULL, &arguments->daemon.simulate},
        {"demo", NULL, &arguments->demo},
        {"check", NULL, &arguments->check},
        {"blank", NULL, &arguments->blank},
        {"help", NULL, &arguments->help},
        {"version", NULL, &arguments->version},
    };
    struct option options[ARRAY_SIZE(known) + 1] = {0};
    for (size_t i = 0; i < ARRAY_SIZE(known); i++)
        options[i] = (struct option){known[i].name, known[i].text ? required_argument : no_argument, NULL, 0};
    for (int letter, index = 0; (letter = getopt_long(argc, argv, "h", options, &index)) != -1;) {
        if (letter == '?')
            return "the command line is not understood";
        if (letter == 'h')
            arguments->help = true;
        else if (known[index].text)
            *known[index].text = optarg;
        else
            *known[index].flag = true;
    }
    if (optind < argc)
        return "only options are taken; name a configuration with --config FILE";
    if (arguments->demo && arguments->config)
        return "--demo has its own board; to try a configuration without chips, use --simulate";
    bool is_simulated = arguments->demo || arguments->daemon.simulate;
    if ((arguments->probe || arguments->blank) && (is_simulated || arguments->check))
        return "--probe and --blank work on real devices, and go with none of --demo, --simulate and --check";
    arguments->daemon.simulate = is_simulated;
    arguments->record = is_simulated ? NULL : getenv("LP586XD_HARDWARE_RECORD");
    if (arguments->blank && arguments->record && access(arguments->record, R_OK) == 0)
        arguments->config = arguments->record;
    return NULL;
}

static const char *find_state_directory(char *out, size_t size)
{
    static const char *const places[][2] = {
        {"STATE_DIRECTORY", ""}, {"XDG_STATE_HOME", "/lp586xd"}, {"HOME", "/.local/state/lp586xd"}};
    for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
        const char *base = getenv(places[i][0]);
        if (base && base[0] == '/' && (size_t)snprintf(out, size, "%s%s", base, places[i][1]) < size)
            return out;
    }
    return NULL;
}

static int run(struct config *config, const struct arguments *arguments)
{
    if (arguments->check) {
        config_print_summary(config, stdout);
        config_write_notes(config, stdout);
        return 0;
    }
    struct error error;
    if (arguments->blank) {
        int status = hardware_blank(&config->hardware, &error);
        if (status < 0)
            log_error("%s", error.message);
        return status;
    }
    if (arguments->record && record_save(config, arguments->record, &error) < 0)
        log_warning("%s", error.message);
    char directory[PATH_MAX];
    struct daemon_options options = arguments->daemon;
    if (!options.state_directory && !arguments->demo)
        options.state_directory = find_state_directory(directory, sizeof directory);
    config_write_notes(config, NULL);
    return daemon_run(config, &options);
}

/* Else the memory of each long answer goes back to the kernel, and faulting it in again holds up a frame. */
static void keep_freed_memory(void)
{
#ifdef M_TRIM_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, 3 * 1024 * 1024);
    mallopt(M_TRIM_THRESHOLD, 8 * 1024 * 1024);
#endif
}

int main(int argc, char **argv)
{
    struct arguments arguments = {0};
    struct error error;
    const char *complaint = read_arguments(&arguments, argc, argv);
    if (complaint) {
        log_error("%s (see lp586xd --help)", complaint);
        return EXIT_BAD_CONFIGURATION;
    }
    if (arguments.help || arguments.version) {
        fputs(arguments.help ? usage : "lp586xd " LP586XD_VERSION "\n", stdout);
        return EXIT_SUCCESS;
    }
    if (arguments.probe) {
        int status = probe_run(platform_linux(), arguments.probe, stdout, &error);
        if (status < 0)
            log_error("%s", error.message);
        return status < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
    }

    struct config *config = NULL;
    const char *listen = arguments.daemon.listen, *path = arguments.config;
    int status = arguments.demo ? config_parse(&config, config_demo, "--demo", listen, &error)
                                : config_load(&config, path ? path : LP586XD_CONFIG_FILE, listen, &error);
    if (status != 0) {
        bool has_no_file = status == -ENOENT && !path && !error.node;
        log_error("%s%s", error.message, has_no_file ? ". Give --config FILE, or try --demo" : "");
        return EXIT_BAD_CONFIGURATION;
    }
    keep_freed_memory();
    status = run(config, &arguments);
    config_destroy(config);
    return status < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
