#include "output/output.h"

#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/log.h"
#include "output/dispatch.h"

/* For a bus thread to wake, and for an upload that takes a little longer than the last. */
#define LEAD_MARGIN_NS (300 * NS_PER_US)
/* Between frames this close, chores wait for the end of the next frame instead of waking the loop. */
#define CHORES_RIDE_ALONG_NS (50 * NS_PER_MS)
/* At rates this low, a chip that needs a frame gets one between the slots, but not sooner than the gap. */
#define OFF_BEAT_PERIOD_NS (100 * NS_PER_MS)
#define OFF_BEAT_GAP_NS (20 * NS_PER_MS)
/* Composing this much early is cheaper than waking again. */
#define EARLY_NS (100 * NS_PER_US)
#define OVERLOAD_LOG_INTERVAL_NS (600 * NS_PER_S)

/* In place of a time. */
#define RINGING INT64_MIN

struct output {
    struct output_options options;
    struct output_settings settings;
    struct hardware hardware;
    struct board board;
    struct dispatch dispatch;
    struct pacer pacer;
    struct meter meter;
    struct rgb16 *frame;

    bool running;
    uv_async_t news;
    uv_poll_t timer;
    /* Runs as soon as the present callback has returned, with no system call. */
    uv_idle_t soon;
    int timer_fd;
    int64_t timer_ns;

    /* When the picture next changes. */
    int64_t change_ns;
    struct frame_plan plan;
    int64_t planned_ns;
    /* A frame is between composing and its pulse. Of that frame: */
    bool in_flight, composed, overloaded, off_beat;
    int64_t upload_ns;
    /* A recent peak of the time from the timer to the start of the upload. */
    int64_t compose_ns;
    int64_t lead_ns, last_pulse_ns;

    int64_t overload_log_ns;
    int vsync_status;
};

static void set_timer(struct output *output, int64_t at_ns)
{
    if (at_ns == output->timer_ns)
        return;
    output->timer_ns = at_ns;
    struct itimerspec timer = {.it_value = clock_timespec(at_ns == TIME_NEVER ? 0 : MAX(at_ns, 1))};
    timerfd_settime(output->timer_fd, TFD_TIMER_ABSTIME, &timer, NULL);
}

/* A picture that was held back is shown before the scene is asked for another. */
static void compose(struct output *output, struct instant now)
{
    int64_t due_ns = output->overloaded ? now.steady_ns + output->upload_ns : output->plan.slot_ns;
    struct instant at = instant_after(now, MAX(due_ns - now.steady_ns, 0));
    if (output->composed || output->change_ns > at.steady_ns)
        return;
    output->composed = true;
    /* The scene may ask for another frame while it composes. */
    output->change_ns = TIME_NEVER;
    int64_t next_ns = output->options.compose(output->options.context, at, output->frame);
    output->change_ns = MIN(output->change_ns, next_ns <= at.steady_ns ? 0 : next_ns);
}

static bool keeps_pulsing(const struct output *output)
{
    return output->board.lit && output->hardware.vsync;
}

/* With adaptive pacing, a still picture's next frame is a repeat, unless output_wake() comes first. */
static int64_t next_compose_ns(const struct output *output)
{
    int64_t period_ns = pacer_period_ns(&output->pacer);
    if (output->pacer.pacing == PACING_ADAPTIVE) {
        int64_t repeat_ns = output->plan.slot_ns + pacer_repeat_ns(&output->pacer) - output->lead_ns;
        bool rests = keeps_pulsing(output) && board_frame_due_ns(&output->board) > repeat_ns;
        return rests && output->change_ns > repeat_ns + output->lead_ns ? repeat_ns : TIME_NEVER;
    }
    bool follows = 2 * output->lead_ns <= period_ns && (keeps_pulsing(output) || output->change_ns == 0);
    return follows ? output->plan.slot_ns + period_ns - output->lead_ns : TIME_NEVER;
}

