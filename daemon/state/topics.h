/* How the parts of the state say that they have changed. */
#pragma once

enum state_topic {
    STATE_PRESETS = 1,
    STATE_PLAYLISTS = 2,
    STATE_SCHEDULE = 4,
    STATE_IMAGES = 8,
    STATE_STORAGE = 16,
    /* Something that the live file holds. */
    STATE_LIVE = 32,
};

struct state_listener {
    void *context;
    /* Gets a set of state_topic. */
    void (*changed)(void *context, unsigned topics);
};

static inline void state_listener_tell(const struct state_listener *listener, unsigned topics)
{
    if (listener->changed)
        listener->changed(listener->context, topics);
}
