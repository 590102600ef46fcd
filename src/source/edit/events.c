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
    /* No other clip shares it. A long recipe would leave lists behind by its length squared. */
    lmb_arena_release_block(&source->arena, clip->events);
    clip->events = events;
    clip->event_count++;
    return true;
}
