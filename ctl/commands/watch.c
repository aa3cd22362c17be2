/* The live picture. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/limits.h"
#include "base/text.h"
#include "ctl/command.h"
#include "ctl/drawing.h"
#include "ctl/table.h"
#include "ctl/terminal.h"

struct watcher {
    struct ctl *ctl;
    const cJSON *info;
    struct terminal terminal;
    struct drawing drawing;
    uint8_t *frame;
    size_t pixel_count;
    /* How many pictures are still wanted. Negative for all. */
    double left;
    bool stale;
};

static void print_as_json(const struct watcher *watcher)
{
    printf("{\"width\":%g,\"height\":%g,\"pixels\":[", number_at(watcher->info, "width"),
           number_at(watcher->info, "height"));
    for (const uint8_t *at = watcher->frame; at < watcher->frame + 3 * watcher->pixel_count; at += 3)
        printf("%s\"#%02x%02x%02x\"", at == watcher->frame ? "" : ",", at[0], at[1], at[2]);
    puts("]}");
}

static int on_frame(void *context, const char *data, size_t size, bool binary)
{
    struct watcher *watcher = context;
    if (!binary || size != 3 * watcher->pixel_count)
        return error_set(&watcher->ctl->error, FAILED_UNREACHABLE,
                         "a preview of %zu bytes does not fit the canvas", size);
    memcpy(watcher->frame, data, size);
    /* A screen needs only the newest picture, so that a slow one does not fall behind. */
    watcher->stale = true;
    if (watcher->terminal.taken)
        return 0;
    if (watcher->ctl->arguments.options[OPTION_JSON]) {
        print_as_json(watcher);
    } else {
        drawing_print(&watcher->drawing, watcher->frame, stdout);
        if (watcher->left != 1)
            putchar('\n');
    }
    return fflush(stdout) != 0 || --watcher->left == 0 ? LINK_ENOUGH : 0;
}

static int lay_out(struct watcher *watcher)
{
    struct winsize size = terminal_size();
    drawing_finish(&watcher->drawing);
    return drawing_init(&watcher->drawing, watcher->info, size.ws_col, MAX(size.ws_row - 2, 1),
                        &watcher->ctl->error);
}

static void redraw(struct watcher *watcher)
{
    struct cell caption;
    text_escape(
        caption.text, sizeof caption.text,
        cell_format("%s at %s; q quits", format_size(watcher->info).text, watcher->ctl->target.name).text);
    fputs(TERMINAL_HOME, stdout);
    drawing_print(&watcher->drawing, watcher->frame, stdout);
    printf("%.*s", terminal_size().ws_col - 1, caption.text);
    fflush(stdout);
    watcher->stale = false;
}

static int follow(struct watcher *watcher, struct link *link)
{
    int status = 0;
    while (status == 0) {
        bool readable = false;
        status = link_wait(link, TIME_NEVER, watcher->terminal.taken ? watcher->terminal.fd : -1, &readable);
        enum terminal_event event = readable ? terminal_read(&watcher->terminal) : TERMINAL_NOTHING;
        if (event == TERMINAL_QUIT)
            return 0;
        if (status == 0 && event == TERMINAL_RESIZED) {
            status = lay_out(watcher);
            fputs(TERMINAL_CLEAR, stdout);
            watcher->stale = true;
        }
        if (status == 0 && watcher->stale && watcher->terminal.taken)
            redraw(watcher);
    }
    return status;
}

static int watch(struct watcher *watcher, double fps)
{
    struct ctl *ctl = watcher->ctl;
    int status = lay_out(watcher);
    if (status == 0 && watcher->left < 0 && !ctl->arguments.options[OPTION_JSON] && isatty(STDOUT_FILENO))
        status = terminal_init(&watcher->terminal, &ctl->error);
    struct cell path = cell_format("/preview?fps=%g", fps);
    struct link *link = NULL;
    if (status == 0)
        status = ctl_open(
            ctl, &(struct link_request){.path = path.text, .on_message = on_frame, .context = watcher},
            &link);
    if (status == 0)
        status = follow(watcher, link);
    link_destroy(link);
    terminal_finish(&watcher->terminal);
    drawing_finish(&watcher->drawing);
    return MIN(status, 0);
}

static int run_watch(struct ctl *ctl)
{
    struct watcher watcher = {.ctl = ctl, .left = ctl->arguments.options[OPTION_ONCE] ? 1 : -1};
    double fps = 30;
    int status = arguments_number(&ctl->arguments, OPTION_FPS, &fps, &ctl->error);
    if (status == 0)
        status = arguments_number(&ctl->arguments, OPTION_COUNT, &watcher.left, &ctl->error);
    if (status == 0)
        status = ctl_call(ctl, "info.get", NULL);
    if (status < 0)
        return status;
    watcher.info = ctl->result;
    double pixels = number_at(watcher.info, "width") * number_at(watcher.info, "height");
    watcher.pixel_count = (size_t)CLAMP(pixels, 1, LIMIT_CANVAS_PIXELS);
    watcher.frame = calloc(watcher.pixel_count, 3);
    status = watcher.frame ? watch(&watcher, fps) : error_no_memory(&ctl->error);
    free(watcher.frame);
    return status;
}

const struct command watch_commands[] = {
    {"watch", "", "Show the LEDs live, in a true-colour terminal", WITH(FPS) | WITH(COUNT) | WITH(ONCE),
     "watch\nwatch --once --json", .run = run_watch, .prints = true},
    {0},
};
