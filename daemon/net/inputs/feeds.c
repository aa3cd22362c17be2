#include "net/inputs/feeds.h"

#include <string.h>

/* A picture that is held for want of a time-out gives way to another sender after this much silence. */
#define GIVE_WAY_NS (2500 * NS_PER_MS)

static void close_feed(struct feed *feed)
{
    if (feed->source)
        feed->source->is_active = false;
    raster_close(&feed->raster);
    *feed = (struct feed){0};
}

void feeds_finish(struct feeds *feeds)
{
    for (size_t i = 0; i < SOURCES_MAX; i++)
        close_feed(&feeds->all[i]);
}

struct source *feeds_hear(struct feeds *feeds, struct input *input, const struct arrival *arrival)
{
    /* This comes first, or held pictures could fill the ledger for ever. */
    struct in6_addr ip = address_host(arrival->from);
    for (struct feed *feed = feeds->all; feed < feeds->all + SOURCES_MAX; feed++) {
        if (feed->source && feed->end_ns == TIME_NEVER &&
            arrival->now_ns - feed->source->packets.last_ns > GIVE_WAY_NS &&
            memcmp(feed->source->id, ip.s6_addr, SOURCE_ID_SIZE) != 0)
            close_feed(feed);
    }
    return ledger_hear(&input->ledger, arrival, NULL);
}

struct feed *feeds_use(struct feeds *feeds, struct input *input, struct source *source,
                       const struct arrival *arrival, bool has_pixels)
{
    struct feed *feed = &feeds->all[source - input->ledger.sources];
    if (!feed->source) {
        if (!has_pixels || !input_open_raster(input, &feed->raster, source, arrival))
            return NULL;
        feed->source = source;
        feed->show_ns = TIME_NEVER;
        source->is_active = true;
    }
    int timeout_ms = input->settings.timeout_ms;
    feed->end_ns = timeout_ms ? arrival->now_ns + timeout_ms * NS_PER_MS : TIME_NEVER;
    return feed;
}

void feeds_end_by(struct feeds *feeds, const union address *address, int64_t end_ns)
{
    struct in6_addr ip = address_host(address);
    for (struct feed *feed = feeds->all; feed < feeds->all + SOURCES_MAX; feed++) {
        if (feed->source && memcmp(feed->source->id, ip.s6_addr, SOURCE_ID_SIZE) == 0)
            feed->end_ns = MIN(feed->end_ns, end_ns);
    }
}

void feed_show(struct feed *feed, struct input *input, int64_t now_ns)
{
    feed->show_ns = TIME_NEVER;
    if (raster_show(&feed->raster))
        ledger_count_frame(&input->ledger, feed->source, now_ns);
}

int64_t feeds_tick(struct feeds *feeds, struct input *input, int64_t now_ns)
{
    int64_t next_ns = TIME_NEVER;
    for (struct feed *feed = feeds->all; feed < feeds->all + SOURCES_MAX; feed++) {
        if (feed->source && feed->end_ns <= now_ns)
            close_feed(feed);
        if (!feed->source)
            continue;
        if (feed->show_ns <= now_ns)
            feed_show(feed, input, now_ns);
        next_ns = MIN(next_ns, MIN(feed->end_ns, feed->show_ns));
    }
    return next_ns;
}
