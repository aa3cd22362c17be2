/* Raw frames from standard input. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/text.h"
#include "ctl/command.h"
#include "ctl/table.h"
#include "ctl/values.h"
#include "protocol/frame_format.h"
#include "protocol/params.h"

/* Enough frames on their way that a slow network does not slow the video. */
enum { UNANSWERED_MAX = 64 };

struct sender {
    struct ctl *ctl;
    struct link *link;
    struct frame_format format;
    struct cell geometry;
    uint8_t *frame;
    size_t frame_size;
    int64_t period_ns, due_ns;
    int64_t sent, shown, dropped;
};

/* Leaves the width and height of a frame in the result. */
static int measure(struct ctl *ctl, double *fps)
{
    int status = ctl_call(ctl, "info.get", NULL);
    const cJSON *zone = json_member(ctl->params, "zone"), *area = ctl->result;
    if (status < 0)
        return status;
    *fps = number_at(area, "fps");
    area = zone && !cJSON_IsNull(zone) ? item_named(value_at(area, "zones"), text_at(zone, ""))
                                       : value_at(area, "canvas");
    if (!area) {
        /* Only the daemon can work out a zone, and it tells the size of a layer's. This one draws nothing. */
        cJSON *probe = ctl_keep(ctl, json_literal("{'effect':'solid','opacity':0,'ttl_ms':1}"));
        cJSON_AddStringToObject(probe, "name", cell_format("lp586xctl size %d", (int)getpid()).text);
        json_add(probe, "zone", cJSON_Duplicate(zone, true));
        status = ctl_call(ctl, "layer.set", probe);
        area = ctl->result;
    }
    ctl->result = ctl_keep(ctl, cJSON_CreateObject());
    cJSON_AddNumberToObject(ctl->result, "width", number_at(area, "width"));
    cJSON_AddNumberToObject(ctl->result, "height", number_at(area, "height"));
    return status;
}

static int run_size(struct ctl *ctl)
{
    double fps;
    return measure(ctl, &fps);
}

static void show_size(const struct ctl *ctl)
{
    puts(format_size(ctl->result).text);
}

static int on_answer(void *context, const char *data, size_t size, bool binary)
{
    struct sender *sender = context;
    cJSON *answer;
    int status = ctl_read_answer(sender->ctl, data, size, &answer);
    (void)binary;
    ++*(flag_at(answer, "dropped") ? &sender->dropped : &sender->shown);
    cJSON_Delete(answer);
    return status;
}

static int read_format(struct sender *sender)
{
    struct ctl *ctl = sender->ctl;
    cJSON *given = ctl_keep(ctl, cJSON_CreateObject());
    json_add(given, "format", cJSON_Duplicate(json_member(ctl->params, "format"), false));
    json_add(given, "transfer", cJSON_Duplicate(json_member(ctl->params, "transfer"), false));
    return params_read(frame_format_params, given, &sender->format, &ctl->error);
}

static int open_stream(struct sender *sender)
{
    struct ctl *ctl = sender->ctl;
    char path[8192] = "/frames?ack=1";
    if (!ctl->arguments.options[OPTION_NAME])
        cJSON_AddStringToObject(ctl->params, "name", "lp586xctl");
    /* The daemon's own time-out would blank the gaps of a slow stream. */
    if (ctl->arguments.options[OPTION_HOLD] || sender->period_ns > NS_PER_S)
        cJSON_AddStringToObject(ctl->params, "timeout_ms", "0");
    const cJSON *option;
    cJSON_ArrayForEach(option, ctl->params) {
        char *json = cJSON_IsString(option) ? NULL : json_exact_text(option, false);
        if (!cJSON_IsNull(option)) {
            text_append(path, sizeof path, "&%s=", option->string);
            value_append_encoded(path, sizeof path, json ? json : text_at(option, ""));
        }
        free(json);
    }
    if (strlen(path) + 1 == sizeof path)
        return error_set(&ctl->error, -EINVAL,
                         "the zone is too long for a URL; name it in the configuration");
    return ctl_open(ctl, &(struct link_request){.path = path, .on_message = on_answer, .context = sender},
                    &sender->link);
}

/* Sets `*size` to less than a frame's at the end of the input. */
static int read_frame(struct sender *sender, size_t *size)
{
    for (*size = 0; *size < sender->frame_size;) {
        bool readable = false;
        int status = link_wait(sender->link, TIME_NEVER, STDIN_FILENO, &readable);
        if (status != 0)
            return status;
        if (!readable)
            continue;
        ssize_t count = read(STDIN_FILENO, sender->frame + *size, sender->frame_size - *size);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR && errno != EAGAIN)
            return error_set(&sender->ctl->error, -EIO, "cannot read standard input: %s", strerror(errno));
        *size += MAX(count, 0);
    }
    return 0;
}

