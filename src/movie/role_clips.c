#include "movie/role_clips.h"

#include "limber/body.h"

#include <string.h>

enum {
    CLIPS_TRIED = 16 /* in search of one that walks, where no name tells */
};

static const char *clip_name(const lmb_role *role, int clip) {
    return role->asset->gaits[role->clips[clip]].name;
}

static const lmb_gait *measured(const lmb_reading *reading, const lmb_role *role, int clip) {
    return lmb_asset_gait(role->asset, role->clips[clip], &reading->error->error);
}

/* Of two clips with one name, the later is from a clip file, and is the one that was meant. */
static int find_clip(const lmb_role *role, const char *name) {
    int clip = role->info.clip_count - 1;
    while (clip >= 0 && strcmp(clip_name(role, clip), name) != 0) {
        clip--;
    }
    return clip;
}

const lmb_gait *lmb_read_gait(const lmb_reading *reading, const lmb_xml_element *element,
                              const char *name, const lmb_role *role, const lmb_gait *fallback) {
    lmb_suggestion suggestion = {.typed = lmb_read_string(element, name, NULL)};
    if (!suggestion.typed || !lmb_reading_ok(reading)) {
        return fallback;
    }
    const int clip = find_clip(role, suggestion.typed);
    if (clip >= 0) {
        return measured(reading, role, clip);
    }
    for (int i = 0; i < role->info.clip_count; i++) {
        lmb_suggest(&suggestion, clip_name(role, i));
    }
    lmb_refuse_name(reading, lmb_offset_of(element, name), "clip", &suggestion);
    return fallback;
}

lmb_excerpt lmb_read_excerpt(const lmb_reading *reading, const lmb_xml_element *element,
                             const lmb_role *role) {
    lmb_excerpt excerpt = {.gait = lmb_read_gait(reading, element, "clip", role, NULL)};
    if (excerpt.gait) {
        const double length = (double)excerpt.gait->seconds;
        const double rounded = length + 1e-3; /* as `limber info` prints it */
        excerpt.from = fmin(lmb_read_number(reading, element, "from", 0, rounded, 0), length);
        excerpt.to =
            fmin(lmb_read_number(reading, element, "to", excerpt.from, rounded, length), length);
        excerpt.rate = lmb_read_number(reading, element, "rate", 0.01, 100, 1);
        const double once = (excerpt.to - excerpt.from) / excerpt.rate;
        const int times = lmb_read_count(reading, element, "times", LMB_MAX_REPEATS, 1);
        excerpt.seconds = lmb_read_number(reading, element, "seconds", 0, LMB_LONG, times * once);
    }
    return excerpt;
}

/* ---- The usual clips ---- */

/* The shortest name is the plainest: "Walk" rather than "Walk_Backwards". */
static int clip_like(const lmb_role *role, const char *word) {
    const char *best = NULL;
    for (int i = 0; i < role->info.clip_count; i++) {
        const char *name = clip_name(role, i);
        best = lmb_contains_ignoring_case(name, word) && (!best || strlen(name) < strlen(best))
                   ? name
                   : best;
    }
    return best ? find_clip(role, best) : -1;
}

static const lmb_gait *usual_walk(const lmb_reading *reading, const lmb_role *role) {
    int walk = clip_like(role, "walk");
    for (int i = 0; walk < 0 && i < lmb_min_int(role->info.clip_count, CLIPS_TRIED); i++) {
        const lmb_gait *gait = measured(reading, role, i);
        walk = !gait || gait->speed > 0 ? i : -1;
    }
    return role->info.clip_count > 0 ? measured(reading, role, lmb_max_int(walk, 0)) : NULL;
}

/* The way that it walks is the best evidence, and then its body. */
static float find_facing(const lmb_role *role, const lmb_gait *walk) {
    const lmb_vec3 front = lmb_model_body(role->info.model).front;
    const float radians =
        walk && walk->speed > 0 ? walk->direction_radians : atan2f(front.x, front.z);
    return LMB_PI / 2 * roundf(radians / (LMB_PI / 2));
}

bool lmb_read_role_clips(const lmb_reading *reading, lmb_role *role) {
    const lmb_xml_element *element = role->info.element;
    const lmb_gait *walk = usual_walk(reading, role);
    const int idle = clip_like(role, "idle");
    role->facing_radians = lmb_read_radians(reading, element, "faces", find_facing(role, walk));
    role->idle = lmb_read_gait(reading, element, "idle", role,
                               idle < 0 ? NULL : measured(reading, role, idle));
    role->walk = lmb_read_gait(reading, element, "clip", role, walk);
    return lmb_reading_ok(reading);
}
