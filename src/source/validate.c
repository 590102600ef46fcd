#include "source/validate.h"

#include "base/limits.h"
#include "base/maths.h"

#define DAMAGED(source, ...) lmb_source_fail(source, LMB_ERROR_DAMAGED, __VA_ARGS__)

/* For `count` items made of floats alone. NULL, an attribute that is absent, passes. */
#define ALL_FINITE(items, count)                                                                   \
    (!(items) ||                                                                                   \
     lmb_all_finite((const float *)(items), sizeof *(items) * (size_t)(count) / sizeof(float)))

static bool is_index(int index, int count) {
    return index >= 0 && index < count;
}

static bool is_index_or_none(int index, int count) {
    return index >= -1 && index < count;
}

static bool matrix_is_finite(const lmb_matrix *matrix) {
    return ALL_FINITE(matrix, 1);
}

static bool validate_joint(const lmb_source *source, const lmb_source_joint *joint) {
    const lmb_transform *rest = &joint->rest;
    if (!is_index_or_none(joint->parent, source->joint_count)) {
        return DAMAGED(source, "joint \"%s\" has parent %d, but there are %d joints", joint->name,
                       joint->parent, source->joint_count);
    }
    return ALL_FINITE(rest, 1) ||
           DAMAGED(source, "joint \"%s\" has a number that is not finite", joint->name);
}

static bool validate_triangles(const lmb_source *source, const lmb_source_mesh *mesh) {
    for (int i = 0; i < mesh->index_count; i++) {
        if (mesh->indices[i] >= (uint32_t)mesh->vertex_count) {
            return DAMAGED(source, "mesh \"%s\": triangle %d uses vertex %u, but there are %d",
                           mesh->name, i / 3, mesh->indices[i], mesh->vertex_count);
        }
    }
    int covered = 0;
    for (int i = 0; i < mesh->part_count; i++) {
        const lmb_part *part = &mesh->parts[i];
        if (!is_index_or_none(part->material, source->material_count)) {
            return DAMAGED(source, "mesh \"%s\" uses material %d, but there are %d", mesh->name,
                           part->material, source->material_count);
        }
        if (part->first_index != covered || part->index_count < 0 || part->index_count % 3 != 0 ||
            part->index_count > mesh->index_count - covered) {
            return DAMAGED(source, "mesh \"%s\": part %d is not a run of whole triangles",
                           mesh->name, i);
        }
        covered += part->index_count;
    }
    return covered == mesh->index_count ||
           DAMAGED(source, "mesh \"%s\" has triangles that are in no part", mesh->name);
}

static bool validate_skin(const lmb_source *source, const lmb_source_mesh *mesh) {
    for (int i = 0; i < mesh->bind_count; i++) {
        if (!is_index(mesh->binds[i].joint, source->joint_count)) {
            return DAMAGED(source, "mesh \"%s\" is bound to joint %d, but there are %d", mesh->name,
                           mesh->binds[i].joint, source->joint_count);
        }
        if (!matrix_is_finite(&mesh->binds[i].joint_from_mesh)) {
            return DAMAGED(source, "mesh \"%s\": inverse bind %d has a number that is not finite",
                           mesh->name, i);
        }
    }
    for (int vertex = 0; mesh->bind_count > 0 && vertex < mesh->vertex_count; vertex++) {
        const uint32_t *starts = &mesh->influence_starts[vertex];
        for (uint32_t i = starts[0]; i < starts[1]; i++) {
            const lmb_influence influence = mesh->influences[i];
            if (!isfinite(influence.weight)) {
                return DAMAGED(source, "mesh \"%s\": vertex %d has a weight that is not finite",
                               mesh->name, vertex);
            }
            /* Exporters pad with zero weights whose index means nothing. */
            if (influence.weight > 0 && !is_index(influence.bind, mesh->bind_count)) {
                return DAMAGED(source, "mesh \"%s\": vertex %d is weighted to joint %d of its %d",
                               mesh->name, vertex, influence.bind, mesh->bind_count);
            }
        }
    }
    return true;
}

