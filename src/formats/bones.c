#include "formats/bones.h"

void lmb_mark_moving_bones(lmb_source *source) {
    for (int i = 0; i < source->clip_count; i++) {
        for (int k = 0; k < source->clips[i].track_count; k++) {
            const lmb_source_track *track = &source->clips[i].tracks[k];
            if (track->curve.channel != LMB_CHANNEL_MORPH_WEIGHT &&
                !source->joints[track->target].is_scenery) {
                source->joints[track->target].kind = LMB_JOINT_BONE;
            }
        }
    }
}

bool lmb_require_faces_or_skeleton(const lmb_source *source) {
    int bone_count = 0;
    for (int i = 0; i < source->joint_count; i++) {
        bone_count += source->joints[i].kind == LMB_JOINT_BONE;
    }
    bool has_faces = false;
    for (int i = 0; i < source->mesh_count; i++) {
        has_faces |= source->meshes[i].index_count > 0;
    }
    return has_faces || source->clip_count > 0 || bone_count >= 2 ||
           lmb_source_fail(source, LMB_ERROR_UNSUPPORTED, "holds no faces and no skeleton");
}
