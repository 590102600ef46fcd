#include "source/fallback_clips.h"

#include "source/drop.h"

#include <string.h>

int lmb_keep_fallbacks_last(lmb_source *source, int first_new) {
    lmb_source_clip *clips = source->clips;
    int place = first_new;
    while (place > 0 && clips[place - 1].is_fallback) {
        place--;
    }
    const int fallback_count = first_new - place;
    for (int at = place; at + fallback_count < source->clip_count; at++) {
        const lmb_source_clip added = clips[at + fallback_count];
        memmove(clips + at + 1, clips + at, (size_t)fallback_count * sizeof added);
        clips[at] = added;
    }
    return place;
}

/* Of two fallbacks with one name, the first stays. */
static bool is_replaced(const lmb_source *source, int fallback) {
    const lmb_source_clip *clips = source->clips;
    for (int i = 0; i < source->clip_count; i++) {
        if ((i < fallback || !clips[i].is_fallback) &&
            strcmp(clips[i].name, clips[fallback].name) == 0) {
            return true;
        }
    }
    return false;
}

void lmb_drop_replaced_fallbacks(lmb_source *source) {
    for (int i = source->clip_count - 1; i >= 0; i--) {
        if (source->clips[i].is_fallback && is_replaced(source, i)) {
            lmb_source_drop_clip(source, i);
        }
    }
}