static bool validate_shape(const lmb_source *source, const lmb_source_mesh *mesh,
                           const lmb_source_shape *shape) {
    if (!is_index(shape->morph, source->morph_count)) {
        return DAMAGED(source, "mesh \"%s\" uses morph %d, but there are %d", mesh->name,
                       shape->morph, source->morph_count);
    }
    const char *name = source->morphs[shape->morph].name;
    for (int i = 0; i < shape->count; i++) {
        if (shape->vertices[i] >= (uint32_t)mesh->vertex_count) {
            return DAMAGED(source, "morph \"%s\" moves vertex %u, but mesh \"%s\" has %d", name,
                           shape->vertices[i], mesh->name, mesh->vertex_count);
        }
    }
    return (ALL_FINITE(shape->positions, shape->count) &&
            ALL_FINITE(shape->normals, shape->count) &&
            ALL_FINITE(shape->tangents, shape->count)) ||
           DAMAGED(source, "morph \"%s\" has a number that is not finite", name);
}

/* Normals and tangents are left out: exporters do write NaN there, and repairing replaces them. */
static bool validate_mesh(const lmb_source *source, const lmb_source_mesh *mesh) {
    const int count = mesh->vertex_count;
    if (!is_index_or_none(mesh->joint, source->joint_count)) {
        return DAMAGED(source, "mesh \"%s\" hangs on joint %d, but there are %d", mesh->name,
                       mesh->joint, source->joint_count);
    }
    bool is_finite = ALL_FINITE(mesh->positions, count) && ALL_FINITE(mesh->uvs, count) &&
                     ALL_FINITE(mesh->colors, count) &&
                     ALL_FINITE(mesh->dual_quaternion_shares, count);
    for (int i = 0; is_finite && i < mesh->vertex_set_count; i++) {
        is_finite = ALL_FINITE(mesh->vertex_sets[i].uvs, count) &&
                    ALL_FINITE(mesh->vertex_sets[i].colors, count);
    }
    if (!is_finite) {
        return DAMAGED(source, "mesh \"%s\" has a vertex with a number that is not finite",
                       mesh->name);
    }
    for (int i = 0; i < mesh->shape_count; i++) {
        if (!validate_shape(source, mesh, &mesh->shapes[i])) {
            return false;
        }
    }
    return validate_triangles(source, mesh) && validate_skin(source, mesh);
}

static bool validate_material(const lmb_source *source, const lmb_source_material *material) {
    const float numbers[] = {
        material->color.x,      material->color.y,      material->color.z,
        material->color.w,      material->emission.x,   material->emission.y,
        material->emission.z,   material->roughness,    material->metalness,
        material->alpha_cutoff, material->normal_scale, material->occlusion_strength};
    if (!lmb_all_finite(numbers, LMB_COUNT_OF(numbers))) {
        return DAMAGED(source, "material \"%s\" has a number that is not finite", material->name);
    }
    lmb_source_material copy = *material;
    for (int slot = 0; slot < LMB_MATERIAL_MAP_COUNT; slot++) {
        if (!is_index_or_none(*lmb_material_map(&copy, slot), source->texture_count)) {
            return DAMAGED(source, "material \"%s\" uses a texture that does not exist",
                           material->name);
        }
    }
    return true;
}

static bool validate_track(const lmb_source *source, const char *clip,
                           const lmb_source_track *track) {
    const lmb_curve *curve = &track->curve;
    const bool is_morph = curve->channel == LMB_CHANNEL_MORPH_WEIGHT;
    const int count = is_morph ? source->morph_count : source->joint_count;
    if (!is_index(track->target, count)) {
        return DAMAGED(source, "clip \"%s\" moves %s %d, but there are %d", clip,
                       is_morph ? "morph" : "joint", track->target, count);
    }
    const char *name =
        is_morph ? source->morphs[track->target].name : source->joints[track->target].name;
    if (curve->key_count < 1) {
        return DAMAGED(source, "clip \"%s\": a track of \"%s\" has no keys", clip, name);
    }
    const size_t keys = (size_t)curve->key_count;
    if (!lmb_all_finite(curve->times, keys) ||
        !lmb_all_finite(curve->values, keys * (size_t)lmb_curve_key_floats(curve))) {
        return DAMAGED(source, "clip \"%s\": a key of \"%s\" has a number that is not finite", clip,
                       name);
    }
    for (int i = 1; i < curve->key_count; i++) {
        if (curve->times[i] < curve->times[i - 1]) {
            return DAMAGED(source, "clip \"%s\": key %d of \"%s\" comes before the one ahead of it",
                           clip, i, name);
        }
    }
    return true;
}

