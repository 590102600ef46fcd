/* Every count and index in a model is checked here, so that nothing else has to. */
#include "model/graph.h"
#include "model/model.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/memory.h"
#include "model/springs.h"
#include "model/texture_size.h"

static bool all_below(const uint32_t *values, int count, int64_t limit) {
    /* No early exit, so that the loop vectorises. */
    const uint32_t bound = (uint32_t)limit;
    int below = 1;
    for (int i = 0; i < count; i++) {
        below &= values[i] < bound;
    }
    return below;
}

static bool is_range(uint32_t first, uint32_t count, int64_t total) {
    return (int64_t)first + count <= total;
}

/* Offsets that run from 0 to `total`, each at least `least` after the one before. */
static bool are_starts(const uint32_t *starts, int count, int runs, int total, uint32_t least) {
    bool valid = count == runs + 1 && starts[0] == 0 && starts[runs] == (uint32_t)total;
    for (int i = 0; valid && i < runs; i++) {
        valid = (uint64_t)starts[i] + least <= starts[i + 1];
    }
    return valid;
}

static bool is_name(const lmb_sections *s, uint32_t name) {
    return name < (uint32_t)s->counts.strings;
}

static const char *check_names(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    if (s->counts.strings < 1 || s->strings[s->counts.strings - 1] != '\0') {
        return "the names are not terminated";
    }
    bool valid = all_below(s->morph_names, s->counts.morph_names, s->counts.strings);
#define CHECK_NAMES(records)                                                                       \
    for (int i = 0; i < s->counts.records; i++) {                                                  \
        valid &= is_name(s, s->records[i].name);                                                   \
    }
    CHECK_NAMES(joints)
    CHECK_NAMES(meshes)
    CHECK_NAMES(materials)
    CHECK_NAMES(textures)
    CHECK_NAMES(clips)
    return valid ? NULL : "a name is out of range";
}

static const char *check_skeleton(const lmb_facts *facts, const lmb_sections *s) {
    const int count = s->counts.joints;
    if (count < 1 || count > LMB_MAX_JOINTS || s->counts.morph_names > LMB_MAX_MORPHS ||
        s->counts.parents != count || s->counts.joint_boxes != count ||
        s->counts.rest != lmb_skeleton_make(count, s->counts.morph_names).row_count) {
        return "the skeleton's counts do not agree";
    }
    for (int i = 0; i < count; i++) {
        /* In depth-first order, a parent is the joint before, or one of its ancestors. */
        int above = i - 1;
        while (above >= 0 && above != s->parents[i]) {
            above = s->parents[above];
        }
        if (above != s->parents[i] || s->joints[i].kind > LMB_JOINT_HELPER) {
            return "a joint's parent or kind is not valid";
        }
    }
    if (s->counts.inverse_binds != s->counts.bind_joints || s->counts.bind_joints > LMB_MAX_BINDS ||
        !all_below(s->bind_joints, s->counts.bind_joints, count)) {
        return "a bind is not valid";
    }
    const bool finite =
        lmb_all_finite((const float *)s->rest, (size_t)s->counts.rest * LMB_ROW_LANES) &&
        lmb_all_finite((const float *)&facts->bounds, 6) && isfinite(facts->metres_per_unit) &&
        facts->metres_per_unit > 0;
    return finite ? NULL : "the rest pose has a number that is not finite";
}

static bool is_none_or(int count, int expected) {
    return count == 0 || count == expected;
}

static const char *check_vertices(const lmb_facts *facts, const lmb_sections *s) {
    if (facts->vertex_count > LMB_MAX_VERTICES) {
        return "there are too many vertices";
    }
    const int count = (int)facts->vertex_count;
    const int blocks = lmb_rows_for(count);
    if (s->counts.surfaces != blocks * LMB_SURFACE_ROWS ||
        !is_none_or(s->counts.tangents, blocks * LMB_TANGENT_ROWS) ||
        !is_none_or(s->counts.dual_quaternion_shares, blocks) ||
        !is_none_or(s->counts.uvs, count) || !is_none_or(s->counts.colors, count) ||
        s->counts.weights != s->counts.block_binds) {
        return "the vertex counts do not agree";
    }
    if (!are_starts(s->block_starts, s->counts.block_starts, blocks, s->counts.block_binds, 1) ||
        !all_below(s->block_binds, s->counts.block_binds, s->counts.bind_joints)) {
        return "a block of vertices names binds that do not exist";
    }
    return NULL;
}

