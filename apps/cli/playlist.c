#include "playlist.h"

#include "anim/evaluate.h"
#include "anim/joints.h"
#include "base/maths.h"
#include "limber/ground.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_FADE 0.2
#define SLOWEST 0.01
#define FASTEST 100.0
#define POSE_SECONDS 1.0F /* for which a clip of a single frame is held */
#define SWAY 0.1F /* of the figure's size: a root that is no further off has not travelled */

bool cli_playlist_options(cli_playlist *list, const cli_arguments *arguments) {
    double fade = DEFAULT_FADE;
    double speed = 1;
    if (!cli_number(arguments, OPTION_FADE, 0, 3600, &fade) ||
        !cli_number(arguments, OPTION_SPEED, -FASTEST, FASTEST, &speed)) {
        return false;
    }
    if (fabs(speed) < SLOWEST) {
        cli_bad_usage("--speed must be at least %g, forwards or backwards", SLOWEST);
        return false;
    }
    *list = (cli_playlist){.fade_seconds = (float)fade, .speed = (float)speed};
    return true;
}

/* ---- Names ---- */

/* Ends the first name with a zero, and returns the rest or NULL. A name may have commas of its
 * own, so the longest that is a clip's wins. */
static char *cut_name(const lmb_model *model, char *names) {
    if (lmb_model_find_clip(model, names)) {
        return NULL;
    }
    const char *first_comma = strchr(names, ',');
    for (char *at = names + strlen(names); first_comma; at--) {
        if (*at == ',') {
            *at = '\0';
            if (at == first_comma || lmb_model_find_clip(model, names)) {
                return at + 1;
            }
            *at = ',';
        }
    }
    return NULL;
}

static cli_status add_entries(cli_playlist *list, const cli_character *character, char *names) {
    while (names) {
        if (list->count == CLI_MAX_ENTRIES) {
            return cli_bad_usage("--clip takes at most %d clips", CLI_MAX_ENTRIES);
        }
        char *rest = cut_name(character->model, names);
        const lmb_clip *clip = cli_find_clip(character, names);
        if (!clip) {
            return CLI_FAILURE;
        }
        list->entries[list->count++].clip = clip;
        names = rest;
    }
    return CLI_SUCCESS;
}

/* ---- Times and places ---- */

static float clip_seconds(const cli_playlist *list, const cli_playlist_entry *entry,
                          float seconds) {
    const float start = list->speed < 0 ? lmb_clip_describe(entry->clip).seconds : 0;
    return start + (seconds - entry->start_seconds) * list->speed;
}

static lmb_vec3 root_at(const cli_playlist *list, const cli_playlist_entry *entry, float seconds) {
    lmb_pose_sample(list->scratch, entry->clip, clip_seconds(list, entry, seconds), LMB_WRAP_CLAMP);
    const lmb_matrix root = lmb_pose_joint_matrix(list->scratch, lmb_model_find_root(list->model));
    return (lmb_vec3){root.m[0][3], 0, root.m[2][3]};
}

/* A clip carries on from where the one before it is halfway through their fade. */
static void follow_on(const cli_playlist *list, cli_playlist_entry *entry,
                      const cli_playlist_entry *before) {
    const float size = lmb_box_longest_side(lmb_model_describe(list->model).bounds);
    const float seconds = entry->start_seconds + entry->fade_seconds / 2;
    entry->shift = before->shift;
    const lmb_vec3 gap =
        lmb_vec3_sub(root_at(list, before, seconds), root_at(list, entry, seconds));
    if (lmb_vec3_length(gap) > SWAY * size) {
        entry->shift = lmb_vec3_add(entry->shift, gap);
    }
}

/* A fade takes at most half of either clip, so no more than two ever play at once. */
static void schedule(cli_playlist *list) {
    float length_before = 0;
    for (int i = 0; i < list->count; i++) {
        cli_playlist_entry *entry = &list->entries[i];
        const float own = lmb_clip_describe(entry->clip).seconds;
        const float length =
            (own > 0 || list->count == 1 ? own : POSE_SECONDS) / fabsf(list->speed);
        entry->fade_seconds = lmb_min(list->fade_seconds, lmb_min(length, length_before) / 2);
        entry->start_seconds = list->seconds - entry->fade_seconds;
        list->seconds = entry->start_seconds + length;
        length_before = length;
        if (i > 0) {
            follow_on(list, entry, entry - 1);
        }
    }
}

cli_status cli_playlist_fill(cli_playlist *list, const cli_character *character,
                             const char *names) {
    lmb_error error;
    list->model = character->model;
    list->scratch = lmb_pose_create(list->model, NULL, &error);
    if (!list->scratch) {
        return cli_report(&error);
    }
    cli_status status = CLI_SUCCESS;
    if (names) {
        const size_t size = strlen(names) + 1;
        char *copy = malloc(size);
        status = copy ? add_entries(list, character, memcpy(copy, names, size))
                      : cli_fail("out of memory");
        free(copy);
    } else {
        list->entries[0].clip = lmb_model_clip(list->model, character->default_clip);
        list->count = list->entries[0].clip ? 1 : 0;
    }
    schedule(list);
    return status;
}

void cli_playlist_release(cli_playlist *list) {
    lmb_pose_destroy(list->scratch);
}

/* ---- Poses ---- */

/* The list's clock: says what plays at a time, and returns how far that is shifted. */
static lmb_vec3 plan_at(const cli_playlist *list, float seconds, lmb_plan *plan) {
    const cli_playlist_entry *entry = &list->entries[list->count - 1];
    while (entry > list->entries && seconds < entry->start_seconds) {
        entry--;
    }
    const float elapsed = seconds - entry->start_seconds;
    const bool is_fading = entry > list->entries && elapsed < entry->fade_seconds;
    const cli_playlist_entry *first = is_fading ? entry - 1 : entry;
    const float weight = is_fading ? lmb_ease(LMB_EASE_SMOOTH, elapsed / entry->fade_seconds) : 1;
    lmb_plan_clear(plan);
    lmb_plan_fade_to(plan, first->clip, clip_seconds(list, first, seconds), 1);
    if (is_fading) {
        lmb_plan_fade_to(plan, entry->clip, clip_seconds(list, entry, seconds), weight);
    }
    return lmb_vec3_lerp(first->shift, entry->shift, weight);
}

void cli_playlist_pose(void *list, float seconds, lmb_pose *pose) {
    const cli_playlist *self = list;
    if (self->count > 0) {
        lmb_plan plan;
        const lmb_vec3 shift = plan_at(self, seconds, &plan);
        lmb_evaluate(&plan, &(lmb_workspace){.sample = self->scratch}, pose);
        lmb_translate_pose(pose, shift);
    }
}
