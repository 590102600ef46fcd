/* One walk serves both directions, so they cannot disagree: each pass_ function writes the value
 * that it is given and returns it, or ignores that and returns the one that it reads. */
#include "source/flat.h"

#include "base/limits.h"
#include "base/table.h"
#include "base/text.h"
#include "model/texture_size.h"
#include "source/fixtures.h"

#include <limits.h>
#include <string.h>

enum {
    ARRAY_ALIGNMENT = 8 /* also the unit of an array's place */
};

typedef struct passage {
    lmb_source *source;
    bool failed; /* sticks, and from then on every number is the lowest that it may be */

    lmb_buffer *out;  /* NULL when reading */
    lmb_table places; /* of the arrays written, so that instances still share them */

    lmb_bytes in;
    size_t at;
    int64_t skinned_vertices;
} passage;

/* ---- Values ---- */

static void refuse(passage *pass) {
    if (!pass->failed) {
        lmb_source_set_error(pass->source, LMB_ERROR_DAMAGED,
                             "is damaged: what was read from it makes no sense");
    }
    pass->failed = true;
}

/* For types in which any bits are a value. */
#define PASS_PLAIN(pass, field) pass_bytes(pass, &(field), sizeof(field))

static void pass_bytes(passage *pass, void *value, size_t size) {
    if (pass->out) {
        lmb_buffer_append(pass->out, value, size);
    } else if (size <= pass->in.size - pass->at) {
        memcpy(value, pass->in.data + pass->at, size);
        pass->at += size;
    } else {
        refuse(pass);
    }
}

/* A count, a flag or a member of an enum. */
static int pass_up_to(passage *pass, int value, int most) {
    PASS_PLAIN(pass, value);
    if (pass->out) {
        return value;
    }
    if (value < 0 || value > most) {
        refuse(pass);
    }
    return pass->failed ? 0 : value;
}

static bool pass_flag(passage *pass, bool value) {
    return pass_up_to(pass, value, 1);
}

/* Every item takes at least a byte, so a false count cannot ask for much memory. */
static int pass_count(passage *pass, int count) {
    return pass_up_to(pass, count, pass->in.size < INT_MAX ? (int)pass->in.size : INT_MAX);
}

/* An array is its place, followed by its items unless they came earlier. */
static void write_array(passage *pass, const void *items, size_t size) {
    lmb_buffer *out = pass->out;
    const size_t next = (out->size + sizeof(int) + ARRAY_ALIGNMENT - 1) / ARRAY_ALIGNMENT;
    const uintptr_t identity[] = {(uintptr_t)items, size};
    const void *key = lmb_arena_copy(pass->places.arena, identity, 1, sizeof identity);
    int place =
        key && next < INT_MAX ? lmb_table_add(&pass->places, key, sizeof identity, (int)next) : -1;
    out->failed |= place < 0;
    PASS_PLAIN(pass, place);
    if (place == (int)next) {
        lmb_buffer_align(out, ARRAY_ALIGNMENT);
        lmb_buffer_append(out, size > 0 ? items : "", size);
    }
}

static const void *read_array(passage *pass, uint64_t size) {
    const uint64_t start = (uint64_t)pass_up_to(pass, 0, INT_MAX) * ARRAY_ALIGNMENT;
    if (pass->failed || start > pass->in.size || size > pass->in.size - start) {
        refuse(pass);
        return NULL;
    }
    pass->at = start >= pass->at ? (size_t)(start + size) : pass->at;
    return pass->in.data + start;
}

static const void *pass_array(passage *pass, const void *items, int64_t count, size_t item_size) {
    if (pass->out) {
        write_array(pass, items, (size_t)count * item_size);
        return items;
    }
    return read_array(pass, (uint64_t)count * item_size);
}

#define PASS_ARRAY(pass, field, count) ((field) = pass_array(pass, field, count, sizeof *(field)))
#define PASS_ARRAY_OR_NULL(pass, field, count)                                                     \
    (pass_flag(pass, (field) != NULL) ? PASS_ARRAY(pass, field, count) : NULL)

