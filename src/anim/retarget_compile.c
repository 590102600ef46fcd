/* Each bone of the body takes the rotation from the standard pose
 * (model/body_layout.h) of the library's joints that lead it. Call that G.
 *
 * A bone's local transform is all that lies between it and the nearest bone above it in the file,
 * so it depends only on inverse(G_above) * G_bone. In that product the library's joints above both
 * cancel, which mostly leaves one local rotation between constants. */
#include "anim/retarget_compile.h"

#include "anim/retarget_algebra.h"
#include "anim/retarget_bones.h"
#include "anim/sample_joint.h"
#include "base/assert.h"
#include "base/error.h"
#include "base/maths.h"

#include <string.h>

typedef struct compiler {
    lmb_arena *arena;
    lmb_bone_map map;
    uint8_t channels[LMB_MAX_LIBRARY_JOINTS]; /* a bit for each that any clip animates */
    lmb_step_list list;

    lmb_retarget_program *program;
    lmb_row *base;
    uint16_t *animated_lanes;
    lmb_move *moves;
    lmb_retarget_group *groups;
    lmb_shift *shifts;
    lmb_traveller *travellers;
} compiler;

/* ---- Rotations ---- */

/* The product of the library's local rotations from below `ancestor` down to `joint`. */
static lmb_formula descent(compiler *work, int ancestor, int joint) {
    int16_t path[LMB_MAX_LIBRARY_JOINTS];
    int count = 0;
    for (; joint != ancestor; joint = lmb_rig_parent(&work->map.library, joint)) {
        path[count++] = (int16_t)joint;
    }
    lmb_formula product = lmb_constant_formula(LMB_QUAT_IDENTITY);
    while (count > 0) {
        joint = path[--count];
        const lmb_formula local =
            work->channels[joint] & 1U << LMB_CHANNEL_ROTATION
                ? lmb_slot_formula(lmb_joint_slot(joint, LMB_ROTATION_ROW))
                : lmb_constant_formula(lmb_rig_rest(&work->map.library, joint).rotation);
        product = lmb_formula_mul(&work->list, product,
                                  lmb_formula_within(lmb_rig_flip_above(&work->map.library, joint),
                                                     local, LMB_QUAT_IDENTITY));
    }
    return product;
}

/* What follows the product of the local rotations down to a joint, to give model_from_standard. */
static lmb_quat chained_from_standard(const lmb_rest_rig *rig, int joint) {
    const lmb_quat chained = joint == LMB_STAGE ? LMB_QUAT_IDENTITY : rig->chained[joint];
    return lmb_quat_mul(lmb_quat_inverse(chained), lmb_model_from_standard(rig, joint));
}

/* inverse(G_from) * G_to, for two joints of the library. */
static lmb_formula between_joints(compiler *work, int from, int to) {
    int ancestor = from;
    for (int other = to; ancestor != other;) {
        int *deeper = ancestor > other ? &ancestor : &other;
        *deeper = lmb_rig_parent(&work->map.library, *deeper);
    }
    const lmb_formula up = lmb_formula_inverse(descent(work, ancestor, from));
    return lmb_formula_within(lmb_quat_inverse(chained_from_standard(&work->map.library, from)),
                              lmb_formula_mul(&work->list, up, descent(work, ancestor, to)),
                              chained_from_standard(&work->map.library, to));
}

/* How far a link goes past its leader. */
static lmb_formula past_leader(compiler *work, lmb_link link) {
    return link.leader == link.next
               ? lmb_constant_formula(LMB_QUAT_IDENTITY)
               : lmb_formula_share(&work->list, between_joints(work, link.leader, link.next),
                                   link.share);
}

/* The same for two bones of the body. */
static lmb_formula between_bones(compiler *work, int from, int to) {
    if (from == to) {
        return lmb_constant_formula(LMB_QUAT_IDENTITY);
    }
    const lmb_link start =
        from == LMB_STAGE ? (lmb_link){LMB_STAGE, LMB_STAGE, 0} : work->map.links[from];
    const lmb_link end = work->map.links[to];
    const lmb_formula back = lmb_formula_inverse(past_leader(work, start));
    const lmb_formula across =
        lmb_formula_mul(&work->list, back, between_joints(work, start.leader, end.leader));
    return lmb_formula_stored(&work->list,
                              lmb_formula_mul(&work->list, across, past_leader(work, end)));
}

/* The joint whose part of the body a bone goes with. */
static int standard_joint(const compiler *work, int bone) {
    return bone == LMB_STAGE ? LMB_STAGE
                             : work->map.joints[bone == LMB_ROOT_BONE ? LMB_ROLE_HIPS : bone];
}

