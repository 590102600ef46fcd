/* Writes the characters that the docs' commands name into the current folder. Each is the mannequin
 * as binary glTF, whatever its extension says: limber knows a file by its first bytes. */
#include "formats/formats.h"
#include "source/mannequin/mannequin.h"

#include <stdio.h>
#include <string.h>

static const struct stand_in {
    const char *path;
    const char *only_clip; /* makes it a clip file, with no mesh */
    bool is_knight;        /* has other joint names, so that clips must be retargeted to it */
} stand_ins[] = {
    {.path = "hero.fbx"},          {.path = "hero.glb"},
    {.path = "guard.fbx"},         {.path = "guard.md5mesh"},
    {"idle.fbx", "idle", false},   {"walk.fbx", "walk", false},
    {"run.fbx", "run", false},     {"wave.fbx", "wave", false},
    {"boxing.bvh", "wave", false}, {"attack.md5anim", "wave", false},
    {"knight.glb", NULL, true},
};

/* As in Kay Lousberg's KayKit characters. */
static const char *const knight_names[][2] = {
    {"Hips", "hips"},
    {"Spine", "spine"},
    {"Spine2", "chest"},
    {"Head", "head"},
    {"LeftUpLeg", "upperleg.l"},
    {"RightUpLeg", "upperleg.r"},
    {"LeftLeg", "lowerleg.l"},
    {"RightLeg", "lowerleg.r"},
    {"LeftFoot", "foot.l"},
    {"RightFoot", "foot.r"},
    {"LeftArm", "upperarm.l"},
    {"RightArm", "upperarm.r"},
    {"LeftForeArm", "lowerarm.l"},
    {"RightForeArm", "lowerarm.r"},
    {"LeftHand", "hand.l"},
    {"RightHand", "hand.r"},
};

static void rename_joints(lmb_source *source) {
    for (int joint = 0; joint < source->joint_count; joint++) {
        for (int i = 0; i < LMB_COUNT_OF(knight_names); i++) {
            if (strcmp(source->joints[joint].name, knight_names[i][0]) == 0) {
                source->joints[joint].name = knight_names[i][1];
            }
        }
    }
}

static void keep_one_clip(lmb_source *source, const char *name) {
    for (int i = 0; i < source->clip_count; i++) {
        if (strcmp(source->clips[i].name, name) == 0) {
            source->clips[0] = source->clips[i];
        }
    }
    source->clip_count = 1;
    source->mesh_count = 0;
}

static bool write_stand_in(const struct stand_in *it, lmb_error *error) {
    lmb_source source = lmb_source_make(it->path, NULL, error);
    bool written = lmb_make_mannequin(&source);
    if (written && it->only_clip) {
        keep_one_clip(&source, it->only_clip);
    }
    if (written && it->is_knight) {
        rename_joints(&source);
    }
    written = written && lmb_find_writer(".glb")(&source, it->path);
    lmb_source_release(&source);
    return written;
}

int main(void) {
    for (int i = 0; i < LMB_COUNT_OF(stand_ins); i++) {
        lmb_error error;
        if (!write_stand_in(&stand_ins[i], &error)) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
    }
    return 0;
}