/*
 * When the time of the next frame is sure and near, and no client or chore waits for this one's end, the loop
 * sleeps through the pulse. That spares one wake-up in every frame.
 */
static bool sleep_through_pulse(struct output *output, int64_t chore_ns)
{
    int64_t next_ns = next_compose_ns(output), slot_ns = output->plan.slot_ns;
    if (output->off_beat || next_ns - slot_ns > CHORES_RIDE_ALONG_NS || chore_ns <= slot_ns ||
        (output->composed && output->options.awaits_shown(output->options.context)))
        return false;
    set_timer(output, next_ns);
    return true;
}

static void start_frame(struct output *output, struct instant now, int64_t chore_ns)
{
    int64_t period_ns = pacer_period_ns(&output->pacer);
    output->in_flight = true;
    if (!output->off_beat)
        compose(output, now);
    board_plan_frame(&output->board, output->frame, now.steady_ns);
    int64_t started_ns = clock_steady_ns();
    output->upload_ns = dispatch_frame(&output->dispatch);

    int64_t pulse_ns = output->hardware.vsync ? VSYNC_HIGH_US * NS_PER_US : 0;
    output->overloaded = output->upload_ns + pulse_ns > period_ns;
    struct latch_order order = {output->off_beat ? 0 : output->plan.slot_ns, started_ns + output->upload_ns,
                                output->board.needs_all, sleep_through_pulse(output, chore_ns)};
    /* When the buses cannot keep up, waiting for a slot would only lower the rate further. */
    if (output->overloaded && output->plan.continues)
        order.at_ns = MIN(order.at_ns, output->pacer.pulse_ns + period_ns);
    crew_latch(output->dispatch.crew, &order);

    int64_t took_ns = started_ns - MAX(output->plan.compose_ns, output->planned_ns);
    output->compose_ns = MAX(MIN(took_ns, period_ns / 4), output->compose_ns - output->compose_ns / 32);
}

static void plan_frame(struct output *output, struct instant now)
{
    int64_t upload_ns = dispatch_full_frame_ns(&output->dispatch);
    output->lead_ns = output->compose_ns + upload_ns + upload_ns / 8 + LEAD_MARGIN_NS;
    struct frame_request request = {MIN(output->change_ns, board_frame_due_ns(&output->board)),
                                    keeps_pulsing(output), output->lead_ns};
    struct frame_plan plan = pacer_plan(&output->pacer, now, &request);
    /* Frames follow each other only if that was so when the last one ended. */
    bool is_first = output->planned_ns == 0;
    plan.continues &= is_first;
    if (is_first || plan.slot_ns < output->plan.slot_ns) {
        output->plan = plan;
        output->planned_ns = plan.continues ? output->last_pulse_ns : now.steady_ns;
    }
}

static int64_t off_beat_ns(const struct output *output)
{
    if (pacer_period_ns(&output->pacer) <= OFF_BEAT_PERIOD_NS)
        return TIME_NEVER;
    return MAX(board_chips_due_ns(&output->board), output->last_pulse_ns + OFF_BEAT_GAP_NS);
}

/* Does what is due between two frames, and sets the timer for what comes next. */
static void advance(struct output *output, struct instant now)
{
    board_advance(&output->board, now.steady_ns);
    plan_frame(output, now);
    int64_t frame_ns = MIN(output->plan.compose_ns, off_beat_ns(output));
    int64_t chore_ns = dispatch_chores(&output->dispatch, now.steady_ns, frame_ns);
    output->off_beat = output->plan.compose_ns > now.steady_ns + OFF_BEAT_GAP_NS;
    if (output->off_beat ? frame_ns <= now.steady_ns : output->plan.compose_ns <= now.steady_ns + EARLY_NS) {
        start_frame(output, now, chore_ns);
        return;
    }
    frame_ns = output->off_beat ? frame_ns : output->plan.compose_ns;
    set_timer(output, chore_ns < frame_ns - CHORES_RIDE_ALONG_NS ? chore_ns : frame_ns);
}

