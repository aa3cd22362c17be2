#include <string.h>

#include "base/text.h"
#include "ctl/command.h"
#include "ctl/commands/chips.h"
#include "ctl/table.h"

static void show_summary(const cJSON *status)
{
    print_line("Daemon   %s, up %s", flag_at(status, "healthy") ? "healthy" : "NOT HEALTHY",
               cell_duration(1000 * number_at(status, "uptime_s")).text);
    print_line("Output   %s, brightness %s, %g layer%s", flag_at(status, "output.on") ? "on" : "off",
               format_percent(value_at(status, "output.brightness")).text, number_at(status, "layers"),
               number_at(status, "layers") == 1 ? "" : "s");
    print_line("Frames   %.1f a second, %.0f shown, %.0f missed%s", number_at(status, "frames.fps"),
               number_at(status, "frames.shown"), number_at(status, "frames.missed"),
               flag_at(status, "frames.overloaded") ? ", OVERLOADED" : "");
    double limit_ma = number_at(status, "power.limit_ma");
    print_line("Power    %.1f mA%s%s", number_at(status, "power.estimated_ma"),
               limit_ma > 0 ? cell_format(" of %g mA", limit_ma).text : "",
               flag_at(status, "power.limited") ? ", dimmed to stay within it" : "");
    const cJSON *bus;
    cJSON_ArrayForEach(bus, value_at(status, "buses"))
        print_line("Bus      %s, %.0f%% busy", text_at(bus, "name"), 100 * number_at(bus, "load"));
    print_line("Clients  %g calling, %g streaming, %g watching", number_at(status, "clients.rpc"),
               number_at(status, "clients.frames"), number_at(status, "clients.preview"));
}

static void show_services(const cJSON *status)
{
    const cJSON *item, *mqtt = value_at(status, "mqtt");
    cJSON_ArrayForEach(item, value_at(status, "inputs"))
        print_line("Input    %s on %s, %s", text_at(item, "protocol"), text_at(item, "listen"),
                   flag_at(item, "active") ? cell_format("%g frames a second", number_at(item, "fps")).text
                                           : "idle");
    if (cJSON_IsObject(mqtt))
        print_line("MQTT     %s, topic %s", flag_at(mqtt, "connected") ? "connected" : "NOT CONNECTED",
                   text_at(mqtt, "topic"));
    const char *directory = text_at(status, "storage.directory");
    if (flag_at(status, "storage.ok"))
        print_line("Storage  %s", directory[0] ? directory : "in memory only");
    else
        print_line("Storage  FAILING: %s", text_at(status, "storage.error"));
    cJSON_ArrayForEach(item, value_at(status, "storage.set_aside"))
        print_line("         set aside %s: %s", text_at(item, "file"), text_at(item, "reason"));
}

static struct cell format_current(const cJSON *current_ma)
{
    return cell_format("%.1f mA", number_at(current_ma, ""));
}

static void show_status(const struct ctl *ctl)
{
    const cJSON *chip, *fault, *chips = value_at(ctl->result, "chips");
    show_summary(ctl->result);
    show_services(ctl->result);
    putchar('\n');
    table_print(chips,
                COLUMNS({"CHIP", "name", NULL}, {"STATE", "state", NULL},
                        {"CURRENT", "current_ma", format_current}, {"RESETS", "resets", NULL},
                        {"ERRORS", "errors", NULL}, {"FAULTS", "faults", format_count}),
                NULL);
    cJSON *faults = cJSON_CreateArray();
    cJSON_ArrayForEach(chip, chips) {
        cJSON_ArrayForEach(fault, value_at(chip, "faults"))
            json_add(faults, NULL, cJSON_Duplicate(fault, true));
    }
    if (cJSON_GetArraySize(faults)) {
        putchar('\n');
        chips_print_faults(faults);
    }
    cJSON_Delete(faults);
}

static int judge_status(struct ctl *ctl)
{
    char *message = ctl->error.message;
    const cJSON *chip;
    message[0] = '\0';
    cJSON_ArrayForEach(chip, value_at(ctl->result, "chips")) {
        if (strcmp(text_at(chip, "state"), "offline") == 0)
            text_append(message, sizeof ctl->error.message, "%s%s is offline: %s", message[0] ? "; " : "",
                        text_at(chip, "name"), text_at(chip, "reason"));
    }
    return message[0] ? FAILED_HARDWARE : 0;
}

static struct cell format_device(const cJSON *chip)
{
    if (!value_at(chip, "address"))
        return cell_of(value_at(chip, "device"));
    return cell_format("%s 0x%02x", text_at(chip, "device"), (unsigned)number_at(chip, "address"));
}

static struct cell format_place(const cJSON *chip)
{
    return cell_format("%s at %g,%g", format_size(chip).text, number_at(chip, "x"), number_at(chip, "y"));
}

static void show_info(const struct ctl *ctl)
{
    const cJSON *info = ctl->result;
    print_line("Daemon  lp586xd %s at %s%s", text_at(info, "version"), ctl->target.name,
               flag_at(info, "simulated") ? ", on simulated chips" : "");
    print_line("Canvas  %s, %s pixels fitted", format_size(info).text,
               format_count(value_at(info, "pixels")).text);
    print_line("Rate    %g frames a second, %s", number_at(info, "fps"), text_at(info, "pacing"));
    putchar('\n');
    table_print(value_at(info, "chips"),
                COLUMNS({"CHIP", "name", NULL}, {"MODEL", "model", NULL}, {"DEVICE", "", format_device},
                        {"MODE", "mode", NULL}, {"BITS", "bits", NULL}, {"LINES", "lines", NULL},
                        {"PEAK", "max_current_ma", format_current}, {"PIXELS", "", format_place}),
                NULL);
}

const struct command status_commands[] = {
    {"status", "", "Show how frames, power and chips are doing", 0, "status\nstatus --json",
     .method = "status.get", .show = show_status, .judge = judge_status},
    {"info", "", "Describe the canvas and the chips", .method = "info.get", .show = show_info},
    {0},
};
