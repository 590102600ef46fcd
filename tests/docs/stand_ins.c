/* Writes the characters that the docs' commands name into the current folder. Each is the mannequin
 * as binary glTF, whatever its extension says: limber knows a file by its first bytes. */
#include "formats/formats.h"
#include "source/edit/tracks.h"
#include "source/mannequin/mannequin.h"

#include <stdio.h>
#include <string.h>

typedef const char *const renaming[2]; /* from, to; a list of them ends with NULL */

/* As in Kay Lousberg's KayKit characters, so that clips must be retargeted. */
static renaming knight_names[] = {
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
    {NULL},
};

/* The joints that the docs hang springs and colliders on. */
static renaming fox_names[] = {{"LeftUpLeg", "Thigh"}, {"RightArm", "Tail"}, {NULL}};

static const struct stand_in {
    const char *path;
    const char *only_clip; /* makes it a clip file, with no mesh */
    renaming *renamings;
} stand_ins[] = {
    {.path = "hero.fbx"},
    {.path = "hero.glb"},
    {.path = "guard.fbx"},
    {.path = "guard.md5mesh"},
    {"idle.fbx", "idle", NULL},
    {"walk.fbx", "walk", NULL},
    {"run.fbx", "run", NULL},
    {"wave.fbx", "wave", NULL},
    {"boxing.bvh", "wave", NULL},
    {"attack.md5anim", "wave", NULL},
    {"knight.glb", NULL, knight_names},
    {"fox.glb", NULL, fox_names},
    {"take.bvh", "take", NULL},
};

static void rename_joints(lmb_source *source, renaming *renamings) {
    for (int joint = 0; joint < source->joint_count; joint++) {
        for (int i = 0; renamings[i][0]; i++) {
            if (strcmp(source->joints[joint].name, renamings[i][0]) == 0) {
                source->joints[joint].name = renamings[i][1];
            }
        }
    }
}

/* It stands for a second, walks three strides and runs three, going forwards all the while. */
static const struct stretch {
    int clip, frames;
    float speed;
} take[] = {{0, 30, 0}, {1, 96, 1.3F}, {2, 67, 3}};

static void perform_take(const lmb_source *source, int joint, lmb_channel channel, float *values) {
    const int width = lmb_channel_width(channel);
    float distance = 0;
    for (int i = 0; i < LMB_COUNT_OF(take); i++) {
        const lmb_source_clip *clip = &source->clips[take[i].clip];
        const lmb_curve curve = lmb_find_curve(source, clip, joint, channel);
        for (int frame = 0; frame < take[i].frames; frame++, values += width) {
            float value[4];
            lmb_curve_evaluate(&curve, fmodf((float)frame / 30, clip->seconds), value);
            value[2] += channel == LMB_CHANNEL_TRANSLATION ? distance : 0;
            memcpy(values, value, (size_t)width * sizeof(float));
            distance += take[i].speed / 30;
        }
    }
}

static bool add_take(lmb_source *source) {
    lmb_source_clip *clip = lmb_source_add_clip(source, "take");
    lmb_times times;
    if (!clip || !lmb_frame_times(source, &source->arena, 6.4F, 30, &times)) {
        return false;
    }
    clip->seconds = 6.4F;
    clip->frame_rate = 30;
    bool ok = true;
    for (int joint = -1; ok && joint < source->joint_count; joint++) { /* -1 moves the hips */
        const int target = lmb_max_int(joint, 0);
        lmb_curve curve = lmb_find_curve(
            source, clip, target, joint < 0 ? LMB_CHANNEL_TRANSLATION : LMB_CHANNEL_ROTATION);
        float *values = lmb_resample_curve(&source->arena, &curve, times);
        ok = values && lmb_set_curve(source, clip, target, curve);
        if (ok) {
            perform_take(source, target, curve.channel, values);
        }
    }
    return ok;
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
        written = add_take(&source);
        keep_one_clip(&source, it->only_clip);
    }
    if (written && it->renamings) {
        rename_joints(&source, it->renamings);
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
