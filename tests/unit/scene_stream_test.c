#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "tests/support/scene_rig.h"

static const struct frame_format linear = {PIXEL_RGB16, TRANSFER_LINEAR, false};

struct sender {
    struct scene_rig *rig;
    struct stream *stream;
    int64_t opened_ns;
    uint64_t number;
    /* "1@10 2- ": frame 1 was shown 10 ms after the opening, and frame 2 was dropped. */
    char acks[256];
};

static void on_frame(void *context, uint64_t number, bool shown, int64_t shown_ns)
{
    struct sender *sender = context;
    if (shown)
        text_append(sender->acks, sizeof sender->acks, "%" PRIu64 "@%" PRId64 " ", number,
                    (shown_ns - sender->opened_ns) / NS_PER_MS);
    else
        text_append(sender->acks, sizeof sender->acks, "%" PRIu64 "- ", number);
}

static void open_sender(struct sender *sender, struct scene_rig *rig, struct stream_options options)
{
    *sender = (struct sender){.rig = rig, .opened_ns = rig->now.clock_ns};
    options.priority = 100;
    options.on_frame = on_frame;
    options.context = sender;
    assert_ok(stream_open(&sender->stream, rig->scene, &options, &rig->error), &rig->error);
}

/* Sends a grey frame, for `at_ms` after the opening. */
static int try_send(struct sender *sender, uint16_t level, int64_t at_ms)
{
    uint8_t bytes[36];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = i % 2 ? level >> 8 : level & 0xFF;
    return stream_push(sender->stream, linear, bytes, ++sender->number, sender->opened_ns + at_ms * NS_PER_MS,
                       &sender->rig->error);
}

static void send_grey(struct sender *sender, uint16_t level, int64_t at_ms)
{
    assert_ok(try_send(sender, level, at_ms), &sender->rig->error);
}

RIG_TEST(every_sixteen_bit_level_arrives_exactly)
{
    struct sender sender;
    rig_set(rig, "{'effect':'plasma'}");
    open_sender(&sender, rig, (struct stream_options){0});
    /* With alpha, the layer below is drawn and blended, not skipped. */
    for (size_t samples = 3; samples <= 4; samples++) {
        const struct frame_format format = {samples == 3 ? PIXEL_RGB16 : PIXEL_RGBA16, TRANSFER_LINEAR,
                                            false};
        for (unsigned first = 0; first < 65536; first += 18) {
            uint8_t bytes[48];
            memset(bytes, 0xFF, sizeof bytes);
            for (size_t i = 0; i < 18; i++) {
                bytes[2 * (i / 3 * samples + i % 3)] = (first + i) & 0xFF;
                bytes[2 * (i / 3 * samples + i % 3) + 1] = (first + i) >> 8 & 0xFF;
            }
            assert_int_equal(stream_push(sender.stream, format, bytes, 0, 0, &rig->error), 0);
            rig_compose(rig, 10);
            for (unsigned i = 0, level = first; i < 6; i++, level += 3)
                assert_pixel(rig->frame[i], level & 0xFFFF, (level + 1) & 0xFFFF, (level + 2) & 0xFFFF);
        }
    }
    stream_close(sender.stream);
}

RIG_TEST(the_newest_frame_wins_and_each_is_answered_once)
{
    struct sender sender;
    open_sender(&sender, rig, (struct stream_options){0});
    send_grey(&sender, 100, 0);
    send_grey(&sender, 200, 0);
    assert_int_equal(rig_compose(rig, 10).r, 200);
    assert_int_equal(rig_compose(rig, 10).r, 200);
    assert_int_equal(rig->next_ns, TIME_NEVER);
    send_grey(&sender, 300, 0);
    stream_close(sender.stream);
    assert_int_equal(rig_compose(rig, 10).r, 0);
    assert_string_equal(sender.acks, "1- 2@10 ");
}