/* Waits until the next frame is due, and no more than `unanswered` are on their way. */
static int wait_for_turn(struct sender *sender, int64_t unanswered)
{
    const struct target *target = &sender->ctl->target;
    int status = 0;
    while (status == 0 && clock_steady_ns() < sender->due_ns)
        status = link_wait(sender->link, sender->due_ns, -1, NULL);
    int64_t deadline_ns = clock_steady_ns() + target->timeout_ms * NS_PER_MS;
    while (status == 0 && sender->sent - sender->shown - sender->dropped > unanswered) {
        if (clock_steady_ns() >= deadline_ns)
            return error_set(&sender->ctl->error, FAILED_UNREACHABLE, "%s has stopped answering frames",
                             target->name);
        status = link_wait(sender->link, deadline_ns, -1, NULL);
    }
    return status;
}

static int send_frames(struct sender *sender)
{
    size_t size;
    int status;
    while ((status = read_frame(sender, &size)) == 0 && size == sender->frame_size) {
        status = wait_for_turn(sender, UNANSWERED_MAX);
        if (status == 0)
            status = link_send(sender->link, sender->frame, size, true);
        if (status != 0)
            return status;
        /* A little lateness is made up, so that the rate holds. After a pause the count starts again. */
        int64_t now_ns = clock_steady_ns();
        sender->due_ns =
            (now_ns - sender->due_ns > sender->period_ns ? now_ns : sender->due_ns) + sender->period_ns;
        sender->sent++;
    }
    if (status == 0)
        status = wait_for_turn(sender, 0);
    if (status == 0 && (size || !sender->sent))
        return error_set(&sender->ctl->error, -EINVAL,
                         "the input ended %zu bytes into frame %lld; a frame has %zu: %s pixels of %s", size,
                         (long long)sender->sent + 1, sender->frame_size, sender->geometry.text,
                         frame_format_name(sender->format));
    while (status == 0 && sender->ctl->arguments.options[OPTION_HOLD])
        status = link_wait(sender->link, TIME_NEVER, -1, NULL);
    return status;
}

static int run_stream(struct ctl *ctl)
{
    struct sender sender = {.ctl = ctl};
    double fps = 0, daemon_fps = 0;
    int status = read_format(&sender);
    if (status == 0)
        status = arguments_number(&ctl->arguments, OPTION_FPS, &fps, &ctl->error);
    if (status == 0)
        status = measure(ctl, &daemon_fps);
    if (status < 0)
        return status;
    sender.geometry = format_size(ctl->result);
    if (isatty(STDIN_FILENO))
        return error_set(&ctl->error, -EINVAL, "pipe raw frames in: %s pixels of %s each",
                         sender.geometry.text, frame_format_name(sender.format));
    double pixels = number_at(ctl->result, "width") * number_at(ctl->result, "height");
    sender.frame_size = (size_t)CLAMP(pixels, 1, 1 << 24) * frame_format_pixel_size(sender.format);
    sender.period_ns = (int64_t)((double)NS_PER_S / (fps > 0 ? fps : MAX(daemon_fps, 1)));
    sender.frame = malloc(sender.frame_size);
    status = sender.frame ? open_stream(&sender) : error_no_memory(&ctl->error);
    if (status == 0)
        status = send_frames(&sender);
    link_destroy(sender.link);
    free(sender.frame);
    json_add_int(ctl->result, "frames", sender.sent);
    json_add_int(ctl->result, "shown", sender.shown);
    json_add_int(ctl->result, "dropped", sender.dropped);
    return status;
}

const struct command stream_commands[] = {
    {"stream", "", "Show raw frames from standard input",
     WITH(NAME) | WITH(ZONE) | WITH(PRIORITY) | WITH(FORMAT) | WITH(TRANSFER) | WITH(INTERPOLATE) |
         WITH(FPS) | WITH(HOLD),
     "ffmpeg -re -i film.mp4 -s \"$(lp586xctl size)\" -f rawvideo -pix_fmt rgb24 - | lp586xctl stream\n"
     "stream --fps 10 --zone bar --interpolate < frames.rgb",
     .run = run_stream},
    {"size", "", "Print the size of a frame, as WIDTHxHEIGHT", WITH(ZONE), "size --zone bar", .run = run_size,
     .show = show_size},
    {0},
};
