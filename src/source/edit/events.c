#include "source/edit/events.h"

#include "base/assert.h"
#include "base/maths.h"

#include <string.h>

bool lmb_add_event(lmb_source *source, lmb_source_clip *clip, const char *name, float seconds) {
    LMB_ASSERT(seconds >= 0 && seconds <= clip->seconds);
    int place = 0;
    for (; place < clip->event_count && clip->events[place].seconds <= seconds; place++) {
        if (clip->events[place].seconds == seconds && strcmp(clip->events[place].name, name) == 0) {
            return true;
        }
    }
    lmb_source_event *events = LMB_NEW(&source->arena, lmb_source_event, clip->event_count + 1);
    name = lmb_arena_string(&source->arena, name, strlen(name));
    if (!events || !name) {
        return false;
    }
    for (int i = 0; i < clip->event_count; i++) {
        events[i + (i >= place)] = clip->events[i];
    }
    events[place] = (lmb_source_event){name, seconds};
    clip->events = events;
    clip->event_count++;
    return true;
}

bool lmb_copy_events(lmb_source *source, lmb_source_clip *clip, const lmb_source_clip *from) {
    lmb_source_event *events = LMB_NEW(&source->arena, lmb_source_event, from->event_count);
    bool ok = events != NULL;
    for (int i = 0; ok && i < from->event_count; i++) {
        const char *name = from->events[i].name;
        events[i] = (lmb_source_event){lmb_arena_string(&source->arena, name, strlen(name)),
                                       lmb_min(from->events[i].seconds, clip->seconds)};
        ok = events[i].name != NULL;
    }
    clip->looping = from->looping;
    clip->events = events;
    clip->event_count = ok ? from->event_count : 0;
    return ok;
}
