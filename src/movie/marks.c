#include "movie/marks.h"

#include "movie/cues.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *label;
} KINDS[] = {
    [LMB_MARK_CUE] = {"cue", "name"},     [LMB_MARK_SOUND] = {"sound", "file"},
    [LMB_MARK_TITLE] = {"title", "text"}, [LMB_MARK_SUBTITLE] = {"subtitle", "text"},
    [LMB_MARK_FADE] = {"fade", "to"},     [LMB_MARK_GESTURE] = {"gesture", "clip"},
    [LMB_MARK_MORPH] = {"morph", "name"}, [LMB_MARK_LOOK] = {"look", "at"},
    [LMB_MARK_SHOW] = {"show", "mesh"},   [LMB_MARK_HIDE] = {"hide", "mesh"},
};

double lmb_delayed(const lmb_reading *reading, const lmb_xml_element *element, double seconds) {
    const double delay = lmb_read_number(reading, element, "delay", -LMB_LONG, LMB_LONG, 0);
    if (seconds + delay > LMB_LONG) {
        lmb_set_fault(reading, element->start, "the movie runs past the limit of %d hours",
                      LMB_MAX_MOVIE_SECONDS / 3600);
    }
    return fmin(fmax(seconds + delay, 0), LMB_LONG);
}

void lmb_add_mark(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                  int role, int prop) {
    int kind = 0;
    while (kind < LMB_COUNT_OF(KINDS) && !lmb_xml_is(element, KINDS[kind].name)) {
        kind++;
    }
    if (kind == LMB_COUNT_OF(KINDS) || !lmb_take_steps(movie, reading, element->start, 1)) {
        return;
    }
    const double reached = role < 0 ? 0 : movie->roles[role].info.seconds;
    const lmb_mark_info mark = {(lmb_mark_kind)kind,
                                element,
                                role,
                                prop,
                                lmb_read_string(element, KINDS[kind].label, ""),
                                lmb_delayed(reading, element, reached),
                                0};
    if (LMB_APPEND(reading->arena, movie->marks, movie->info.mark_count, mark) &&
        mark.kind == LMB_MARK_CUE && !lmb_xml_find(element, "start")) {
        lmb_cue *cue =
            &movie->cues[lmb_table_find(&movie->cue_names, mark.label, strlen(mark.label))];
        cue->seconds = mark.start_seconds;
        cue->is_known = true;
    }
}

/* Of two at one time, the one that was added later has the last word. */
static int compare_marks(const void *one, const void *other) {
    const lmb_mark_info *a = *(const lmb_mark_info *const *)one;
    const lmb_mark_info *b = *(const lmb_mark_info *const *)other;
    if (a->start_seconds != b->start_seconds) {
        return a->start_seconds < b->start_seconds ? -1 : 1;
    }
    return (a > b) - (a < b);
}

bool lmb_time_marks(lmb_movie *movie, const lmb_reading *reading) {
    const int count = movie->info.mark_count;
    const lmb_mark_info **order = LMB_NEW(reading->arena, const lmb_mark_info *, count);
    lmb_mark_info *sorted = LMB_NEW(reading->arena, lmb_mark_info, count);
    if (!order || !sorted) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        lmb_mark_info *mark = &movie->marks[i];
        if (lmb_xml_find(mark->element, "start")) {
            const lmb_time start = lmb_read_time(movie, reading, mark->element, "start");
            mark->start_seconds = lmb_delayed(reading, mark->element, lmb_seconds_of(movie, start));
        }
        order[i] = mark;
    }
    qsort((void *)order, (size_t)count, sizeof(const lmb_mark_info *), compare_marks);
    for (int i = 0; i < count; i++) {
        sorted[i] = *order[i];
    }
    movie->marks = sorted;
    return lmb_reading_ok(reading);
}

void lmb_read_span(const lmb_movie *movie, const lmb_reading *reading, lmb_mark_info *mark,
                   double usual_seconds) {
    const lmb_xml_element *element = mark->element;
    mark->seconds = lmb_read_number(reading, element, "seconds", 0, LMB_LONG, usual_seconds);
    if (lmb_xml_find(element, "end")) {
        const double end = lmb_read_moment(movie, reading, element, "end");
        mark->seconds = fmax(end - mark->start_seconds, 0);
        if (end < mark->start_seconds) {
            lmb_set_fault(reading, lmb_offset_of(element, "end"),
                          "this ends at %.2f s, before it starts at %.2f s", end,
                          mark->start_seconds);
        }
    }
}
