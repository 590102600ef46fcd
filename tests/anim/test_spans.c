/* The arithmetic of time: wraps, spans, frames, and the events that a span passes. */
#include "anim/events.h"
#include "anim/moment.h"
#include "creature.h"

static void a_time_wraps_into_its_clip(void **state) {
    (void)state;
    static const struct {
        float seconds, wrapped[3]; /* by loop, clamp and ping-pong */
    } cases[] = {{0, {0, 0, 0}},          {0.5F, {0.5F, 0.5F, 0.5F}}, {2, {0, 2, 2}},
                 {3.5F, {1.5F, 2, 0.5F}}, {5.5F, {1.5F, 2, 1.5F}},    {-0.5F, {1.5F, 0, 0.5F}},
                 {-4, {0, 0, 0}},         {0x1p100F, {0, 2, 0}},      {INFINITY, {0, 0, 0}},
                 {NAN, {0, 0, 0}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        for (lmb_wrap wrap = LMB_WRAP_LOOP; wrap <= LMB_WRAP_PING_PONG; wrap++) {
            assert_near(lmb_wrap_time(cases[i].seconds, 2, wrap), cases[i].wrapped[wrap], 0);
            assert_near(lmb_wrap_time(cases[i].seconds, 0, wrap), 0, 0);
        }
    }
}

static void assert_span(lmb_span span, double from, double laps, double to) {
    assert_near(lmb_phase_in_clip(span.from), from, 0);
    assert_near(span.laps, laps, 0);
    assert_near(lmb_phase_in_clip(span.to), to, 0);
}

static void a_span_counts_its_seams_and_lands_within_a_cycle(void **state) {
    (void)state;
    static const struct {
        double from, cycles;
        lmb_wrap wrap;
        double laps, to;
    } cases[] = {{0.25, 0.5, LMB_WRAP_LOOP, 0, 0.75},
                 {0.25, 0.75, LMB_WRAP_LOOP, 1, 0},
                 {0.25, -0.25, LMB_WRAP_LOOP, 0, 0},
                 {0.25, -2.5, LMB_WRAP_LOOP, -3, 0.75},
                 {1, 0, LMB_WRAP_LOOP, 0, 1},
                 {0.25, HUGE_VAL, LMB_WRAP_LOOP, 0, 0.25},
                 {0.25, 1, LMB_WRAP_CLAMP, 0, 1},
                 {0.25, -1, LMB_WRAP_CLAMP, 0, 0},
                 {0.25, 1, LMB_WRAP_PING_PONG, 1, 0.75},
                 {0.25, 2, LMB_WRAP_PING_PONG, 2, 0.25},
                 {0.25, -3, LMB_WRAP_PING_PONG, -3, 0.75}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_phase from = {cases[i].from, false};
        assert_span(lmb_span_from(from, cases[i].cycles, cases[i].wrap), cases[i].from,
                    cases[i].laps, cases[i].to);
    }
    assert_span(lmb_span_between(4.5, 11, 2, LMB_WRAP_LOOP), 0.25, 3, 0.5);
    assert_span(lmb_span_between(4.5, HUGE_VAL, 2, LMB_WRAP_LOOP), 0, 0, 0);
    assert_span(lmb_span_between(4.5, 11, 0, LMB_WRAP_LOOP), 0, 0, 0);
}

/* Each span goes from a quarter of one cycle to three quarters of the next but one. */
static void only_a_loop_is_shifted_and_stretched_to_fit_its_clip(void **state) {
    (void)state;
    static const struct {
        double offset, middle, from, laps, to;
    } cases[] = {{0, 0.5, 0.25, 2, 0.75},
                 {0.5, 0.5, 0.75, 3, 0.25},
                 {0.875, 0.5, 0.125, 2, 0.625},
                 {0, 0.25, 0.125, 2, 0.625},
                 {0.5, 0.75, 0.875, 3, 0.375}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_cycle cycle = {.offset = cases[i].offset, .middle = cases[i].middle};
        lmb_span span = {{0.25, false}, {0.75, false}, 2, LMB_WRAP_LOOP};
        assert_span(lmb_span_in_clip(&span, &cycle), cases[i].from, cases[i].laps, cases[i].to);
        assert_near(lmb_phase_in_cycle(span.from, span.wrap, &cycle).along, cases[i].from, 0);
        assert_near(lmb_phase_in_cycle(span.to, span.wrap, &cycle).along, cases[i].to, 0);
        span.wrap = LMB_WRAP_PING_PONG;
        assert_span(lmb_span_in_clip(&span, &cycle), 0.25, 2, 0.75);
        assert_near(lmb_phase_in_cycle(span.to, span.wrap, &cycle).along, 0.75, 0);
    }
}

/* ---- Frames ---- */

static void assert_moment(const lmb_clip *clip, float seconds, int frame, float t, float reach) {
    lmb_moment moment;
    lmb_locate_moment(clip, seconds, &moment);
    assert_int_equal(moment.anchors.frames[0] - clip->anchors, frame);
    assert_int_equal(moment.anchors.frames[1] - clip->anchors, frame + 1);
    assert_near(moment.anchors.amounts[0], 0, 0);
    assert_near(moment.anchors.amounts[1], 1, 0);
    assert_near(moment.t, t, reach);
}

static void the_time_of_a_frame_is_that_frame_exactly(void **state) {
    (void)state;
    static const uint8_t anchors[100];
    for (int last = 1; last < LMB_COUNT_OF(anchors); last += 49) {
        const lmb_clip_record record = {.frame_count = (uint32_t)last + 1, .frame_rate = 30};
        const lmb_clip clip = {.record = &record, .anchors = anchors, .anchor_bytes = 1};
        for (int frame = 0; frame < last; frame++) {
            assert_moment(&clip, (float)frame / 30, frame, 0, 0);
            assert_moment(&clip, ((float)frame + 0.001F) / 30, frame, 0.001F, 1e-4F);
            assert_moment(&clip, ((float)frame + 0.75F) / 30, frame, 0.75F, 1e-4F);
        }
        assert_moment(&clip, (float)last / 30, last - 1, 1, 0);
        /* A clip may end a little after its last frame. */
        assert_moment(&clip, ((float)last + 0.25F) / 30, last - 1, 1, 0);
    }
}

/* ---- Events ---- */

/* A cycle has four ticks, and an event on each. The one at its end is the fifth. */
static int event_at(int tick, lmb_wrap wrap) {
    const int there_and_back = (tick + 80) % 8;
    return wrap == LMB_WRAP_LOOP ? there_and_back % 4
                                 : lmb_min_int(there_and_back, 8 - there_and_back);
}

/* An event is heard as its tick is left. A loop's seam also has the end of the cycle below it. */
static void walk_ticks(int from, int to, lmb_wrap wrap, lmb_span_ends ends, event_log *log) {
    const int way = to > from ? 1 : -1;
    for (int tick = from; tick != to; tick += way) {
        if (tick != from || !ends.skips_start) {
            log_event(log, &(lmb_event){0, event_at(tick, wrap)});
        }
        if (wrap == LMB_WRAP_LOOP && lmb_max_int(tick, tick + way) % 4 == 0) {
            log_event(log, &(lmb_event){0, 4});
        }
    }
    if (ends.includes_end || (wrap == LMB_WRAP_CLAMP && from != to && to % 4 == 0)) {
        log_event(log, &(lmb_event){0, event_at(to, wrap)});
    }
}

static void check_span(int from, int to, lmb_wrap wrap) {
    static const lmb_event events[] = {{0, 0}, {0.125F, 1}, {0.25F, 2}, {0.375F, 3}, {0.5F, 4}};
    const lmb_span span = lmb_span_between(from / 8.0, to / 8.0, 0.5F, wrap);
    for (int i = 0; i < 4; i++) {
        const lmb_span_ends ends = {i % 2, i / 2};
        event_log expected = {0};
        event_log heard = {0};
        walk_ticks(from, to, wrap, ends, &expected);
        lmb_listener listener = {log_event, &heard, .silent_clips = ~0U};
        lmb_hear_span(&listener, &(lmb_event_list){0.5F, 5, events, NULL}, &span, ends);
        assert_string_equal(heard.ids, expected.ids);
    }
}

static void a_span_hears_what_a_walk_from_tick_to_tick_does(void **state) {
    (void)state;
    for (int from = 0; from <= 8; from++) {
        for (int to = -13; to <= 17; to++) {
            check_span(from, to, LMB_WRAP_LOOP);
            check_span(from, to, LMB_WRAP_PING_PONG);
            if (from <= 4 && to >= 0 && to <= 4) {
                check_span(from, to, LMB_WRAP_CLAMP);
            }
        }
    }
}

/* Range 0 is the second quarter, range 1 runs over the seam, and range 2 belongs to clip 1. */
static void a_range_holds_from_its_start_until_just_before_its_end(void **state) {
    (void)state;
    static const lmb_event events[] = {{0.5F, 0}, {0.5F, 1}, {0.5F, 2}, {0.75F, 0},
                                       {1, 0},    {1.5F, 2}, {1.5F, 1}};
    static const lmb_event_role roles[] = {{LMB_EVENT_RANGE_START, 0}, {LMB_EVENT_RANGE_END, 0},
                                           {LMB_EVENT_RANGE_START, 2}, {LMB_EVENT_MOMENT, 0},
                                           {LMB_EVENT_RANGE_END, 0},   {LMB_EVENT_RANGE_END, 2},
                                           {LMB_EVENT_RANGE_START, 0}};
    static const uint32_t by_eighths[] = {2, 2, 5, 5, 4, 4, 2, 2, 2};
    const lmb_event_list list = {2, LMB_COUNT_OF(events), events, roles};
    for (int i = 0; i < LMB_COUNT_OF(by_eighths); i++) {
        assert_int_equal(lmb_ranges_at(&list, (lmb_phase){i / 8.0, false}, 1), by_eighths[i]);
        assert_int_equal(lmb_ranges_at(&list, (lmb_phase){1 - i / 8.0, true}, 2),
                         by_eighths[i] & 3);
    }
}

static void ranges_close_before_others_open(void **state) {
    (void)state;
    for (uint32_t i = 0; i < 64; i++) {
        const uint32_t before = i / 8;
        const uint32_t wanted = i % 8;
        event_log expected = {0};
        for (int k = 0; k < 6; k++) {
            const bool closes = k < 3;
            if ((closes ? before & ~wanted : wanted & ~before) >> k % 3 & 1) {
                log_event(&expected, &(lmb_event){0, 3 + k % 3 * 2 + closes});
            }
        }
        event_log heard = {0};
        lmb_listener listener = {log_event, &heard, .open_ranges = before, .first_range_id = 3};
        lmb_hear_ranges(&listener, wanted);
        assert_string_equal(heard.ids, expected.ids);
        assert_int_equal(listener.open_ranges, wanted);
    }
}

/* Segments of two frames, so every other frame is an anchor, and the one between is a detail. */
static void the_shortest_segment_has_a_detail_halfway(void **state) {
    (void)state;
    static const uint8_t bytes[3];
    static const lmb_segment segments[2];
    const lmb_clip_record record = {.frame_count = 5, .frame_rate = 1, .segment_shift = 1};
    const lmb_clip clip = {.record = &record,
                           .anchors = bytes,
                           .anchor_bytes = 1,
                           .segments = segments,
                           .data = bytes};
    for (int frame = 0; frame < 4; frame++) {
        lmb_moment moment;
        lmb_locate_moment(&clip, (float)frame + 0.5F, &moment);
        assert_ptr_equal(moment.anchors.frames[0], bytes + frame / 2);
        for (int i = 0; i < 2; i++) {
            assert_near(moment.anchors.amounts[i], (frame % 2 + i) * 0.5, 0);
            assert_near(moment.details.amounts[i], (frame + i) % 2, 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_time_wraps_into_its_clip),
        cmocka_unit_test(a_span_counts_its_seams_and_lands_within_a_cycle),
        cmocka_unit_test(only_a_loop_is_shifted_and_stretched_to_fit_its_clip),
        cmocka_unit_test(the_time_of_a_frame_is_that_frame_exactly),
        cmocka_unit_test(a_span_hears_what_a_walk_from_tick_to_tick_does),
        cmocka_unit_test(a_range_holds_from_its_start_until_just_before_its_end),
        cmocka_unit_test(ranges_close_before_others_open),
        cmocka_unit_test(the_shortest_segment_has_a_detail_halfway),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
