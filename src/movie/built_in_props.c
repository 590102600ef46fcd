#include "movie/built_in_props.h"

#include "base/buffer.h"
#include "base/error.h"
#include "base/maths.h"
#include "source/source.h"

#include <string.h>

/* A metre each way, standing on the origin. */
static const char BOX[] = "o box\nv -.5 0 -.5\nv .5 0 -.5\nv .5 0 .5\nv -.5 0 .5\n"
                          "v -.5 1 -.5\nv .5 1 -.5\nv .5 1 .5\nv -.5 1 .5\n"
                          "vn 0 -1 0\nvn 0 1 0\nvn 0 0 -1\nvn 1 0 0\nvn 0 0 1\nvn -1 0 0\n"
                          "f 1//1 2//1 3//1 4//1\nf 8//2 7//2 6//2 5//2\nf 1//3 5//3 6//3 2//3\n"
                          "f 2//4 6//4 7//4 3//4\nf 3//5 7//5 8//5 4//5\nf 4//6 8//6 5//6 1//6\n";

/* The sword points up from its origin, which is in the grip, and its edges face along X. Each part
 * joins a list of cross-sections, which are diamonds or octagons. */
typedef struct section {
    float y, half_width, half_depth;
} section;

typedef struct part {
    const char *name;
    lmb_vec4 color; /* in linear light */
    float metalness;
    int sides, section_count;
    section sections[6];
} part;

/* clang-format off */
static const part SWORD[] = {
    {"blade", {0.85F, 0.88F, 0.93F, 1}, 0.3F, 4, 3,
     {{0.09F, 0.036F, 0.011F}, {0.72F, 0.028F, 0.008F}, {0.83F, 0, 0}}},
    {"guard", {0.75F, 0.48F, 0.1F, 1}, 0.6F, 8, 4,
     {{0.062F, 0, 0}, {0.068F, 0.1F, 0.02F}, {0.092F, 0.115F, 0.02F}, {0.096F, 0, 0}}},
    {"grip", {0.1F, 0.035F, 0.015F, 1}, 0, 8, 3,
     {{-0.085F, 0.014F, 0.012F}, {0, 0.018F, 0.015F}, {0.066F, 0.015F, 0.013F}}},
    {"pommel", {0.75F, 0.48F, 0.1F, 1}, 0.6F, 8, 4,
     {{-0.13F, 0, 0}, {-0.118F, 0.026F, 0.02F}, {-0.095F, 0.026F, 0.02F}, {-0.08F, 0, 0}}},
};
/* clang-format on */

static lmb_vec3 corner_of(const part *shape, int level, int side) {
    const section cut = shape->sections[level];
    const float radians = 2 * LMB_PI * (float)(side % shape->sides) / (float)shape->sides;
    return (lmb_vec3){cut.half_width * cosf(radians), cut.y, -cut.half_depth * sinf(radians)};
}

static void write_vector(lmb_buffer *obj, const char *keyword, lmb_vec3 vector) {
    const float numbers[3] = {vector.x, vector.y, vector.z};
    lmb_buffer_text(obj, keyword);
    for (int i = 0; i < 3; i++) {
        lmb_buffer_text(obj, " ");
        lmb_buffer_float(obj, numbers[i]);
    }
    lmb_buffer_text(obj, "\n");
}

/* One with no area, as at a point, is left out. */
static void write_triangle(lmb_buffer *obj, lmb_vec3 a, lmb_vec3 b, lmb_vec3 c) {
    const lmb_vec3 normal = lmb_vec3_cross(lmb_vec3_sub(b, a), lmb_vec3_sub(c, a));
    if (lmb_vec3_length(normal) > 1e-9F) {
        write_vector(obj, "v", a);
        write_vector(obj, "v", b);
        write_vector(obj, "v", c);
        write_vector(obj, "vn", lmb_vec3_normalize(normal, normal));
        lmb_buffer_text(obj, "f -3//-1 -2//-1 -1//-1\n");
    }
}

static void write_part(lmb_buffer *obj, const part *shape) {
    lmb_buffer_format(obj, "o %s\n", shape->name);
    for (int level = 0; level + 1 < shape->section_count; level++) {
        for (int side = 0; side < shape->sides; side++) {
            const lmb_vec3 low = corner_of(shape, level, side);
            const lmb_vec3 high = corner_of(shape, level + 1, side + 1);
            write_triangle(obj, low, corner_of(shape, level, side + 1), high);
            write_triangle(obj, low, high, corner_of(shape, level + 1, side));
        }
    }
}

/* Each part has become a mesh. */
static bool paint_sword(lmb_source *source) {
    for (int i = 0; i < source->mesh_count; i++) {
        lmb_source_mesh *mesh = &source->meshes[i];
        const lmb_part whole = {source->material_count, 0, mesh->index_count};
        const lmb_part *parts = lmb_arena_copy(&source->arena, &whole, 1, sizeof whole);
        lmb_source_material *material = lmb_source_add_material(source, SWORD[i].name);
        if (!parts || !material) {
            return false;
        }
        mesh->parts = parts;
        material->color = SWORD[i].color;
        material->metalness = SWORD[i].metalness;
        material->roughness = SWORD[i].metalness > 0 ? 0.3F : 0.8F;
    }
    return true;
}

static lmb_source *open_sword(const lmb_import_desc *desc, lmb_error *error) {
    lmb_buffer obj = {0};
    for (int i = 0; i < LMB_COUNT_OF(SWORD); i++) {
        write_part(&obj, &SWORD[i]);
    }
    lmb_source *source =
        obj.failed ? NULL : lmb_source_open_memory(obj.data, obj.size, "sword.obj", desc, error);
    if (obj.failed || (source && !paint_sword(source))) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "sword: out of memory");
        lmb_source_destroy(source);
        source = NULL;
    }
    lmb_buffer_release(&obj);
    return source;
}

lmb_source *lmb_open_built_in_prop(const char *name, const lmb_import_desc *desc,
                                   lmb_error *error) {
    return strcmp(name, "box") == 0
               ? lmb_source_open_memory(BOX, sizeof BOX - 1, "box.obj", desc, error)
               : open_sword(desc, error);
}
