#include "output/meter.h"

#include "base/clock.h"
#include "base/macros.h"

#define WINDOW_NS (500 * NS_PER_MS)
/* Longer than the period at 1 fps. */
#define SILENCE_NS (1500 * NS_PER_MS)

const int64_t lateness_bounds_us[LATENESS_BUCKETS] = {25, 50, 100, 250, 500, 1000, 2500, 5000, 10000, 50000};

void meter_add_bus_time(struct meter *meter, size_t chip, size_t bus, int64_t busy_ns)
{
    meter->busy_ns[chip] += busy_ns;
    meter->open.busy_ns[bus] += busy_ns;
}

bool meter_add_frame(struct meter *meter, int64_t at_ns, int64_t lateness_ns, bool overloaded)
{
    meter->shown++;
    meter->lateness_ns += lateness_ns;
    for (size_t i = 0; i < LATENESS_BUCKETS; i++)
        meter->lateness_counts[i] += lateness_ns <= lateness_bounds_us[i] * NS_PER_US;

    struct meter_window *window = &meter->open;
    if (at_ns - (window->start_ns + window->length_ns) > SILENCE_NS) {
        *window = (struct meter_window){.start_ns = at_ns};
        return false;
    }
    window->length_ns = at_ns - window->start_ns;
    window->frames++;
    window->overloaded_frames += overloaded;
    window->lateness_ns += lateness_ns;
    window->worst_lateness_ns = MAX(window->worst_lateness_ns, lateness_ns);
    if (window->length_ns < WINDOW_NS)
        return false;
    meter->closed = *window;
    *window = (struct meter_window){.start_ns = at_ns};
    return true;
}

struct meter_window meter_recent(const struct meter *meter, int64_t now_ns)
{
    bool is_recent = now_ns - (meter->closed.start_ns + meter->closed.length_ns) <= SILENCE_NS;
    return is_recent ? meter->closed : (struct meter_window){0};
}

double meter_window_fps(const struct meter_window *window)
{
    return window->frames ? (double)window->frames * NS_PER_S / (double)window->length_ns : 0;
}

bool meter_window_is_overloaded(const struct meter_window *window)
{
    return 2 * window->overloaded_frames > window->frames;
}
