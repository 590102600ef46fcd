#include "cook/events.h"

#include "base/table.h"

#include <string.h>

bool lmb_cook_events(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    size_t event_count = 0;
    bool is_marked = false;
    for (int i = 0; i < source->clip_count; i++) {
        event_count += (size_t)source->clips[i].event_count;
        is_marked |= source->clips[i].looping != LMB_LOOPING_UNMARKED;
    }
    if (!is_marked && event_count == 0) {
        return true;
    }
    lmb_cue_record *cues = LMB_NEW(&cooking->arena, lmb_cue_record, source->clip_count);
    lmb_event *events = LMB_NEW(&cooking->arena, lmb_event, event_count);
    uint32_t *names = LMB_NEW(&cooking->arena, uint32_t, event_count);
    if (!cues || !events || !names) {
        return false;
    }
    lmb_sections *sections = &cooking->sections;
    lmb_table ids = {.arena = &cooking->arena};
    for (int i = 0; i < source->clip_count; i++) {
        const lmb_source_clip *clip = &source->clips[i];
        cues[i] = (lmb_cue_record){(uint32_t)clip->looping, (uint32_t)clip->event_count};
        for (int event = 0; event < clip->event_count; event++) {
            const char *name = clip->events[event].name;
            const int id = lmb_table_add(&ids, name, strlen(name), sections->counts.event_names);
            if (id < 0) {
                return false;
            }
            if (id == sections->counts.event_names) {
                names[sections->counts.event_names++] = lmb_cook_name(cooking, name);
            }
            events[sections->counts.events++] = (lmb_event){clip->events[event].seconds, id};
        }
    }
    sections->cues = cues;
    sections->counts.cues = source->clip_count;
    sections->events = events;
    sections->event_names = names;
    return true;
}