static bool validate_clip(const lmb_source *source, const lmb_source_clip *clip) {
    if (!(clip->seconds >= 0) || !(clip->frame_rate >= 0) || !isfinite(clip->frame_rate)) {
        return DAMAGED(source, "clip \"%s\" has no usable length or frame rate", clip->name);
    }
    if (clip->seconds > LMB_MAX_CLIP_SECONDS) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT,
                               "clip \"%s\" is longer than the limit of %d hours", clip->name,
                               LMB_MAX_CLIP_SECONDS / 3600);
    }
    for (int i = 0; i < clip->track_count; i++) {
        if (!validate_track(source, clip->name, &clip->tracks[i])) {
            return false;
        }
    }
    return true;
}

static bool within_limit(const lmb_source *source, int64_t count, int limit, const char *plural) {
    return count <= limit || lmb_source_fail(source, LMB_ERROR_LIMIT,
                                             "has more than the limit of %d %s", limit, plural);
}

/* Comes first, since instances and shared curves let a small file stand for a great deal. */
static bool validate_totals(const lmb_source *source) {
    int64_t vertices = 0;
    int64_t indices = 0;
    int64_t binds = 0;
    int64_t weights = 0;
    int64_t deltas = 0;
    int64_t keys = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        vertices += mesh->vertex_count;
        indices += mesh->index_count + (int64_t)mesh->part_count;
        binds += 1 + (int64_t)mesh->bind_count;
        weights += mesh->bind_count > 0 ? mesh->influence_starts[mesh->vertex_count] : 0;
        for (int shape = 0; shape < mesh->shape_count && deltas <= LMB_MAX_VERTICES; shape++) {
            deltas += 1 + (int64_t)mesh->shapes[shape].count;
        }
    }
    for (int i = 0; i < source->clip_count; i++) {
        for (int track = 0; track < source->clips[i].track_count; track++) {
            keys += source->clips[i].tracks[track].curve.key_count;
        }
    }
    return within_limit(source, vertices, LMB_MAX_VERTICES, "vertices") &&
           within_limit(source, indices, LMB_MAX_INDICES, "indices") &&
           within_limit(source, binds, LMB_MAX_BINDS, "meshes and binds") &&
           within_limit(source, weights, LMB_MAX_INDICES, "weights") &&
           within_limit(source, deltas, LMB_MAX_VERTICES, "morphed vertices") &&
           within_limit(source, keys, LMB_MAX_KEYS, "keys");
}

bool lmb_source_validate(const lmb_source *source) {
    bool valid = validate_totals(source);
    for (int i = 0; valid && i < source->joint_count; i++) {
        valid = validate_joint(source, &source->joints[i]);
    }
    for (int i = 0; valid && i < source->morph_count; i++) {
        valid =
            isfinite(source->morphs[i].rest_weight) ||
            DAMAGED(source, "morph \"%s\" has a weight that is not finite", source->morphs[i].name);
    }
    for (int i = 0; valid && i < source->mesh_count; i++) {
        valid = validate_mesh(source, &source->meshes[i]);
    }
    for (int i = 0; valid && i < source->material_count; i++) {
        valid = validate_material(source, &source->materials[i]);
    }
    for (int i = 0; valid && i < source->clip_count; i++) {
        valid = validate_clip(source, &source->clips[i]);
    }
    return valid;
}
