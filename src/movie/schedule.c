/* Each timeline runs until it awaits a cue. The cues are then settled depth first, so a cue that
 * comes up while it is still on the stack is in a circle. */
#include "movie/schedule.h"

#include "movie/actions.h"
#include "movie/cues.h"
#include "movie/marks.h"
#include "movie/route_file.h"

#include <stdio.h>
#include <string.h>

typedef struct scheduling {
    lmb_movie *movie;
    const lmb_reading *reading;
    lmb_timeline *lines;
    int *stack; /* of cues, each of which waits for the next */
    bool *is_stacked;
} scheduling;

/* Returns the cue that this one waits for, or -1 once it is known. */
static int try_to_settle(const scheduling *self, lmb_cue *cue) {
    if (cue->is_known) {
        return -1;
    }
    if (!lmb_xml_find(cue->element, "start")) {
        const int awaited = lmb_advance(&self->lines[cue->role]);
        return cue->is_known ? -1 : awaited;
    }
    const lmb_time start = lmb_read_time(self->movie, self->reading, cue->element, "start");
    if (start.cue >= 0 && !self->movie->cues[start.cue].is_known) {
        return start.cue;
    }
    cue->seconds = lmb_delayed(self->reading, cue->element, lmb_seconds_of(self->movie, start));
    cue->is_known = true;
    return -1;
}

static void refuse_circle(const scheduling *self, int depth, int repeated) {
    const lmb_cue *cues = self->movie->cues;
    char chain[320] = "";
    int first = 0;
    while (self->stack[first] != repeated) {
        first++;
    }
    for (int i = first + 1; i <= depth; i++) {
        const size_t length = strlen(chain);
        snprintf(chain + length, sizeof chain - length, "%s waits for \"%.40s\"",
                 i > first + 1 ? ", which" : "", cues[i < depth ? self->stack[i] : repeated].name);
    }
    lmb_set_fault(self->reading, cues[repeated].element->start,
                  "these cues are in a circle: \"%.40s\"%s", cues[repeated].name, chain);
}

static void settle(const scheduling *self, int cue) {
    int depth = 0;
    do {
        if (cue < 0) {
            self->is_stacked[self->stack[--depth]] = false;
        } else if (self->is_stacked[cue]) {
            refuse_circle(self, depth, cue);
        } else {
            self->is_stacked[cue] = true;
            self->stack[depth++] = cue;
        }
        cue = depth > 0 ? try_to_settle(self, &self->movie->cues[self->stack[depth - 1]]) : -1;
    } while (depth > 0 && lmb_reading_ok(self->reading));
}

static void add_marks(const scheduling *self, const lmb_xml_element *parent, int prop) {
    for (const lmb_xml_element *at = parent->first_child; at; at = at->next) {
        lmb_add_mark(self->movie, self->reading, at, -1, prop);
    }
}

/* The actions of a role's route file come before its own. */
static void begin_timelines(const scheduling *self) {
    for (int i = 0; i < self->movie->info.role_count && lmb_reading_ok(self->reading); i++) {
        lmb_role *role = &self->movie->roles[i];
        self->lines[i] = lmb_begin_timeline(self->movie, self->reading, role);
        if (lmb_xml_find(role->info.element, "route")) {
            lmb_add_route_file(&self->lines[i]);
        }
        lmb_open_list(&self->lines[i], role->info.element);
    }
}

bool lmb_schedule(lmb_movie *movie, const lmb_reading *reading) {
    if (!lmb_declare_cues(movie, reading)) {
        return false;
    }
    const scheduling self = {movie, reading,
                             LMB_NEW(reading->arena, lmb_timeline, movie->info.role_count),
                             LMB_NEW(reading->arena, int, movie->cue_count),
                             LMB_NEW(reading->arena, bool, movie->cue_count)};
    add_marks(&self, movie->info.root, -1);
    for (int i = 0; i < movie->info.prop_count; i++) {
        add_marks(&self, movie->props[i].info.element, i);
    }
    begin_timelines(&self);
    for (int i = 0; i < movie->cue_count && lmb_reading_ok(reading); i++) {
        settle(&self, i);
    }
    for (int i = 0; i < movie->info.role_count && lmb_reading_ok(reading); i++) {
        lmb_advance(&self.lines[i]);
        lmb_end_timeline(&self.lines[i]);
    }
    return lmb_reading_ok(reading) && lmb_time_marks(movie, reading);
}