static const char *pass_name(passage *pass, const char *name) {
    const int length = pass_count(pass, pass->out ? (int)strlen(name) : 0);
    PASS_ARRAY(pass, name, length);
    if (name && !pass->out) {
        name = lmb_decode_name(&pass->source->arena, name, (size_t)length);
        pass->failed |= !name;
    }
    return name ? name : "";
}

/* ---- Items. Indices and floats are left for lmb_source_validate() to check. ---- */

static lmb_source_fixture pass_fixture(passage *pass, lmb_source_fixture fixture) {
    fixture.name = pass_name(pass, fixture.name);
    fixture.kind = (lmb_fixture_kind)pass_up_to(pass, (int)fixture.kind, LMB_FIXTURE_SPOTLIGHT);
    PASS_PLAIN(pass, fixture.place);
    PASS_PLAIN(pass, fixture.outer_radians);
    PASS_PLAIN(pass, fixture.inner_radians);
    PASS_PLAIN(pass, fixture.aspect);
    PASS_PLAIN(pass, fixture.near_metres);
    PASS_PLAIN(pass, fixture.far_metres);
    PASS_PLAIN(pass, fixture.height_metres);
    PASS_PLAIN(pass, fixture.color);
    PASS_PLAIN(pass, fixture.intensity);
    return fixture;
}

/* Before each, and after the last, a flag says whether one follows. */
static void pass_fixtures(passage *pass, lmb_source_joint *joint) {
    const lmb_source_fixture *next = joint->fixtures;
    while (pass_flag(pass, next != NULL)) {
        const lmb_source_fixture fixture =
            pass_fixture(pass, next ? *next : (lmb_source_fixture){0});
        if (next) {
            next = next->next;
        } else {
            const int index = (int)(joint - pass->source->joints);
            pass->failed |= !lmb_source_add_fixture(pass->source, index, fixture);
        }
    }
}

static void pass_joint(passage *pass, lmb_source_joint *joint) {
    joint->name = pass_name(pass, joint->name);
    PASS_PLAIN(pass, joint->parent);
    joint->kind = (lmb_joint_kind)pass_up_to(pass, (int)joint->kind, LMB_JOINT_HELPER);
    joint->is_scenery = pass_flag(pass, joint->is_scenery);
    PASS_PLAIN(pass, joint->rest);
    pass_fixtures(pass, joint);
}

static void pass_morph(passage *pass, lmb_source_morph *morph) {
    morph->name = pass_name(pass, morph->name);
    PASS_PLAIN(pass, morph->rest_weight);
}

static void check_starts(passage *pass, const uint32_t *starts, int vertex_count) {
    pass->skinned_vertices += vertex_count;
    bool is_sound = starts[0] == 0 && pass->skinned_vertices <= LMB_MAX_VERTICES;
    for (int i = 0; is_sound && i < vertex_count; i++) {
        is_sound = starts[i] <= starts[i + 1];
    }
    if (!is_sound) {
        refuse(pass);
    }
}

static void pass_skin(passage *pass, lmb_source_mesh *mesh) {
    mesh->bind_count = pass_count(pass, mesh->bind_count);
    if (mesh->bind_count == 0) {
        return;
    }
    PASS_ARRAY(pass, mesh->binds, mesh->bind_count);
    PASS_ARRAY_OR_NULL(pass, mesh->dual_quaternion_shares, mesh->vertex_count);
    if (PASS_ARRAY(pass, mesh->influence_starts, mesh->vertex_count + (int64_t)1)) {
        PASS_ARRAY(pass, mesh->influences, mesh->influence_starts[mesh->vertex_count]);
        if (!pass->out) {
            check_starts(pass, mesh->influence_starts, mesh->vertex_count);
        }
    }
}

static void pass_shapes(passage *pass, lmb_source_mesh *mesh) {
    mesh->shape_count = pass_count(pass, mesh->shape_count);
    lmb_source_shape *read = NULL;
    if (!pass->out) {
        mesh->shapes = read = LMB_NEW(&pass->source->arena, lmb_source_shape, mesh->shape_count);
        pass->failed |= !read;
    }
    for (int i = 0; !pass->failed && i < mesh->shape_count; i++) {
        lmb_source_shape shape = mesh->shapes[i];
        PASS_PLAIN(pass, shape.morph);
        shape.count = pass_up_to(pass, shape.count, mesh->vertex_count);
        PASS_ARRAY(pass, shape.vertices, shape.count);
        PASS_ARRAY(pass, shape.positions, shape.count);
        PASS_ARRAY_OR_NULL(pass, shape.normals, shape.count);
        PASS_ARRAY_OR_NULL(pass, shape.tangents, shape.count);
        if (read) {
            read[i] = shape;
        }
    }
}