static void write_rotation(lmb_row *rows, int lane, lmb_quat q) {
    lmb_write_lane(rows, lane, 4, (const float[]){q.x, q.y, q.z, q.w});
}

static lmb_retarget_group *group_of(const compiler *work, int joint) {
    lmb_retarget_group *group = work->groups;
    while (group < work->groups + work->program->group_count &&
           group->index != joint / LMB_ROW_LANES) {
        group++;
    }
    if (group == work->groups + work->program->group_count) {
        work->program->group_count++;
        *group = (lmb_retarget_group){.index = joint / LMB_ROW_LANES};
        LMB_FOR_EACH_LANE (lane) {
            group->before[3].lanes[lane] = group->after[3].lanes[lane] = 1;
        }
    }
    return group;
}

static void mark_animated(const compiler *work, lmb_slot slot) {
    work->animated_lanes[slot / LMB_ROW_LANES] |= (uint16_t)(1U << slot % LMB_ROW_LANES);
}

/* With W the product of the rest rotations down to the joint, and U each bone's
 * model_from_standard, the local rotation is rest * inverse(W) * U_above * (inverse(G_above) * G) *
 * inverse(U) * W. */
static void rotate_bone(compiler *work, int bone, int above) {
    const lmb_rest_rig *body = &work->map.body;
    const int joint = work->map.joints[bone];
    const lmb_quat parent_from_model =
        lmb_quat_mul(lmb_rig_rest(body, joint).rotation, lmb_quat_inverse(body->chained[joint]));
    const lmb_formula local = lmb_formula_within(
        lmb_quat_mul(parent_from_model, lmb_model_from_standard(body, standard_joint(work, above))),
        between_bones(work, above, bone),
        lmb_quat_mul(lmb_quat_inverse(lmb_model_from_standard(body, standard_joint(work, bone))),
                     body->chained[joint]));
    const lmb_slot slot = lmb_joint_slot(joint, LMB_ROTATION_ROW);
    const int lane = joint % LMB_ROW_LANES;
    mark_animated(work, slot);
    if (local.operand.slot == LMB_NO_SLOT) {
        write_rotation(work->base + slot / LMB_ROW_LANES, lane,
                       lmb_quat_mul(local.before, local.after));
        return;
    }
    lmb_retarget_group *group = group_of(work, joint);
    write_rotation(group->before, lane, local.before);
    write_rotation(group->after, lane, local.after);
    group->lanes |= 1U << lane;
    work->moves[work->program->move_count++] = (lmb_move){local.operand.slot, slot};
}

/* ---- Positions ---- */

/* A translation that is being summed, in the standard pose of the bone above. */
typedef struct placing {
    int above;
    lmb_slot slot;
    lmb_matrix parent_from_standard;
    lmb_vec3 constant;
} placing;

static lmb_matrix then_rotated(const lmb_matrix *matrix, lmb_vec3 translation, lmb_quat rotation) {
    const lmb_matrix inner =
        lmb_matrix_from_transform(&(lmb_transform){translation, rotation, {1, 1, 1}});
    return lmb_matrix_mul(matrix, &inner);
}

/* Adds an offset that rotates with a bone. */
static bool add_offset(compiler *work, placing *place, int bone, lmb_vec3 offset) {
    const lmb_formula rotation = between_bones(work, place->above, bone);
    offset = lmb_quat_rotate(rotation.after, offset);
    if (rotation.operand.slot == LMB_NO_SLOT) {
        place->constant = lmb_vec3_add(place->constant, lmb_quat_rotate(rotation.before, offset));
        return true;
    }
    work->shifts =
        lmb_arena_grow(work->arena, work->shifts, work->program->shift_count, sizeof *work->shifts);
    if (work->shifts) {
        work->shifts[work->program->shift_count++] = (lmb_shift){
            rotation.operand.slot, place->slot, offset,
            then_rotated(&place->parent_from_standard, (lmb_vec3){0, 0, 0}, rotation.before)};
    }
    return work->shifts != NULL;
}

/* Forward kinematics, along the body from one bone to another. A bone comes after its parent. */
static bool add_way(compiler *work, placing *place, int from, int to) {
    bool added = true;
    while (added && from != to) {
        int *deeper = from > to ? &from : &to;
        const int parent = lmb_bone_body_parent(&work->map, *deeper);
        const lmb_vec3 offset =
            lmb_rig_offset(&work->map.body, work->map.joints[parent],
                           lmb_rig_position(&work->map.body, work->map.joints[*deeper]));
        added = add_offset(work, place, parent, lmb_vec3_scale(offset, deeper == &to ? 1 : -1));
        *deeper = parent;
    }
    return added;
}

