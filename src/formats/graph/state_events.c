#include "formats/graph/state_events.h"

#include "base/maths.h"

#include <string.h>

enum {
    MOST_EVENTS = 512 /* of one state */
};

typedef struct event_list {
    lmb_graph_reading *reading;
    lmb_json place;
    const lmb_state_record *state;
    const lmb_state_clip_record *clips;
    int count;
    lmb_event events[MOST_EVENTS];
    lmb_event_role roles[MOST_EVENTS];
} event_list;

static const lmb_clip *clip_of(const event_list *list, uint32_t index) {
    return lmb_playable_clip(list->reading->model, list->clips[index].clip);
}

/* Where a time in one of the clips lies in the state's cycle: the inverse of lmb_span_in_clip(). */
static float seconds_in_cycle(const event_list *list, uint32_t index, float seconds) {
    const lmb_state_clip_record *record = &list->clips[index];
    const float length = clip_of(list, index)->record->seconds;
    float share = length > 0 ? seconds / length : 0;
    if (list->state->wrap == LMB_WRAP_LOOP) {
        share = share >= record->offset ? share - record->offset : share - record->offset + 1;
        share = share < record->middle ? share / (2 * record->middle)
                                       : 1 - (1 - share) / (2 * (1 - record->middle));
    }
    return lmb_clamp(share, 0, 1) * lmb_cycle_seconds(clip_of(list, 0)->record);
}

/* In order of time. At one time, a range ends before anything else happens. */
static void insert(event_list *list, lmb_event event, lmb_event_role role) {
    if (list->count == MOST_EVENTS) {
        lmb_graph_past_limit(list->reading, list->place,
                             "this state is past its limit of %d events", MOST_EVENTS);
        return;
    }
    int at = list->count++;
    for (; at > 0 &&
           (list->events[at - 1].seconds > event.seconds ||
            (list->events[at - 1].seconds == event.seconds && role.kind == LMB_EVENT_RANGE_END));
         at--) {
        list->events[at] = list->events[at - 1];
        list->roles[at] = list->roles[at - 1];
    }
    list->events[at] = event;
    list->roles[at] = role;
}

/* Clips that blend have the same footsteps. So of each name, only the first clip's are kept, and
 * they are heard while any clip that has that name has weight. */
static void add_stored_events(event_list *list, uint32_t index) {
    const lmb_clip *clip = clip_of(list, index);
    const uint32_t bit = 1U << index;
    for (int i = 0; i < clip->event_count && !list->reading->is_past_limit; i++) {
        const lmb_event event = clip->events[i];
        bool is_new = true;
        for (int k = 0; k < list->count; k++) {
            if (list->events[k].id == event.id && list->roles[k].clips != bit) {
                list->roles[k].clips |= bit;
                is_new = false;
            }
        }
        if (is_new) {
            insert(list, (lmb_event){seconds_in_cycle(list, index, event.seconds), event.id},
                   (lmb_event_role){LMB_EVENT_MOMENT, bit});
        }
    }
}

static int find_or_add(lmb_graph_reading *reading, lmb_graph_names *names, const char *name,
                       lmb_json place) {
    const int index = lmb_graph_names_find(names, name);
    return index >= 0 ? index : lmb_graph_names_add(reading, names, name, place);
}

/* Which of the state's clips an event names, or -1. */
static int find_own_clip(const event_list *list, lmb_json value) {
    const int clip = lmb_graph_clip(list->reading, value);
    for (uint32_t i = 0; clip >= 0 && i < list->state->clip_count; i++) {
        if (list->clips[i].clip % (uint32_t)list->reading->model->sections.counts.clips ==
            (uint32_t)clip) {
            return (int)i;
        }
    }
    if (clip >= 0) {
        lmb_graph_mistake(list->reading, value, "the state does not play this clip");
    }
    return -1;
}