static void pass_vertex_sets(passage *pass, lmb_source_mesh *mesh) {
    mesh->vertex_set_count = pass_count(pass, mesh->vertex_set_count);
    lmb_source_vertex_set *read = NULL;
    if (!pass->out) {
        mesh->vertex_sets = read =
            LMB_NEW(&pass->source->arena, lmb_source_vertex_set, mesh->vertex_set_count);
        pass->failed |= !read;
    }
    for (int i = 0; !pass->failed && i < mesh->vertex_set_count; i++) {
        lmb_source_vertex_set set = mesh->vertex_sets[i];
        if (!PASS_ARRAY_OR_NULL(pass, set.uvs, mesh->vertex_count)) {
            PASS_ARRAY(pass, set.colors, mesh->vertex_count);
        }
        if (read) {
            read[i] = set;
        }
    }
}

static void pass_mesh(passage *pass, lmb_source_mesh *mesh) {
    mesh->name = pass_name(pass, mesh->name);
    PASS_PLAIN(pass, mesh->joint);
    mesh->vertex_count = pass_count(pass, mesh->vertex_count);
    PASS_ARRAY(pass, mesh->positions, mesh->vertex_count);
    PASS_ARRAY_OR_NULL(pass, mesh->normals, mesh->vertex_count);
    PASS_ARRAY_OR_NULL(pass, mesh->tangents, mesh->vertex_count);
    PASS_ARRAY_OR_NULL(pass, mesh->uvs, mesh->vertex_count);
    PASS_ARRAY_OR_NULL(pass, mesh->colors, mesh->vertex_count);
    mesh->index_count = pass_count(pass, mesh->index_count);
    PASS_ARRAY(pass, mesh->indices, mesh->index_count);
    mesh->part_count = pass_count(pass, mesh->part_count);
    PASS_ARRAY(pass, mesh->parts, mesh->part_count);
    pass_skin(pass, mesh);
    pass_shapes(pass, mesh);
    pass_vertex_sets(pass, mesh);
}

static void pass_material(passage *pass, lmb_source_material *material) {
    material->name = pass_name(pass, material->name);
    PASS_PLAIN(pass, material->color);
    PASS_PLAIN(pass, material->emission);
    PASS_PLAIN(pass, material->roughness);
    PASS_PLAIN(pass, material->metalness);
    PASS_PLAIN(pass, material->normal_scale);
    PASS_PLAIN(pass, material->occlusion_strength);
    material->alpha_mode =
        (lmb_alpha_mode)pass_up_to(pass, (int)material->alpha_mode, LMB_ALPHA_BLEND);
    PASS_PLAIN(pass, material->alpha_cutoff);
    material->double_sided = pass_flag(pass, material->double_sided);
    material->has_gloss_map = pass_flag(pass, material->has_gloss_map);
    material->is_unlit = pass_flag(pass, material->is_unlit);
    for (int slot = 0; slot < LMB_MATERIAL_MAP_COUNT; slot++) {
        PASS_PLAIN(pass, *lmb_material_map(material, slot));
    }
}

static void pass_pixels(passage *pass, lmb_source_image *image) {
    image->format = (lmb_texture_format)pass_up_to(pass, (int)image->format, LMB_TEXTURE_BC3);
    image->width = 1 + pass_up_to(pass, image->width - 1, LMB_MAX_TEXTURE_SIDE - 1);
    image->height = 1 + pass_up_to(pass, image->height - 1, LMB_MAX_TEXTURE_SIDE - 1);
    int most_halvings = 0;
    while ((image->width | image->height) >> (most_halvings + 1) > 0) {
        most_halvings++;
    }
    image->level_count = 1 + pass_up_to(pass, image->level_count - 1, most_halvings);
    image->size = lmb_texture_bytes(image->format, image->width, image->height, image->level_count);
    image->pixels = pass_array(pass, image->pixels, (int64_t)image->size, 1);
}

