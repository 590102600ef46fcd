#include "movie/soundtrack.h"

#include "base/path.h"
#include "limber/body.h"
#include "limber/events.h"
#include "movie/marks.h"
#include "movie/mixer.h"
#include "movie/role_state.h"

#include <stdlib.h>
#include <string.h>

#define FOOTFALL (-2) /* in place of an event's id */

typedef struct event_search {
    lmb_movie *movie;
    const lmb_reading *reading;
    lmb_sound *sound;
    int id;
} event_search;

/* Adds each time that an action passes that moment of its clip. */
static void add_passes(const event_search *search, const lmb_action *action, double end,
                       float moment) {
    const lmb_action_info *info = &action->info;
    const lmb_mark_info *mark = search->sound->mark;
    const double cycle = info->clip_to - info->clip_from;
    const double own = (double)moment - info->clip_from;
    if (own < 0 || own > cycle || !(cycle > 0) || !(info->clip_rate > 0)) {
        return;
    }
    const double from = fmax(info->start_seconds, mark->start_seconds);
    const double first = action->clip_start + info->clip_rate * (from - info->start_seconds);
    const double skipped = fmax(ceil((first - own) / cycle - 1e-6), 0);
    for (int pass = 0;
         lmb_take_steps(search->movie, search->reading, mark->element->start, pass > 0); pass++) {
        const double time = own + (skipped + pass) * cycle;
        const double seconds = info->start_seconds + (time - action->clip_start) / info->clip_rate;
        if (seconds >= fmin(end, mark->start_seconds + mark->seconds) - 1e-6 ||
            !LMB_APPEND(search->reading->arena, search->sound->starts, search->sound->start_count,
                        lmb_sample_at(seconds))) {
            return;
        }
    }
}

/* A contact from the start of a clip may only carry on from its end. */
static bool is_landing(const lmb_gait *gait, const lmb_contact *contact) {
    return contact->from_seconds > 0 ||
           !lmb_clip_is_planted(gait->clip, contact->foot, gait->seconds);
}

static void search_action(const event_search *search, const lmb_action *action, double end) {
    const lmb_gait *gait = action->gait;
    int count = 0;
    if (search->id == FOOTFALL) {
        const lmb_contact *contacts = lmb_clip_contacts(gait->clip, &count);
        for (int i = 0; i < count; i++) {
            if (is_landing(gait, &contacts[i])) {
                add_passes(search, action, end, contacts[i].from_seconds);
            }
        }
        return;
    }
    const lmb_event *events = lmb_clip_events(gait->clip, &count);
    for (int i = 0; i < count; i++) {
        if (events[i].id == search->id) {
            add_passes(search, action, end, events[i].seconds);
        }
    }
}

/* A gesture has events too, but leaves the feet alone. */
static void search_gesture(const event_search *search, const lmb_gesture *gesture) {
    const lmb_action as_action = {.info = {.start_seconds = gesture->start_seconds,
                                           .clip_from = gesture->clip_from,
                                           .clip_to = gesture->clip_to,
                                           .clip_rate = gesture->clip_rate},
                                  .gait = gesture->gait};
    search_action(search, &as_action, gesture->start_seconds + gesture->seconds);
}

static int compare_samples(const void *one, const void *other) {
    const int64_t a = *(const int64_t *)one;
    const int64_t b = *(const int64_t *)other;
    return (a > b) - (a < b);
}

/* A model's own event of that name comes before the footfalls that limber finds. */
static int read_event(const lmb_reading *reading, const lmb_xml_element *element,
                      const lmb_model *model) {
    lmb_suggestion suggestion = {.typed = lmb_read_string(element, "on", "")};
    const int id = lmb_model_find_event(model, suggestion.typed);
    if (id >= 0 || strcmp(suggestion.typed, "footfall") == 0) {
        return id >= 0 ? id : FOOTFALL;
    }
    lmb_suggest(&suggestion, "footfall");
    for (int i = 0; lmb_model_event_name(model, i); i++) {
        lmb_suggest(&suggestion, lmb_model_event_name(model, i));
    }
    lmb_refuse_name(reading, lmb_offset_of(element, "on"), "event", &suggestion);
    return -1;
}

