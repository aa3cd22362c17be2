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
};

struct crew {
    struct crew_options options;
    pthread_mutex_t lock;
    bool stopping;
    struct queue finished;

    pthread_t vsync_thread;
    bool vsync_started, vsync_stirred;
    int timer_fd;
    pthread_cond_t uploaded;
    /* The frame that waits for its pulse. */
    bool frame_open, frame_whole, needs_all;
    int64_t latch_ns;
    bool vsync_high, pulsed;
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

/* Called with the lock held, which it gives up while the bus is busy. */
static void carry_out(struct worker *worker, struct job *job)
{
    struct crew *crew = worker->crew;
    int64_t start_ns = clock_steady_ns();
    worker->expected_end_ns = start_ns + 2 * job->expected_ns;
    worker->late_waits = 0;
    pthread_mutex_unlock(&crew->lock);
    job->failures = 0;
    job->status =
        port_run_with_retry(job->port, job->script, job->in_frame ? &worker->left_out : NULL, &job->failures);
    job->busy_ns = clock_steady_ns() - start_ns;
    pthread_mutex_lock(&crew->lock);

    enqueue(&crew->finished, job);
    worker->frame_jobs -= job->in_frame;
    if (job->in_frame && !worker->left_out) {
        crew->frame_whole &= job->status == 0;
        if (worker->frame_jobs == 0)
            pthread_cond_signal(&crew->uploaded);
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
        if (!job || (job->in_frame && crew->vsync_high)) {
            pthread_cond_wait(&worker->has_work, &crew->lock);
            continue;
        }
        worker->queue.first = job->next;
        carry_out(worker, job);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

/* Returns whether any bus is still to be waited for. */
static bool review_buses(struct crew *crew, bool waited)
{
    bool uploading = false;
    for (struct worker *worker = crew->workers; worker < crew->workers + crew->worker_count; worker++) {
        if (worker->frame_jobs == 0 || worker->left_out)
            continue;
        worker->late_waits += waited && clock_steady_ns() - OVERDUE_WAIT_NS >= worker->expected_end_ns;
        if (worker->late_waits >= OVERDUE_WAITS) {
            worker->left_out = true;
            crew->frame_whole = false;
        } else {
            uploading = true;
        }
    }
    return uploading;
}

static void wait_for_uploads(struct crew *crew)
{
    for (bool waited = false; review_buses(crew, waited);) {
        struct timespec until = clock_timespec(clock_steady_ns() + OVERDUE_WAIT_NS);
        waited = pthread_cond_timedwait(&crew->uploaded, &crew->lock, &until) == ETIMEDOUT;
        crew->vsync_stirred = true;
    }
}

/* The loop hears of the rising edge, so that it composes the next frame during the pulse. */
static void pulse_vsync(struct crew *crew)
{
    struct pulse pulse = {.latched = crew->frame_whole || !crew->needs_all};
    struct line *line = pulse.latched ? crew->options.vsync : NULL;
    crew->vsync_high = line;
    pthread_mutex_unlock(&crew->lock);
    if (line)
        pulse.status = line->set(line, true);
    pulse.at_ns = clock_steady_ns();
    pthread_mutex_lock(&crew->lock);
    crew->pulse = pulse;
    crew->pulsed = true;
    crew->frame_open = false;
    crew->frame_whole = true;
    pthread_mutex_unlock(&crew->lock);
    crew->options.notify(crew->options.context);

    if (line) {
        clock_sleep_until(pulse.at_ns + VSYNC_HIGH_US * NS_PER_US);
        line->set(line, false);
    }
    pthread_mutex_lock(&crew->lock);
    crew->vsync_high = false;
    for (struct worker *worker = crew->workers; worker < crew->workers + crew->worker_count; worker++) {
        if (worker->queue.first)
            pthread_cond_signal(&worker->has_work);
    }
}

/* The loop sets the timer, so handing over a frame wakes nobody before its time. */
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
        if (expired && crew->frame_open && !crew->stopping && clock_steady_ns() >= crew->latch_ns) {
            wait_for_uploads(crew);
            pulse_vsync(crew);
        }
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static void set_timer(struct crew *crew, int64_t at_ns)
{
    struct itimerspec timer = {.it_value = clock_timespec(MAX(at_ns, 1))};
    timerfd_settime(crew->timer_fd, TFD_TIMER_ABSTIME, &timer, NULL);
}

static int start_threads(struct crew *crew)
{
    bool is_real_time = true;
    for (; crew->worker_count < crew->options.bus_count; crew->worker_count++) {
        struct worker *worker = &crew->workers[crew->worker_count];
        worker->crew = crew;
        worker->stirred = true;
        thread_condition_init(&worker->has_work);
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
    thread_condition_init(&crew->uploaded);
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
    pthread_cond_destroy(&crew->uploaded);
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
    bool can_start = !(job->in_frame && crew->vsync_high);
    pthread_mutex_unlock(&crew->lock);
    if (can_start)
        pthread_cond_signal(&worker->has_work);
}

void crew_latch(struct crew *crew, int64_t at_ns, bool needs_all)
{
    pthread_mutex_lock(&crew->lock);
    crew->frame_open = true;
    crew->needs_all = needs_all;
    crew->latch_ns = at_ns;
    pthread_mutex_unlock(&crew->lock);
    set_timer(crew, at_ns);
}

struct job *crew_collect(struct crew *crew, struct pulse *pulse, bool *pulsed)
{
    pthread_mutex_lock(&crew->lock);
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
    /* An open frame's timer does as well, and must not be moved. */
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
