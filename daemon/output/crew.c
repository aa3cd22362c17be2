#include "output/crew.h"

#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "chip/registers.h"
#include "output/thread.h"

/* Below the kernel's interrupt threads, at 50, on which the buses depend. */
enum { BUS_PRIORITY = 40, VSYNC_PRIORITY = 41 };

/*
 * A bus is given up after five waits that find it late. Counting waits rather than time means that a stall of
 * the whole machine, which no bus is to blame for, counts only once.
 */
enum { OVERDUE_WAITS = 5 };
#define OVERDUE_WAIT_NS (10 * NS_PER_MS)

/* Some USB bridges report a missing acknowledge as a time-out. A stuck bus takes far longer than this. */
#define QUICK_TIMEOUT_NS (50 * NS_PER_MS)

enum { STOP_PATIENCE_S = 10 };

struct queue {
    struct job *first, *last;
};

struct worker {
    struct crew *crew;
    pthread_t thread;
    pthread_cond_t has_work;
    struct queue queue;
    /* The frame's jobs that are queued or running, and when the running job should end. */
    size_t frame_jobs;
    int64_t expected_end_ns;
    int late_waits;
    /* The frame went on without those jobs. */
    atomic_bool left_out;
    bool stirred;
    /* Its bus was found stuck while stopping, so the remaining jobs are not tried. */
    bool gave_up;
};

struct crew {
    struct crew_options options;
    pthread_mutex_t lock;
    bool stopping;
    struct queue finished;

    pthread_t vsync_thread;
    bool vsync_started, vsync_stirred;
    int timer_fd;
    /* The frame that waits for its pulse. */
    bool frame_open, frame_whole;
    struct latch_order order;
    /* The timer is set for later than the order's time, since the buses were expected to be the last. */
    bool timer_is_backstop;
    bool pulsing, pulsed;
    struct pulse pulse;

    size_t worker_count;
    struct worker workers[];
};

static void enqueue(struct queue *queue, struct job *job)
{
    job->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = job;
    queue->last = job;
}

static void set_timer(struct crew *crew, int64_t at_ns)
{
    struct itimerspec timer = {.it_value = clock_timespec(MAX(at_ns, 1))};
    timerfd_settime(crew->timer_fd, TFD_TIMER_ABSTIME, &timer, NULL);
}

static bool is_uploading(const struct crew *crew)
{
    for (size_t i = 0; i < crew->worker_count; i++) {
        if (crew->workers[i].frame_jobs && !crew->workers[i].left_out)
            return true;
    }
    return false;
}

/*
 * Like all that follow, it is called with the lock held, and gives that up while it waits. The loop hears of
 * the rising edge, so that it can compose the next frame during the pulse.
 */
static void pulse_vsync(struct crew *crew)
{
    bool is_whole = crew->frame_whole, is_safe = is_whole || !crew->order.needs_all;
    struct line *line = is_safe ? crew->options.vsync : NULL;
    crew->pulsing = crew->frame_whole = crew->vsync_stirred = true;
    crew->frame_open = false;
    pthread_mutex_unlock(&crew->lock);
    int status = line ? line->set(line, true) : 0;
    struct pulse pulse = {clock_steady_ns(), is_safe && status == 0, status};
    pthread_mutex_lock(&crew->lock);
    crew->pulse = pulse;
    crew->pulsed = true;
    bool quiet = crew->order.quiet && is_whole;
    pthread_mutex_unlock(&crew->lock);
    if (!quiet)
        crew->options.notify(crew->options.context);

    if (line) {
        clock_sleep_until(pulse.at_ns + VSYNC_HIGH_US * NS_PER_US);
        line->set(line, false);
    }
    pthread_mutex_lock(&crew->lock);
    crew->pulsing = false;
    if (crew->timer_is_backstop && !crew->frame_open && !crew->stopping)
        timerfd_settime(crew->timer_fd, 0, &(struct itimerspec){0}, NULL);
    for (struct worker *worker = crew->workers; worker < crew->workers + crew->worker_count; worker++) {
        if (worker->queue.first)
            pthread_cond_signal(&worker->has_work);
    }
}

