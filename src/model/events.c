#include "limber/events.h"

#include "model/model.h"

#include <string.h>

lmb_looping lmb_clip_looping(const lmb_clip *clip) {
    return clip ? clip->looping : LMB_LOOPING_UNMARKED;
}

const lmb_event *lmb_clip_events(const lmb_clip *clip, int *count) {
    if (count) {
        *count = clip ? clip->event_count : 0;
    }
    return clip ? clip->events : NULL;
}

const char *lmb_model_event_name(const lmb_model *model, int id) {
    if (!model || id < 0 || id >= model->sections.counts.event_names) {
        return NULL;
    }
    return model->sections.strings + model->sections.event_names[id];
}

int lmb_model_find_event(const lmb_model *model, const char *name) {
    for (int id = 0; model && name && id < model->sections.counts.event_names; id++) {
        if (strcmp(lmb_model_event_name(model, id), name) == 0) {
            return id;
        }
    }
    return -1;
}