RIG_TEST(a_sender_that_stalls_hands_the_display_back)
{
    struct sender sender;
    rig_set(rig, "{'effect':'solid'}");
    open_sender(&sender, rig, (struct stream_options){.timeout_ms = 500});
    assert_int_equal(rig_compose(rig, 10).r, 65535);
    send_grey(&sender, 100, 0);
    assert_int_equal(rig_compose(rig, 490).r, 100);
    assert_int_equal(rig->next_ns, rig->now.steady_ns + 10 * NS_PER_MS);
    assert_int_equal(rig_compose(rig, 10).r, 65535);
    assert_int_equal(rig->next_ns, TIME_NEVER);
    send_grey(&sender, 200, 0);
    assert_int_equal(rig_compose(rig, 10).r, 200);
    stream_close(sender.stream);
}

RIG_TEST(interpolation_makes_a_slow_ramp_smooth)
{
    struct sender sender;
    open_sender(&sender, rig, (struct stream_options){.interpolate = true});
    int last = 0;
    for (int frame = 0; frame < 40; frame++) {
        send_grey(&sender, frame * 1000, 0);
        for (int step = 0; step < 5; step++) {
            int level = rig_compose(rig, 10).r;
            /* 1000 in 50 ms is 200 in each of the display's frames. */
            if (frame >= 4)
                assert_near(level - last, 200, 2);
            last = level;
        }
    }
    assert_int_equal(rig_compose(rig, 10).r, 39000);
    assert_int_equal(rig->next_ns, TIME_NEVER);
    stream_close(sender.stream);
}

RIG_TEST(interpolation_rides_out_jitter)
{
    struct sender sender;
    uint64_t seed = 1;
    open_sender(&sender, rig, (struct stream_options){.interpolate = true});
    int last = 0;
    for (int ms = 0, frame = 0, send_ms = 0; ms < 3000; ms++) {
        if (ms == send_ms) {
            send_grey(&sender, frame * 1000, 0);
            send_ms = ++frame * 50 + (int)test_random(&seed, 10);
        }
        rig->now = instant_after(rig->now, NS_PER_MS);
        int level = ms % 10 ? last : rig_compose(rig, 0).r;
        if (ms % 10 == 0 && ms > 200)
            assert_in_range(level - last, 100, 300);
        last = level;
    }
    stream_close(sender.stream);
}

RIG_TEST(timed_frames_take_the_nearest_vsync_in_any_order)
{
    struct sender sender;
    open_sender(&sender, rig, (struct stream_options){.timed = true, .timeout_ms = 15});
    send_grey(&sender, 400, 56);
    send_grey(&sender, 100, 24);
    send_grey(&sender, 200, 37);
    send_grey(&sender, 300, 43);
    static const int levels[] = {0, 100, 100, 300, 300, 400, 400, 0};
    for (size_t i = 0; i < ARRAY_SIZE(levels); i++)
        assert_int_equal(rig_compose(rig, 10).r, levels[i]);
    send_grey(&sender, 500, -1000000);
    assert_int_equal(rig_compose(rig, 10).r, 500);
    assert_string_equal(sender.acks, "2@20 3- 4@40 1@60 5@90 ");
    stream_close(sender.stream);
}

RIG_TEST(timed_frames_are_bounded)
{
    struct sender sender;
    open_sender(&sender, rig, (struct stream_options){.timed = true});
    assert_int_equal(try_send(&sender, 1, 2001), -ERANGE);
    assert_contains(rig->error.message, "more than 2000 ms ahead");
    int taken = 0;
    while (taken < 10000 && try_send(&sender, 1, 2000) == 0)
        taken++;
    assert_in_range(taken, 480, 500);
    assert_string_equal(sender.acks, "");
    stream_close(sender.stream);
}

RIG_TEST(timed_frames_glide_between_their_own_times)
{
    struct sender sender;
    open_sender(&sender, rig, (struct stream_options){.timed = true, .interpolate = true});
    send_grey(&sender, 1000, 10);
    send_grey(&sender, 5000, 50);
    send_grey(&sender, 1000, 70);
    static const int levels[] = {1000, 2000, 3000, 4000, 5000, 3000, 1000, 1000};
    for (size_t i = 0; i < ARRAY_SIZE(levels); i++)
        assert_int_equal(rig_compose(rig, 10).r, levels[i]);
    stream_close(sender.stream);
}