static void find_events(lmb_movie *movie, const lmb_reading *reading, lmb_sound *sound) {
    const lmb_xml_element *element = sound->mark->element;
    if (sound->mark->role < 0) {
        lmb_set_fault(reading, lmb_offset_of(element, "on"),
                      "a sound on an event goes inside its <role>");
        return;
    }
    const lmb_role *role = &movie->roles[sound->mark->role];
    const event_search search = {movie, reading, sound,
                                 read_event(reading, element, role->info.model)};
    const double end = sound->mark->start_seconds + sound->mark->seconds;
    const lmb_action *last = &role->actions[role->info.action_count];
    for (const lmb_action *action = lmb_action_at(role, sound->mark->start_seconds);
         action <= last && action->info.start_seconds < end &&
         lmb_take_steps(movie, reading, element->start, 1);
         action++) {
        if (action->gait) {
            search_action(&search, action, action < last ? action[1].info.start_seconds : end);
        }
    }
    for (int i = 0; search.id != FOOTFALL && i < role->gesture_count &&
                    lmb_take_steps(movie, reading, element->start, 1);
         i++) {
        search_gesture(&search, &role->gestures[i]);
    }
    if (sound->start_count > 0) {
        qsort(sound->starts, (size_t)sound->start_count, sizeof *sound->starts, compare_samples);
    } else {
        lmb_warn_at(movie, reading, lmb_offset_of(element, "on"),
                    "this sound is never heard, since no \"%.80s\" comes in its time",
                    lmb_read_string(element, "on", ""));
    }
}

static const lmb_recording *read_recording(const lmb_movie *movie, const lmb_reading *reading,
                                           const lmb_mark_info *mark) {
    const bool is_built_in = lmb_find_word(lmb_built_in_sounds, mark->label) >= 0;
    const char *path =
        is_built_in ? mark->label : lmb_path_beside(reading->arena, reading->path, mark->label);
    lmb_error error;
    const lmb_recording *recording =
        path ? lmb_recording_load(movie->cache, path, reading->only_from, &error) : NULL;
    if (path && !recording) {
        lmb_suggestion suggestion = {.typed = mark->label};
        for (int i = 0; lmb_built_in_sounds[i]; i++) {
            lmb_suggest(&suggestion, lmb_built_in_sounds[i]);
        }
        if (suggestion.best && !*lmb_path_extension(mark->label)) {
            lmb_refuse_name(reading, lmb_offset_of(mark->element, "file"), "sound", &suggestion);
        }
        lmb_set_fault(reading, lmb_offset_of(mark->element, "file"), "%s", error.message);
    }
    return recording;
}

/* One that loops, or is on an event, lasts until the movie ends. */
static bool read_sound(lmb_movie *movie, const lmb_reading *reading, lmb_mark_info *mark) {
    const lmb_xml_element *element = mark->element;
    lmb_sound sound = {mark, read_recording(movie, reading, mark),
                       .volume = lmb_read_float(reading, element, "volume", 0, 100, 1),
                       .fades = lmb_read_fades(reading, element, 0)};
    if (!sound.recording) {
        return false;
    }
    const double last = (double)(sound.recording->count - 1) / LMB_SOUND_RATE;
    sound.from = lmb_sample_at(lmb_read_number(reading, element, "from", 0, last, 0));
    sound.length = sound.recording->count - sound.from;
    const bool loops = lmb_read_flag(reading, element, "loop", false);
    const bool is_on_event = lmb_xml_find(element, "on") != NULL;
    const double once = loops || is_on_event ? HUGE_VAL : (double)sound.length / LMB_SOUND_RATE;
    const double left = fmax(movie->info.seconds - mark->start_seconds, 0);
    lmb_read_span(movie, reading, mark, left);
    mark->seconds = fmin(mark->seconds, once);
    if (left == 0) {
        lmb_warn_at(movie, reading, element->start, "this sound starts after the movie has ended");
    } else if (is_on_event) {
        find_events(movie, reading, &sound);
    } else {
        sound.length = lmb_sample_at(mark->seconds);
        (void)LMB_APPEND(reading->arena, sound.starts, sound.start_count,
                         lmb_sample_at(mark->start_seconds));
    }
    return LMB_APPEND(reading->arena, movie->sounds, movie->sound_count, sound);
}

bool lmb_read_soundtrack(lmb_movie *movie, const lmb_reading *reading) {
    for (int i = 0; i < movie->info.mark_count && lmb_reading_ok(reading); i++) {
        if (movie->marks[i].kind == LMB_MARK_SOUND) {
            read_sound(movie, reading, &movie->marks[i]);
        }
    }
    movie->info.has_sound = movie->sound_count > 0;
    return lmb_reading_ok(reading);
}