/* Rigs put their hips at different heights, but agree on where the legs start. */
static lmb_vec3 hips_to_legs(const lmb_rest_rig *rig) {
    const lmb_vec3 middle =
        lmb_vec3_lerp(lmb_rig_position(rig, lmb_rig_joint(rig, LMB_ROLE_THIGH)),
                      lmb_rig_position(rig, lmb_rig_joint(rig, LMB_ROLE_THIGH + LMB_RIGHT)), 0.5F);
    return lmb_rig_offset(rig, lmb_rig_joint(rig, LMB_ROLE_HIPS), middle);
}

/* The tops of the legs go where the library's do, in proportion to their length. Feet are not in
 * proportion to legs, so the ankles' heights set the rest. */
static bool add_travel(compiler *work, placing *place) {
    const float scale = work->program->scale;
    work->travellers[work->program->traveller_count++] =
        (lmb_traveller){place->slot, place->parent_from_standard};
    place->constant.y += work->map.body.model->sections.feet->height -
                         scale * work->map.library.model->sections.feet->height;
    return add_offset(work, place, LMB_ROLE_HIPS,
                      lmb_vec3_sub(lmb_vec3_scale(hips_to_legs(&work->map.library), scale),
                                   hips_to_legs(&work->map.body)));
}

static bool place_bone(compiler *work, int bone, int above) {
    const lmb_rest_rig *body = &work->map.body;
    const int joint = work->map.joints[bone];
    lmb_matrix parent_from_model = LMB_MATRIX_IDENTITY;
    if (lmb_rig_parent(body, joint) >= 0) {
        lmb_matrix_invert(&body->matrices[lmb_rig_parent(body, joint)], &parent_from_model);
    }
    placing place = {
        .above = above,
        .slot = lmb_joint_slot(joint, LMB_TRANSLATION_ROW),
        .parent_from_standard = then_rotated(
            &parent_from_model,
            lmb_rig_position(body, above == LMB_STAGE ? LMB_STAGE : work->map.joints[above]),
            lmb_model_from_standard(body, standard_joint(work, above)))};
    if ((above == LMB_STAGE && !add_travel(work, &place)) ||
        !add_way(work, &place, above == LMB_STAGE ? LMB_ROLE_HIPS : above, bone)) {
        return false;
    }
    const lmb_vec3 v = lmb_matrix_point(&place.parent_from_standard, place.constant);
    lmb_write_lane(work->base + place.slot / LMB_ROW_LANES, joint % LMB_ROW_LANES, 3,
                   (const float[]){v.x, v.y, v.z});
    mark_animated(work, place.slot);
    return true;
}

static bool list_carriers(const compiler *work) {
    const lmb_rest_rig *library = &work->map.library;
    lmb_retarget_program *program = work->program;
    const int hips = lmb_rig_joint(library, LMB_ROLE_HIPS);
    int top = hips;
    program->carrier_count = 1;
    for (int joint = hips, count = 1; joint >= 0; joint = lmb_rig_parent(library, joint), count++) {
        top = work->channels[joint] ? joint : top;
        program->carrier_count = work->channels[joint] ? count : program->carrier_count;
    }
    lmb_carrier *carriers = LMB_NEW(work->arena, lmb_carrier, program->carrier_count);
    for (int i = 0, joint = hips; carriers && i < program->carrier_count;
         i++, joint = lmb_rig_parent(library, joint)) {
        carriers[i] = (lmb_carrier){joint, work->channels[joint]};
    }
    const lmb_matrix stage_from_model = lmb_matrix_from_transform(
        &(lmb_transform){.rotation = lmb_quat_inverse(library->record->model_from_stage),
                         .scale = {program->scale, program->scale, program->scale}});
    program->stage_from_carrier =
        lmb_rig_parent(library, top) < 0
            ? stage_from_model
            : lmb_matrix_mul(&stage_from_model, &library->matrices[lmb_rig_parent(library, top)]);
    program->carriers = carriers;
    return carriers != NULL;
}

/* ---- The whole program ---- */

static unsigned animated_in_any_clip(const lmb_model *library, int row) {
    unsigned lanes = 0;
    for (int i = 0; i < library->sections.counts.clips; i++) {
        lanes |= lmb_animated_lanes(&library->clips[i], row);
    }
    return lanes;
}