static void read_event(event_list *list, lmb_json value) {
    lmb_graph_reading *reading = list->reading;
    if (!lmb_graph_object(reading, value, "name at until clip")) {
        return;
    }
    const char *name = lmb_graph_string(reading, lmb_graph_required(reading, value, "name"));
    const int own = find_own_clip(list, lmb_json_member(value, "clip"));
    const uint32_t clip = own >= 0 ? (uint32_t)own : 0;
    const uint32_t clips = own >= 0 ? 1U << own : 0;
    /* `limber info` rounds lengths to a millisecond. */
    const float last = clip_of(list, clip)->record->seconds + 0.0005F;
    const float at =
        lmb_graph_number(reading, lmb_graph_required(reading, value, "at"), 0, last, 0);
    const lmb_json until = lmb_json_member(value, "until");
    const float start = seconds_in_cycle(list, clip, at);
    if (name && !lmb_json_exists(until)) {
        insert(list, (lmb_event){start, find_or_add(reading, &reading->events, name, value)},
               (lmb_event_role){LMB_EVENT_MOMENT, clips});
    } else if (name) {
        const float end = lmb_graph_number(reading, until, 0, last, last);
        const int range = find_or_add(reading, &reading->ranges, name, value);
        if (!(end > at)) {
            lmb_graph_mistake(reading, until, "a range must end after it starts");
        }
        insert(list, (lmb_event){start, range}, (lmb_event_role){LMB_EVENT_RANGE_START, clips});
        insert(list, (lmb_event){seconds_in_cycle(list, clip, end), range},
               (lmb_event_role){LMB_EVENT_RANGE_END, clips});
    }
}

void lmb_read_state_events(lmb_graph_reading *reading, lmb_json value,
                           const lmb_state_clip_record *clips, lmb_state_record *state) {
    event_list list = {.reading = reading, .place = value, .state = state, .clips = clips};
    for (uint32_t i = 0; i < state->clip_count; i++) {
        add_stored_events(&list, i);
    }
    const lmb_json events = lmb_json_member(value, "events");
    for (int i = 0; i < lmb_graph_list_count(events) && !lmb_graph_is_hopeless(reading); i++) {
        read_event(&list, lmb_graph_list_item(reading, events, i));
    }
    for (int i = 0; i < list.count; i++) {
        LMB_GRAPH_ADD(reading, events, value, &list.events[i]);
        LMB_GRAPH_ADD(reading, event_roles, value, &list.roles[i]);
    }
    state->event_count = (uint32_t)list.count;
}

static void add_name(lmb_graph_reading *reading, lmb_json place, const char *name) {
    const uint32_t offset = lmb_graph_add_text(reading, name);
    LMB_GRAPH_ADD(reading, event_names, place, &offset);
}

void lmb_add_event_names(lmb_graph_reading *reading, lmb_json root) {
    for (int i = 0; i < reading->events.count; i++) {
        add_name(reading, root, reading->events.names[i]);
    }
    reading->header.first_range_id = reading->header.counts.event_names;
    for (int i = 0; i < reading->ranges.count && !lmb_graph_is_hopeless(reading); i++) {
        const char *name = reading->ranges.names[i];
        const lmb_json place = reading->ranges.places[i];
        const size_t length = strlen(name);
        char *end = LMB_NEW(reading->arena, char, length + sizeof ".end");
        if (!end) {
            reading->lacks_memory = true;
            return;
        }
        memcpy(end, name, length + 1);
        memcpy(end + length, ".end", sizeof ".end");
        if (i == LMB_MAX_GRAPH_RANGES) {
            lmb_graph_past_limit(reading, place, "the graph is past its limit of %d ranges",
                                 LMB_MAX_GRAPH_RANGES);
        } else if (lmb_graph_names_find(&reading->events, name) >= 0 ||
                   lmb_graph_names_find(&reading->events, end) >= 0 ||
                   lmb_graph_names_find(&reading->ranges, end) >= 0) {
            lmb_graph_mistake(reading, place, "the range \"%.100s\" has the name of another event",
                              name);
        }
        add_name(reading, place, name);
        add_name(reading, place, end);
    }
}