static void latch_if_ready(struct crew *crew)
{
    while (crew->frame_open && !crew->pulsing && !crew->stopping && !is_uploading(crew)) {
        if (clock_steady_ns() < crew->order.at_ns) {
            if (crew->timer_is_backstop)
                set_timer(crew, crew->order.at_ns);
            crew->timer_is_backstop = false;
            return;
        }
        pulse_vsync(crew);
    }
}

static void run_job(struct job *job, const atomic_bool *cancel)
{
    job->failures = 0;
    job->busy_ns = 0;
    for (int attempt = 0; attempt < 2; attempt++) {
        int64_t start_ns = clock_steady_ns();
        job->status = port_run_with_retry(job->port, job->script, cancel, &job->failures);
        int64_t took_ns = clock_steady_ns() - start_ns;
        job->busy_ns += took_ns;
        if (job->status != -ETIMEDOUT || took_ns > job->expected_ns + QUICK_TIMEOUT_NS)
            return;
        job->status = -ENXIO;
    }
}

static void carry_out(struct worker *worker, struct job *job)
{
    struct crew *crew = worker->crew;
    worker->expected_end_ns = clock_steady_ns() + 2 * job->expected_ns;
    worker->late_waits = 0;
    pthread_mutex_unlock(&crew->lock);
    if (worker->gave_up)
        job->status = -ETIMEDOUT;
    else
        run_job(job, job->in_frame ? &worker->left_out : NULL);
    pthread_mutex_lock(&crew->lock);

    worker->gave_up = crew->stopping && job->status == -ETIMEDOUT;
    enqueue(&crew->finished, job);
    worker->frame_jobs -= job->in_frame;
    if (job->in_frame && !worker->left_out) {
        crew->frame_whole &= job->status == 0;
        latch_if_ready(crew);
        return;
    }
    if (job->in_frame && job->status == 0)
        job->status = -ECANCELED;
    if (worker->frame_jobs == 0)
        worker->left_out = false;
    crew->options.notify(crew->options.context);
}