static const char *check_morphs(const lmb_facts *facts, const lmb_sections *s) {
    const int blocks = lmb_rows_for((int)facts->vertex_count);
    const int tiles = (blocks + LMB_TILE_BLOCKS - 1) / LMB_TILE_BLOCKS;
    const uint32_t rows = facts->delta_rows;
    if (!(rows == 3 || rows == 6 || (rows == 9 && s->counts.tangents > 0)) ||
        !are_starts(s->patch_starts, s->counts.patch_starts, tiles, s->counts.patches, 0)) {
        return "the morph counts do not agree";
    }
    for (int tile = 0; tile < tiles; tile++) {
        const int size = lmb_min_int(blocks - tile * LMB_TILE_BLOCKS, LMB_TILE_BLOCKS);
        for (uint32_t i = s->patch_starts[tile]; i < s->patch_starts[tile + 1]; i++) {
            const lmb_patch patch = s->patches[i];
            const uint32_t moved = (uint32_t)lmb_count_lanes(patch.blocks);
            if (patch.morph >= (uint32_t)s->counts.morph_names || patch.blocks >> size != 0 ||
                !is_range(patch.first_delta_row, moved * rows, s->counts.deltas)) {
                return "a morph's patch is out of range";
            }
        }
    }
    return NULL;
}

/* Parts follow each other through the indices, and keep to their own mesh's vertices. */
static bool check_mesh(const lmb_sections *s, const lmb_mesh_record *mesh, uint32_t *index) {
    for (uint32_t i = 0; i < mesh->part_count; i++) {
        const lmb_part_record part = s->parts[mesh->first_part + i];
        if (part.material >= (uint32_t)s->counts.materials || part.first_index != *index ||
            part.index_count % 3 != 0 || !is_range(*index, part.index_count, s->counts.indices)) {
            return false;
        }
        int inside = 1;
        for (const uint32_t *at = s->indices + *index, *end = at + part.index_count; at < end;
             at++) {
            inside &= *at - mesh->first_vertex < mesh->vertex_count;
        }
        if (!inside) {
            return false;
        }
        *index += part.index_count;
    }
    return true;
}

static const char *check_meshes(const lmb_facts *facts, const lmb_sections *s) {
    uint32_t vertex = 0;
    uint32_t part = 0;
    uint32_t index = 0;
    for (int i = 0; i < s->counts.meshes; i++) {
        const lmb_mesh_record *mesh = &s->meshes[i];
        if (mesh->first_vertex != vertex || mesh->first_part != part ||
            !is_range(vertex, mesh->vertex_count, facts->vertex_count) ||
            !is_range(part, mesh->part_count, s->counts.parts) || !check_mesh(s, mesh, &index)) {
            return "a mesh's vertices, parts or indices are out of range";
        }
        vertex += mesh->vertex_count;
        part += mesh->part_count;
    }
    const bool complete = vertex == facts->vertex_count && part == (uint32_t)s->counts.parts &&
                          index == (uint32_t)s->counts.indices;
    return complete ? NULL : "some vertices, parts or indices are in no mesh";
}