static void report_trouble(struct output *output, const struct pulse *pulse, bool window_closed)
{
    if (pulse->status < 0 && output->vsync_status == 0)
        log_error("cannot drive VSYNC: %s", strerror(-pulse->status));
    output->vsync_status = pulse->status;

    const struct meter_window *window = &output->meter.closed;
    if (window_closed && meter_window_is_overloaded(window) && pulse->at_ns >= output->overload_log_ns) {
        log_warning("the buses cannot keep up with %g fps, so the rate is down to %.0f; use a faster or a "
                    "second bus, fewer lines or \"bits\": 8, or lower fps",
                    output->settings.fps, meter_window_fps(window));
        output->overload_log_ns = pulse->at_ns + OVERLOAD_LOG_INTERVAL_NS;
    }
}

static void end_frame(struct output *output, const struct pulse *pulse, struct instant now)
{
    struct meter *meter = &output->meter;
    board_frame_done(&output->board, pulse->latched, pulse->at_ns);
    output->in_flight = false;
    output->last_pulse_ns = pulse->at_ns;
    if (output->off_beat)
        return;
    meter->missed +=
        (uint64_t)pacer_pulsed(&output->pacer, &output->plan, pulse->at_ns, now) + !pulse->latched;
    int64_t lateness_ns = MAX(pulse->at_ns - output->plan.slot_ns, 0);
    report_trouble(output, pulse,
                   pulse->latched && meter_add_frame(meter, pulse->at_ns, lateness_ns, output->overloaded));
    output->planned_ns = 0;
    if (output->composed && pulse->latched) {
        output->composed = false;
        output->options.shown(output->options.context, instant_after(now, pulse->at_ns - now.steady_ns));
    }
}

static void attend(struct output *output, bool impatient)
{
    if (!output->running)
        return;
    struct instant now = clock_now(output->options.clock);
    struct pulse pulse;
    if (dispatch_collect(&output->dispatch, impatient, &pulse, now.steady_ns))
        end_frame(output, &pulse, now);
    if (!output->in_flight)
        advance(output, now);
    output->options.progressed(output->options.context);
}

static void on_news(uv_async_t *news)
{
    attend(news->data, false);
}

/* Setting the timer also takes back its ringing, so it need not be read. */
static void on_timer(uv_poll_t *timer, int status, int events)
{
    (void)status;
    (void)events;
    struct output *output = timer->data;
    if (clock_steady_ns() < output->timer_ns)
        return;
    output->timer_ns = RINGING;
    attend(output, true);
    if (output->timer_ns == RINGING)
        set_timer(output, TIME_NEVER);
}

static void on_soon(uv_idle_t *soon)
{
    uv_idle_stop(soon);
    attend(soon->data, true);
}

static void notify(void *context)
{
    uv_async_send(&((struct output *)context)->news);
}

static int open_handles(struct output *output, struct error *error)
{
    uv_loop_t *loop = output->options.loop;
    output->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    int status = output->timer_fd < 0 ? error_errno() : uv_poll_init(loop, &output->timer, output->timer_fd);
    if (status == 0) {
        output->timer.data = output;
        status = uv_async_init(loop, &output->news, on_news);
    }
    if (status < 0)
        return error_set(error, status, "cannot make the frame clock: %s", strerror(-status));
    uv_idle_init(loop, &output->soon);
    output->news.data = output->soon.data = output;
    return uv_poll_start(&output->timer, UV_READABLE, on_timer);
}

int output_create(struct output **out, const struct output_options *options, struct error *error)
{
    struct output *output = *out = calloc(1, sizeof *output);
    if (!output)
        return error_no_memory(error);
    const struct hardware_settings *hardware = options->hardware;
    output->options = *options;
    output->timer_fd = -1;
    output->timer_ns = TIME_NEVER;
    output->frame = calloc(options->pixel_count, sizeof *output->frame);
    int status = output->frame ? open_handles(output, error) : error_no_memory(error);
    if (status == 0)
        status = board_init(&output->board, hardware->chips, hardware->chip_count, error);
    if (status == 0)
        status = hardware_open(&output->hardware, hardware, options->simulate, error);
    if (status == 0) {
        struct crew_options crew = {hardware->bus_count, output->hardware.vsync, notify, output};
        status =
            dispatch_init(&output->dispatch, &output->board, &output->hardware, &output->meter, &crew, error);
    }
    output->running = status == 0;
    if (status == 0)
        output_configure(output, options->settings);
    return status;
}