static void pass_texture(passage *pass, lmb_source_texture *texture) {
    lmb_source_image *image = &texture->image;
    lmb_source_sampler *sampler = &texture->sampler;
    texture->name = pass_name(pass, texture->name);
    sampler->wrap_u = (lmb_texture_wrap)pass_up_to(pass, (int)sampler->wrap_u, LMB_TEXTURE_MIRROR);
    sampler->wrap_v = (lmb_texture_wrap)pass_up_to(pass, (int)sampler->wrap_v, LMB_TEXTURE_MIRROR);
    sampler->pixelated = pass_flag(pass, sampler->pixelated);
    if (pass_flag(pass, texture->file.data != NULL)) {
        texture->file.size = (size_t)pass_count(pass, (int)texture->file.size);
        PASS_ARRAY(pass, texture->file.data, (int64_t)texture->file.size);
    }
    if (pass_flag(pass, image->pixels != NULL)) {
        pass_pixels(pass, image);
    }
}

static void pass_track(passage *pass, lmb_source_track *track) {
    lmb_curve *curve = &track->curve;
    PASS_PLAIN(pass, track->target);
    curve->channel = (lmb_channel)pass_up_to(pass, (int)curve->channel, LMB_CHANNEL_MORPH_WEIGHT);
    curve->interpolation =
        (lmb_interpolation)pass_up_to(pass, (int)curve->interpolation, LMB_INTERPOLATION_CUBIC);
    curve->key_count = pass_count(pass, curve->key_count);
    PASS_ARRAY(pass, curve->times, curve->key_count);
    PASS_ARRAY(pass, curve->values, (int64_t)curve->key_count * lmb_curve_key_floats(curve));
}

static void pass_clip(passage *pass, lmb_source_clip *clip) {
    clip->name = pass_name(pass, clip->name);
    PASS_PLAIN(pass, clip->seconds);
    PASS_PLAIN(pass, clip->frame_rate);
    clip->between_keys = pass_flag(pass, clip->between_keys);
    clip->looping = (lmb_looping)pass_up_to(pass, (int)clip->looping, LMB_LOOPING_ONCE);
    const int count = pass_count(pass, clip->track_count);
    for (int i = 0; !pass->failed && i < count; i++) {
        if (pass->out || lmb_source_add_track(pass->source, clip, 0, (lmb_curve){0})) {
            pass_track(pass, &clip->tracks[i]);
        } else {
            pass->failed = true;
        }
    }
}

/* ---- The whole ---- */

#define PASS_LIST(pass, item, items)                                                               \
    for (int i = 0, count = pass_count(pass, (pass)->source->item##_count);                        \
         i < count && has_item(pass, (pass)->out || lmb_source_add_##item((pass)->source, ""));    \
         i++) {                                                                                    \
        pass_##item(pass, &(pass)->source->items[i]);                                              \
    }

static bool has_item(passage *pass, bool is_there) {
    pass->failed |= !is_there;
    return !pass->failed;
}

static void pass_source(passage *pass) {
    pass->source->is_unitless = pass_flag(pass, pass->source->is_unitless);
    pass->source->is_only_motion = pass_flag(pass, pass->source->is_only_motion);
    PASS_LIST(pass, joint, joints)
    PASS_LIST(pass, morph, morphs)
    PASS_LIST(pass, mesh, meshes)
    PASS_LIST(pass, material, materials)
    PASS_LIST(pass, texture, textures)
    PASS_LIST(pass, clip, clips)
}

bool lmb_source_flatten(lmb_source *source, lmb_buffer *out) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    pass_source(&(passage){.source = source, .out = out, .places = {.arena = &scratch}});
    lmb_arena_release(&scratch);
    return !out->failed || lmb_source_fail(source, LMB_ERROR_MEMORY, "out of memory");
}

bool lmb_source_unflatten(lmb_source *source, lmb_bytes bytes) {
    passage pass = {.source = source, .in = bytes};
    pass_source(&pass);
    if (pass.at != bytes.size) {
        refuse(&pass);
    }
    return !pass.failed;
}