static bool check_texture(const lmb_sections *s, const lmb_texture_record *texture) {
    const uint32_t longer = texture->width > texture->height ? texture->width : texture->height;
    if (texture->format > LMB_TEXTURE_ENCODED || texture->wrap_u > LMB_TEXTURE_MIRROR ||
        texture->wrap_v > LMB_TEXTURE_MIRROR || texture->width < 1 || texture->height < 1 ||
        longer > LMB_MAX_TEXTURE_SIDE ||
        !is_range(texture->offset, texture->size, s->counts.pixels)) {
        return false;
    }
    if (texture->format == LMB_TEXTURE_ENCODED) {
        return texture->level_count == 1 && texture->size > 0;
    }
    return texture->level_count - 1 < 32 && longer >> (texture->level_count - 1) > 0 &&
           texture->size == lmb_texture_bytes(texture->format, (int)texture->width,
                                              (int)texture->height, (int)texture->level_count);
}

static bool is_texture_or_none(const lmb_sections *s, int32_t texture) {
    return texture >= -1 && texture < s->counts.textures;
}

static const char *check_pbr(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    bool valid = is_none_or(s->counts.pbr, s->counts.materials);
    for (int i = 0; valid && i < s->counts.pbr; i++) {
        valid = is_texture_or_none(s, s->pbr[i].metal_rough_texture) &&
                is_texture_or_none(s, s->pbr[i].occlusion_texture);
    }
    return valid ? NULL : "a material's further maps are not valid";
}

static const char *check_materials(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    for (int i = 0; i < s->counts.materials; i++) {
        const lmb_material_record *material = &s->materials[i];
        if (material->alpha_mode > LMB_ALPHA_BLEND ||
            !is_texture_or_none(s, material->color_texture) ||
            !is_texture_or_none(s, material->normal_texture) ||
            !is_texture_or_none(s, material->emission_texture)) {
            return "a material is not valid";
        }
    }
    for (int i = 0; i < s->counts.textures; i++) {
        if (!check_texture(s, &s->textures[i])) {
            return "a texture's size or format is not valid";
        }
    }
    return NULL;
}

/* Clips follow each other, so that no data is checked twice. */
static const char *check_clip_ranges(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    uint32_t end = 0;
    for (int i = 0; i < s->counts.clips; i++) {
        const lmb_clip_record *clip = &s->clips[i];
        if (clip->offset < end || clip->offset % sizeof(float) != 0 ||
            !is_range(clip->offset, clip->size, s->counts.clip_data) ||
            !lmb_all_finite((const float *)&clip->bounds, 6)) {
            return "a clip's data or bounds are out of range";
        }
        end = clip->offset + clip->size;
    }
    return s->counts.clips <= LMB_MAX_CLIPS ? NULL : "there are too many clips";
}

static const char *check_tracked_lanes(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    const int groups = lmb_rows_for(s->counts.joints) + lmb_rows_for(s->counts.morph_names);
    return is_none_or(s->counts.tracked_lanes, s->counts.clips * groups)
               ? NULL
               : "the list of the clips' tracks has the wrong size";
}

static bool are_events(const lmb_sections *s, uint32_t first, uint32_t count, float seconds) {
    bool valid = is_range(first, count, s->counts.events);
    float earliest = 0;
    for (uint32_t i = 0; valid && i < count; i++) {
        const lmb_event event = s->events[first + i];
        valid = event.seconds >= earliest && event.seconds <= seconds && event.id >= 0 &&
                event.id < s->counts.event_names;
        earliest = event.seconds;
    }
    return valid;
}

static const char *check_cues(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    bool valid = (s->counts.cues == 0 || s->counts.cues == s->counts.clips) &&
                 all_below(s->event_names, s->counts.event_names, s->counts.strings);
    uint32_t first = 0;
    for (int i = 0; valid && i < s->counts.cues; i++) {
        valid = s->cues[i].looping <= LMB_LOOPING_ONCE &&
                are_events(s, first, s->cues[i].event_count, s->clips[i].seconds);
        first += s->cues[i].event_count;
    }
    return valid ? NULL : "a clip's events or loop flag are not valid";
}

static bool is_joint_or_none(const lmb_sections *s, int32_t joint) {
    return joint >= LMB_NO_JOINT && joint < s->counts.joints;
}