void output_stop(struct output *output)
{
    if (!output)
        return;
    output->running = false;
    if (!dispatch_finish(&output->dispatch)) {
        log_error("a bus is stuck in the kernel, so its LEDs may stay lit");
        if (output->hardware.enable)
            output->hardware.enable->set(output->hardware.enable, false);
        _exit(EXIT_FAILURE);
    }
    if (output->timer.data)
        uv_close((uv_handle_t *)&output->timer, NULL);
    if (output->news.data) {
        uv_close((uv_handle_t *)&output->news, NULL);
        uv_close((uv_handle_t *)&output->soon, NULL);
    }
}

void output_destroy(struct output *output)
{
    if (!output)
        return;
    if (output->timer_fd >= 0)
        close(output->timer_fd);
    hardware_close(&output->hardware);
    board_finish(&output->board);
    free(output->frame);
    free(output);
}

void output_configure(struct output *output, const struct output_settings *settings)
{
    output->settings = *settings;
    output->pacer.pacing = settings->pacing;
    pacer_set_rate(&output->pacer, settings->fps);
    output->board.power_limit_ma = settings->power_limit_ma;
    output->board.i2c_broadcast = settings->i2c_broadcast;
    if (!output->in_flight)
        output->plan.slot_ns = TIME_NEVER;
    output->change_ns = 0;
    output_attend(output);
}

void output_wake(struct output *output)
{
    bool is_news = output->change_ns != 0;
    output->change_ns = 0;
    if (!is_news || !output->running)
        return;
    /* The caller may be in the middle of a change, so nothing is composed from here even if it is due. */
    if (output->pacer.pacing == PACING_ADAPTIVE)
        uv_idle_start(&output->soon, on_soon);
    if (output->pacer.pacing == PACING_ADAPTIVE || output->in_flight)
        return;
    plan_frame(output, clock_now(output->options.clock));
    set_timer(output, MAX(MIN(output->timer_ns, output->plan.compose_ns), 1));
}

struct board *output_board(struct output *output)
{
    return &output->board;
}

void output_attend(struct output *output)
{
    if (output->running)
        notify(output);
}

bool output_is_ready(const struct output *output)
{
    for (size_t i = 0; i < output->board.count; i++) {
        if (!chip_was_tried(&output->board.chips[i].chip))
            return false;
    }
    return true;
}

int64_t output_compose_due_ns(const struct output *output)
{
    if (!output->in_flight)
        return output->plan.compose_ns;
    /* The timer is set during a frame only when the loop is to sleep through its pulse. */
    return output->timer_ns == RINGING ? TIME_NEVER : output->timer_ns;
}

bool output_is_alive(struct output *output)
{
    return output->running && crew_is_alive(output->dispatch.crew);
}

void output_read_picture(const struct output *output, struct rgb16 *frame)
{
    memset(frame, 0, output->options.pixel_count * sizeof *frame);
    for (size_t i = 0; i < output->board.count; i++) {
        const struct chip *chip = &output->board.chips[i].chip;
        struct sim_report report;
        if (output->hardware.sim) {
            sim_report(output->hardware.sim, i, &report);
            wiring_show(&chip->settings.wiring, report.registers, frame);
        } else if (chip->state == CHIP_OK) {
            wiring_show(&chip->settings.wiring, chip->held, frame);
        }
    }
}

const struct meter *output_meter(const struct output *output)
{
    return &output->meter;
}

const struct output_settings *output_settings(const struct output *output)
{
    return &output->settings;
}

struct sim *output_sim(const struct output *output)
{
    return output->hardware.sim;
}