RIG_TEST(timed_frames_outlive_a_clock_step)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        struct sender sender;
        open_sender(&sender, rig, (struct stream_options){.timed = true});
        send_grey(&sender, 100, 20);
        rig_step_clock(rig, sign * 600);
        assert_int_equal(rig_compose(rig, 10).r, 0);
        assert_int_equal(rig_compose(rig, 10).r, 100);
        stream_close(sender.stream);
    }
}

RIG_TEST(a_stream_can_be_changed_and_cleared)
{
    struct sender sender;
    struct sender second;
    open_sender(&sender, rig, (struct stream_options){.name = "cam", .timeout_ms = 100, .source = "ws 1"});
    open_sender(&second, rig, (struct stream_options){.name = "cam"});
    rig_set(rig, "{'name':'cam-2','priority':1}");
    stream_close(second.stream);

    send_grey(&sender, 1000, 0);
    rig_set(rig, "{'name':'cam','opacity':0.5}");
    assert_int_equal(rig_compose(rig, 10).r, 500);
    assert_int_equal(rig_try(rig, "{'name':'cam','effect':'solid'}"), -EINVAL);
    assert_contains(rig->error.message, "\"cam\" is a stream from ws 1");
    assert_int_equal(rig_try(rig, "{'name':'cam','zone':'wan'}"), -EINVAL);
    assert_contains(rig->error.message, "it has 1 pixels, but the frames of the layer \"cam\" have 6");

    assert_true(layers_clear(rig->scene, "cam", 0));
    for (int i = 0; i < 3; i++) {
        send_grey(&sender, 1000, 0);
        assert_int_equal(rig_compose(rig, 90).r, 0);
    }
    rig_compose(rig, 10);
    send_grey(&sender, 2000, 0);
    assert_int_equal(rig_compose(rig, 10).r, 2000);
    assert_string_equal(sender.acks, "1@10 2- 3- 4- 5@300 ");
    stream_close(sender.stream);
}

/* AddressSanitizer's, where the tests are built with it. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
                                              void (*on_free)(const volatile void *))
    __attribute__((weak, visibility("default")));

static size_t allocation_count;

static void count_allocation(const volatile void *pointer, size_t size)
{
    (void)pointer;
    (void)size;
    allocation_count++;
}

static void ignore_free(const volatile void *pointer)
{
    (void)pointer;
}

RIG_TEST(nothing_is_allocated_for_a_frame)
{
    if (!__sanitizer_install_malloc_and_free_hooks)
        skip();
    else
        __sanitizer_install_malloc_and_free_hooks(count_allocation, ignore_free);
    struct sender sender;
    open_sender(&sender, rig, (struct stream_options){.timed = true, .interpolate = true, .timeout_ms = 50});
    rig_replace(rig, "[{'effect':'fire'}]", 300);
    for (int i = 0; i < 150; i++)
        rig_set(rig, "{'name':'%d','effect':'plasma','fade_ms':100,'ttl_ms':%d,'fade_out_ms':100}", i,
                50 + i);
    rig_set(rig, "{'name':'0','priority':1,'fade_ms':300}");
    size_t before = allocation_count;
    assert_true(before > 0);
    for (int frame = 0; frame < 50; frame++) {
        if (frame < 10)
            send_grey(&sender, frame, 20 * frame);
        rig_compose(rig, 10);
    }
    assert_int_equal(allocation_count, before);
    assert_int_equal(layers_count(rig->scene), 2);
    stream_close(sender.stream);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_unit_test(every_sixteen_bit_level_arrives_exactly),
        rig_unit_test(the_newest_frame_wins_and_each_is_answered_once),
        rig_unit_test(a_sender_that_stalls_hands_the_display_back),
        rig_unit_test(interpolation_makes_a_slow_ramp_smooth),
        rig_unit_test(interpolation_rides_out_jitter),
        rig_unit_test(timed_frames_take_the_nearest_vsync_in_any_order),
        rig_unit_test(timed_frames_are_bounded),
        rig_unit_test(timed_frames_glide_between_their_own_times),
        rig_unit_test(timed_frames_outlive_a_clock_step),
        rig_unit_test(a_stream_can_be_changed_and_cleared),
        rig_unit_test(nothing_is_allocated_for_a_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
