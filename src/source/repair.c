#include "source/repair.h"

#include "base/maths.h"
#include "source/fixtures.h"
#include "source/hierarchy.h"
#include "source/normals.h"
#include "source/tangents.h"
#include "source/validate.h"
#include "source/weights.h"

/* What is added to a source only when some mesh needs it; -1 until then. */
typedef struct stand_ins {
    int joint, material;
} stand_ins;

static bool give_joint(lmb_source *source, lmb_source_mesh *mesh, stand_ins *added) {
    if (mesh->joint >= 0 || lmb_count_unweighted_vertices(mesh) == 0) {
        return true;
    }
    if (added->joint < 0) {
        lmb_source_joint *joint = lmb_source_add_joint(source, "origin");
        if (!joint) {
            return false;
        }
        joint->kind = LMB_JOINT_HELPER;
        added->joint = source->joint_count - 1;
    }
    mesh->joint = added->joint;
    return true;
}

static bool give_materials(lmb_source *source, lmb_source_mesh *mesh, stand_ins *added) {
    lmb_part *parts =
        lmb_arena_copy(&source->arena, mesh->parts, (size_t)mesh->part_count, sizeof *parts);
    if (!parts) {
        return false;
    }
    int kept = 0;
    for (int i = 0; i < mesh->part_count; i++) {
        lmb_part part = parts[i];
        if (part.index_count == 0) {
            continue;
        }
        if (part.material < 0 && added->material < 0) {
            if (!lmb_source_add_material(source, "default")) {
                return false;
            }
            added->material = source->material_count - 1;
        }
        part.material = part.material < 0 ? added->material : part.material;
        parts[kept++] = part;
    }
    mesh->parts = parts;
    mesh->part_count = kept;
    return true;
}

static bool needs_tangents(const lmb_source *source, const lmb_source_mesh *mesh) {
    for (int i = 0; mesh->uvs && i < mesh->part_count; i++) {
        if (source->materials[mesh->parts[i].material].normal_texture >= 0) {
            return true;
        }
    }
    return mesh->tangents != NULL;
}

static bool repair_mesh(lmb_source *source, lmb_source_mesh *mesh, stand_ins *added,
                        lmb_arena *scratch) {
    if (!give_joint(source, mesh, added) || !give_materials(source, mesh, added)) {
        return false;
    }
    if (mesh->bind_count > 0) {
        /* A node that only held a skinned mesh moves nothing. */
        if (mesh->joint >= 0 && source->joints[mesh->joint].kind == LMB_JOINT_NODE) {
            source->joints[mesh->joint].is_scenery = true;
        }
        if (!lmb_repair_weights(source, mesh, scratch)) {
            return false;
        }
    }
    return lmb_repair_normals(source, mesh, scratch) &&
           (!needs_tangents(source, mesh) || lmb_repair_tangents(source, mesh, scratch));
}

static bool repair_meshes(lmb_source *source, lmb_arena *scratch) {
    stand_ins added = {-1, -1};
    int kept = 0;
    bool has_grown = false;
    for (int i = 0; i < source->mesh_count; i++) {
        if (source->meshes[i].vertex_count > 0) {
            const int vertex_count = source->meshes[i].vertex_count;
            source->meshes[kept] = source->meshes[i];
            if (!repair_mesh(source, &source->meshes[kept++], &added, scratch)) {
                return false;
            }
            has_grown |= source->meshes[kept - 1].vertex_count > vertex_count;
            lmb_arena_release(scratch);
        }
    }
    source->mesh_count = kept;
    return !has_grown || lmb_source_validate(source); /* for its limits */
}

static bool is_unit(lmb_quat rotation) {
    return fabsf(lmb_quat_dot(rotation, rotation) - 1) < 1e-6F;
}

static bool normalize_rotations(lmb_source *source, lmb_curve *curve) {
    if (curve->channel != LMB_CHANNEL_ROTATION || curve->interpolation == LMB_INTERPOLATION_CUBIC) {
        return true;
    }
    const lmb_quat *saved = (const lmb_quat *)curve->values;
    int good = 0;
    while (good < curve->key_count && is_unit(saved[good])) {
        good++;
    }
    if (good == curve->key_count) {
        return true;
    }
    lmb_quat *keys = LMB_NEW(&source->arena, lmb_quat, curve->key_count);
    for (int i = 0; keys && i < curve->key_count; i++) {
        keys[i] = lmb_quat_normalize(saved[i]);
    }
    curve->values = (const float *)keys;
    return keys != NULL;
}

/* Of two tracks for the same thing, the later one stays. `places` has room for each channel of
 * each joint, then for each morph. */
static bool repair_clip(lmb_source *source, lmb_source_clip *clip, int *places) {
    int *const morph_places = places + 3 * source->joint_count;
    int kept = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < clip->track_count; i++) {
            const lmb_source_track track = clip->tracks[i];
            int *place = track.curve.channel == LMB_CHANNEL_MORPH_WEIGHT
                             ? &morph_places[track.target]
                             : &places[3 * track.target + (int)track.curve.channel];
            if (pass == 0) {
                *place = i;
            } else if (*place == i) {
                clip->tracks[kept++] = track;
            }
        }
    }
    clip->track_count = kept;
    for (int i = 0; i < kept; i++) {
        if (!normalize_rotations(source, &clip->tracks[i].curve)) {
            return false;
        }
    }
    return true;
}

static bool repair_motion(lmb_source *source, lmb_arena *scratch) {
    for (int i = 0; i < source->joint_count; i++) {
        lmb_quat *rotation = &source->joints[i].rest.rotation;
        *rotation = is_unit(*rotation) ? *rotation : lmb_quat_normalize(*rotation);
    }
    int *places = LMB_NEW(scratch, int, 3 * source->joint_count + source->morph_count);
    bool repaired = places != NULL;
    for (int i = 0; repaired && i < source->clip_count; i++) {
        repaired = repair_clip(source, &source->clips[i], places);
    }
    return repaired;
}

bool lmb_source_repair(lmb_source *source) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    const bool repaired = lmb_source_validate(source) && repair_meshes(source, &scratch) &&
                          lmb_source_lift_fixtures(source, &scratch) &&
                          lmb_source_order_joints(source, &scratch) &&
                          repair_motion(source, &scratch);
    lmb_arena_release(&scratch);
    return repaired &&
           (source->joint_count > 0 ||
            lmb_source_fail(source, LMB_ERROR_UNSUPPORTED, "holds no mesh and no skeleton"));
}