static void find_animated_channels(compiler *work) {
    const lmb_model *library = work->map.library.model;
    for (int first = 0; first < library->skeleton.joint_count; first += LMB_ROW_LANES) {
        for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE;
             channel++) {
            const unsigned lanes =
                animated_in_any_clip(library, lmb_channel_row(&library->skeleton, channel, first));
            LMB_FOR_EACH_LANE (lane) {
                work->channels[first + lane] |= (uint8_t)((lanes >> lane & 1) << channel);
            }
        }
    }
}

static bool match_morphs(const compiler *work) {
    const lmb_model *library = work->map.library.model;
    const lmb_model *body = work->map.body.model;
    lmb_move *morphs = LMB_NEW(work->arena, lmb_move, library->skeleton.morph_count);
    for (int i = 0; morphs && i < library->skeleton.morph_count; i++) {
        const int own = lmb_model_find_morph(body, lmb_model_morph(library, i).name);
        const lmb_move move = {lmb_first_morph_row(&library->skeleton) * LMB_ROW_LANES + i,
                               lmb_first_morph_row(&body->skeleton) * LMB_ROW_LANES + own};
        if (own >= 0 &&
            animated_in_any_clip(library, move.from / LMB_ROW_LANES) >> i % LMB_ROW_LANES & 1) {
            morphs[work->program->morph_count++] = move;
            mark_animated(work, move.to);
        }
    }
    work->program->morphs = morphs;
    return morphs != NULL;
}

static bool allocate_lists(compiler *work) {
    lmb_retarget_program *program = work->program;
    const size_t pose_size = (size_t)program->body->row_count * sizeof(lmb_row);
    const size_t group_count = (size_t)lmb_min_int(program->body->group_count, LMB_BONE_COUNT);
    program->base = work->base = lmb_arena_allocate_block(work->arena, pose_size);
    program->groups = work->groups =
        lmb_arena_allocate_block(work->arena, group_count * sizeof *work->groups);
    program->animated_lanes = work->animated_lanes =
        LMB_NEW(work->arena, uint16_t, program->body->row_count);
    program->moves = work->moves = LMB_NEW(work->arena, lmb_move, LMB_BONE_COUNT);
    program->travellers = work->travellers = LMB_NEW(work->arena, lmb_traveller, LMB_BONE_COUNT);
    if (work->base) {
        memcpy(work->base, program->body->rest, pose_size);
    }
    return work->base && work->groups && work->animated_lanes && work->moves && work->travellers;
}

static bool compile(compiler *work) {
    find_animated_channels(work);
    lmb_link_bones(&work->map);
    for (int bone = 0; bone < LMB_BONE_COUNT; bone++) {
        if (work->map.joints[bone] < 0) {
            continue;
        }
        const int above = lmb_bone_file_parent(&work->map, bone);
        rotate_bone(work, bone, above);
        if ((above == LMB_STAGE || above != lmb_bone_body_parent(&work->map, bone)) &&
            !place_bone(work, bone, above)) {
            return false;
        }
    }
    if (work->list.is_full) {
        return lmb_fail(work->arena->error, LMB_ERROR_LIMIT,
                        "the library has too many moving joints between those with roles to be "
                        "retargeted at run time; add its clips on import");
    }
    lmb_retarget_program *program = work->program;
    program->shifts = work->shifts;
    program->step_count = work->list.count;
    program->steps = lmb_arena_copy(work->arena, work->list.steps, (size_t)work->list.count,
                                    sizeof *program->steps);
    return program->steps && list_carriers(work) && match_morphs(work);
}

bool lmb_compile_retargeting(const lmb_model *body, const lmb_model *library, lmb_arena *arena,
                             lmb_retarget_program *program) {
    LMB_ASSERT(library->skeleton.joint_count <= LMB_MAX_LIBRARY_JOINTS &&
               library->skeleton.row_count <= LMB_LIBRARY_ROWS);
    *program = (lmb_retarget_program){.body = &body->skeleton,
                                      .library = &library->skeleton,
                                      .scale = body->sections.body->leg_length /
                                               library->sections.body->leg_length};
    compiler work = {.arena = arena, .program = program};
    lmb_arena scratch = lmb_arena_like(arena);
    const bool compiled = lmb_make_rest_rig(&work.map.body, body, &scratch) &&
                          lmb_make_rest_rig(&work.map.library, library, &scratch) &&
                          allocate_lists(&work) && compile(&work);
    lmb_arena_release(&scratch);
    return compiled;
}