static void *run_bus(void *argument)
{
    struct worker *worker = argument;
    struct crew *crew = worker->crew;
    pthread_mutex_lock(&crew->lock);
    while (worker->queue.first || !crew->stopping) {
        struct job *job = worker->queue.first;
        worker->stirred = true;
        if (!job || (job->in_frame && crew->pulsing)) {
            pthread_cond_wait(&worker->has_work, &crew->lock);
            continue;
        }
        worker->queue.first = job->next;
        carry_out(worker, job);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static void leave_out_overdue_buses(struct crew *crew, int64_t now_ns)
{
    for (struct worker *worker = crew->workers; worker < crew->workers + crew->worker_count; worker++) {
        if (worker->frame_jobs == 0 || worker->left_out || crew->pulsing)
            continue;
        worker->late_waits += now_ns - OVERDUE_WAIT_NS >= worker->expected_end_ns;
        if (worker->late_waits >= OVERDUE_WAITS) {
            worker->left_out = true;
            crew->frame_whole = false;
        }
    }
}

/* Others set its timer, so handing over a frame wakes nobody before its time. */
static void *run_vsync(void *argument)
{
    struct crew *crew = argument;
    pthread_mutex_lock(&crew->lock);
    while (!crew->stopping) {
        pthread_mutex_unlock(&crew->lock);
        uint64_t expirations;
        bool expired = read(crew->timer_fd, &expirations, sizeof expirations) > 0;
        pthread_mutex_lock(&crew->lock);
        crew->vsync_stirred = true;
        int64_t now_ns = clock_steady_ns();
        if (!expired || !crew->frame_open || now_ns < crew->order.at_ns)
            continue;
        leave_out_overdue_buses(crew, now_ns);
        if (is_uploading(crew))
            set_timer(crew, now_ns + OVERDUE_WAIT_NS);
        else
            latch_if_ready(crew);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static int start_threads(struct crew *crew)
{
    bool is_real_time = true;
    for (; crew->worker_count < crew->options.bus_count; crew->worker_count++) {
        struct worker *worker = &crew->workers[crew->worker_count];
        worker->crew = crew;
        worker->stirred = true;
        pthread_cond_init(&worker->has_work, NULL);
        int status = thread_start(&worker->thread, run_bus, worker, "bus", BUS_PRIORITY, &is_real_time);
        if (status < 0)
            return status;
    }
    int status = thread_start(&crew->vsync_thread, run_vsync, crew, "vsync", VSYNC_PRIORITY, &is_real_time);
    crew->vsync_started = status == 0;
    if (!is_real_time)
        log_info("real-time priority is not permitted, so VSYNC may waver under load; LimitRTPRIO=%d or "
                 "ulimit -r %d permits it",
                 VSYNC_PRIORITY, VSYNC_PRIORITY);
    return status;
}

int crew_create(struct crew **out, const struct crew_options *options, struct error *error)
{
    struct crew *crew = calloc(1, sizeof *crew + options->bus_count * sizeof crew->workers[0]);
    if (!crew)
        return error_no_memory(error);
    crew->options = *options;
    crew->frame_whole = crew->vsync_stirred = true;
    thread_lock_init(&crew->lock);

    crew->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
    int status = crew->timer_fd < 0 ? error_errno() : start_threads(crew);
    if (status < 0) {
        crew_destroy(crew);
        return error_set(error, status, "cannot start the output threads: %s", strerror(-status));
    }
    *out = crew;
    return 0;
}

bool crew_destroy(struct crew *crew)
{
    if (!crew)
        return true;
    pthread_mutex_lock(&crew->lock);
    crew->stopping = true;
    for (size_t i = 0; i < crew->worker_count; i++)
        pthread_cond_signal(&crew->workers[i].has_work);
    set_timer(crew, 0);
    pthread_mutex_unlock(&crew->lock);

    struct timespec until = {.tv_sec = time(NULL) + STOP_PATIENCE_S};
    if (crew->vsync_started && pthread_timedjoin_np(crew->vsync_thread, NULL, &until) != 0)
        return false;
    for (size_t i = 0; i < crew->worker_count; i++) {
        if (pthread_timedjoin_np(crew->workers[i].thread, NULL, &until) != 0)
            return false;
        pthread_cond_destroy(&crew->workers[i].has_work);
    }
    if (crew->timer_fd >= 0)
        close(crew->timer_fd);

    pthread_mutex_destroy(&crew->lock);
    free(crew);
    return true;
}

void crew_submit(struct crew *crew, size_t bus, struct job *job)
{
    struct worker *worker = &crew->workers[bus];
    pthread_mutex_lock(&crew->lock);
    enqueue(&worker->queue, job);
    worker->frame_jobs += job->in_frame;
    bool can_start = !(job->in_frame && crew->pulsing);
    pthread_mutex_unlock(&crew->lock);
    if (can_start)
        pthread_cond_signal(&worker->has_work);
}

void crew_latch(struct crew *crew, const struct latch_order *order)
{
    pthread_mutex_lock(&crew->lock);
    crew->frame_open = true;
    crew->order = *order;
    crew->timer_is_backstop = order->uploaded_ns > order->at_ns && is_uploading(crew);
    set_timer(crew, crew->timer_is_backstop ? order->uploaded_ns + OVERDUE_WAIT_NS : order->at_ns);
    pthread_mutex_unlock(&crew->lock);
}

struct job *crew_collect(struct crew *crew, bool impatient, struct pulse *pulse, bool *pulsed)
{
    pthread_mutex_lock(&crew->lock);
    crew->order.quiet &= !impatient;
    struct job *finished = crew->finished.first;
    crew->finished.first = NULL;
    *pulse = crew->pulse;
    *pulsed = crew->pulsed;
    crew->pulsed = false;
    pthread_mutex_unlock(&crew->lock);
    return finished;
}

bool crew_is_alive(struct crew *crew)
{
    pthread_mutex_lock(&crew->lock);
    bool alive = crew->vsync_stirred;
    crew->vsync_stirred = false;
    /* An open frame's timer must not be moved, and may never ring: but the frame's end shows life too. */
    if (!crew->frame_open)
        set_timer(crew, 0);
    for (struct worker *worker = crew->workers; worker < crew->workers + crew->worker_count; worker++) {
        alive &= worker->stirred;
        worker->stirred = false;
        pthread_cond_signal(&worker->has_work);
    }
    pthread_mutex_unlock(&crew->lock);
    return alive;
}
