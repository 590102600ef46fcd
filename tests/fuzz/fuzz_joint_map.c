/* A libFuzzer target for joint maps, and for retargeting with whatever roles one gives. The model
 * and the clip file are both the mannequin's skeleton, the second twice as large. */
#include "base/maths.h"
#include "harness.h"
#include "source/mannequin/mannequin.h"
#include "source/retarget/clip_import.h"
#include "source/validate.h"

#include <string.h>

static const lmb_source *mannequin(void) {
    static lmb_source made;
    if (!made.path) {
        made = lmb_source_make("mannequin", NULL, NULL);
        require(lmb_make_mannequin(&made), "there is a mannequin");
    }
    return &made;
}

static lmb_source make_skeleton(const char *path, float scale, lmb_error *error) {
    lmb_source source = lmb_source_make(path, NULL, error);
    for (int i = 0; i < mannequin()->joint_count; i++) {
        lmb_source_joint *joint = lmb_source_add_joint(&source, "");
        *joint = mannequin()->joints[i];
        joint->rest.translation = lmb_vec3_scale(joint->rest.translation, scale);
    }
    return source;
}

/* Only a few keys, for speed. */
static void add_short_clip(lmb_source *source) {
    const lmb_source_clip *whole = &mannequin()->clips[1];
    lmb_source_clip *clip = lmb_source_add_clip(source, "step");
    for (int i = 0; i < whole->track_count; i++) {
        lmb_curve curve = whole->tracks[i].curve;
        curve.key_count = lmb_min_int(curve.key_count, 2);
        clip->seconds = lmb_max(clip->seconds, curve.times[curve.key_count - 1]);
        lmb_source_add_track(source, clip, whole->tracks[i].target, curve);
    }
}

static bool open_reference(const void *context, lmb_source *source) {
    (void)context;
    return lmb_make_mannequin(source);
}

static void retarget(const lmb_joint_map *map, lmb_error *error) {
    lmb_source model = make_skeleton("hero.glb", 1, error);
    lmb_source clips = make_skeleton("walk.fbx", 2, error);
    add_short_clip(&clips);
    lmb_clip_importer importer;
    if (lmb_begin_clip_import(&importer, &model, map, (lmb_source_opener){open_reference, NULL}) &&
        lmb_import_clips(&importer, &clips)) {
        require(lmb_source_validate(&model), error->message);
    } else {
        require(error->code != LMB_OK, "a failure says why");
    }
    lmb_source_release(&clips);
    lmb_source_release(&model);
}

void try_input(lmb_bytes input) {
    lmb_error error = {0};
    lmb_arena arena = {.error = &error};
    lmb_joint_map map;
    if (!lmb_parse_joint_map(&arena, "joints.txt", input, &map)) {
        require(strstr(error.message, "joints.txt: line ") != NULL, "a failure says where");
    } else if (map.entry_count > 0) {
        retarget(&map, &error);
    }
    lmb_arena_release(&arena);
}