static bool is_rotation(lmb_quat q) {
    return fabsf(lmb_quat_dot(q, q) - 1) < 1e-3F;
}

static bool has_needed_roles(const lmb_body_record *body) {
    bool has = body->kind == LMB_BODY_NONE || lmb_has_role(&body->roles, LMB_ROLE_HIPS);
    for (int role = 0; body->kind == LMB_BODY_HUMANOID && role < LMB_ROLE_COUNT; role++) {
        has &= !lmb_is_limb_role(role) || lmb_has_role(&body->roles, role);
    }
    return has;
}

static const char *check_body(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    if (s->counts.body == 0) {
        return s->counts.feet == 0 && s->counts.joint_frames == 0 ? NULL : "the body is missing";
    }
    const lmb_body_record *body = s->body;
    bool valid = s->counts.body == 1 && body->kind <= LMB_BODY_ANIMAL &&
                 is_rotation(body->model_from_stage) && body->leg_length >= 0 &&
                 body->leg_length <= FLT_MAX && has_needed_roles(body) &&
                 s->counts.joint_frames == (body->kind == LMB_BODY_NONE ? 0 : s->counts.joints) &&
                 s->counts.feet <= LMB_MAX_FEET && s->counts.feet % 2 == 0 &&
                 (body->kind != LMB_BODY_HUMANOID || s->counts.feet == 2);
    for (int role = 0; valid && role < LMB_ROLE_COUNT; role++) {
        valid = is_joint_or_none(s, body->roles.joints[role]);
    }
    for (int i = 0; valid && i < s->counts.joint_frames; i++) {
        valid = is_rotation(s->joint_frames[i]);
    }
    for (int i = 0; valid && i < s->counts.feet; i++) {
        const lmb_foot_record *foot = &s->feet[i];
        valid = foot->joint >= 0 && is_joint_or_none(s, foot->joint) &&
                is_joint_or_none(s, foot->toes) && isfinite(foot->height) &&
                isfinite(foot->toes_height);
    }
    return valid ? NULL : "the body is not valid";
}

static bool are_contacts(const lmb_sections *s, uint32_t first, uint32_t end, float seconds) {
    bool valid = first <= end && end <= (uint32_t)s->counts.contacts;
    lmb_contact last = {0};
    for (uint32_t i = first; valid && i < end; i++) {
        const lmb_contact contact = s->contacts[i];
        valid = contact.foot >= last.foot && contact.foot < s->counts.feet &&
                contact.from_seconds >= (contact.foot == last.foot ? last.to_seconds : 0) &&
                contact.to_seconds >= contact.from_seconds && contact.to_seconds <= seconds;
        last = contact;
    }
    return valid;
}

static const char *check_contacts(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    bool valid = is_none_or(s->counts.contact_starts, s->counts.clips + 1);
    for (int i = 0; valid && i + 1 < s->counts.contact_starts; i++) {
        valid =
            are_contacts(s, s->contact_starts[i], s->contact_starts[i + 1], s->clips[i].seconds);
    }
    return valid ? NULL : "a clip's contacts are not valid";
}

static const char *check_springs(const lmb_facts *facts, const lmb_sections *s) {
    (void)facts;
    const lmb_spring_records records = lmb_stored_springs(s);
    return lmb_are_springs(s, &records) ? NULL : "the springs are not valid";
}

const char *lmb_check_sections(const lmb_facts *facts, const lmb_sections *sections) {
    static const char *(*const checks[])(const lmb_facts *, const lmb_sections *) = {
        check_names,     check_skeleton, check_vertices,    check_morphs,        check_meshes,
        check_materials, check_pbr,      check_clip_ranges, check_tracked_lanes, check_cues,
        check_body,      check_contacts, lmb_check_mirror,  check_springs,       lmb_check_graph};
    const char *problem = NULL;
    for (int i = 0; i < LMB_COUNT_OF(checks) && !problem; i++) {
        problem = checks[i](facts, sections);
    }
    return problem;
}
