#include "render/pass.h"

#include "base/assert.h"
#include "base/maths.h"

#include <stdlib.h>

/* What a blended material covers this well is drawn as solid, and so hides what is behind it in any
 * order. Exporters often mark a whole body as blended for the sake of its hair. */
#define SOLID_ALPHA 0.98F

typedef struct attribute {
    GLint size;
    GLenum type;
    size_t offset;
} attribute;

/* In the order of mesh_vertex.glsl. */
static const attribute vertex_attributes[] = {
    {3, GL_FLOAT, offsetof(lmb_gpu_vertex, position)},
    {3, GL_FLOAT, offsetof(lmb_gpu_vertex, normal)},
    {4, GL_FLOAT, offsetof(lmb_gpu_vertex, tangent)},
    {2, GL_FLOAT, offsetof(lmb_gpu_vertex, uv)},
    {4, GL_FLOAT, offsetof(lmb_gpu_vertex, color)},
    {1, GL_FLOAT, offsetof(lmb_gpu_vertex, dual_quaternion_share)},
    {2, GL_UNSIGNED_INT, offsetof(lmb_gpu_vertex, first_influence)},
};
static const attribute instance_attributes[] = {
    {4, GL_FLOAT, offsetof(lmb_crowd_member, world_from_model.m[0])},
    {4, GL_FLOAT, offsetof(lmb_crowd_member, world_from_model.m[1])},
    {4, GL_FLOAT, offsetof(lmb_crowd_member, world_from_model.m[2])},
    {3, GL_FLOAT, offsetof(lmb_crowd_member, tint)},
    {3, GL_FLOAT, offsetof(lmb_crowd_member, animation.now)},
    {3, GL_FLOAT, offsetof(lmb_crowd_member, animation.before)},
    {1, GL_FLOAT, offsetof(lmb_crowd_member, animation.fade)},
};

static const void *buffer_offset(size_t bytes) {
    return (const void *)bytes; /* NOLINT(performance-no-int-to-ptr): OpenGL takes offsets so */
}

static void point_at(GLuint location, const attribute *field, GLsizei stride, size_t start) {
    const void *offset = buffer_offset(start + field->offset);
    glEnableVertexAttribArray(location);
    if (field->type == GL_FLOAT) {
        glVertexAttribPointer(location, field->size, GL_FLOAT, GL_FALSE, stride, offset);
    } else {
        glVertexAttribIPointer(location, field->size, field->type, stride, offset);
    }
}

/* For batches that make their vertices from nothing but their numbers. */
static void bind_no_geometry(void) {
    for (int i = 0; i < LMB_COUNT_OF(vertex_attributes) + LMB_COUNT_OF(instance_attributes); i++) {
        glDisableVertexAttribArray((GLuint)i);
    }
}

static void bind_geometry(const lmb_frame *frame, const lmb_batch *batch) {
    LMB_ASSERT(batch->first_instance + batch->instance_count <= lmb_frame_instance_count(frame));
    GLuint location = 0;
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, batch->geometry.indices);
    glBindBuffer(GL_ARRAY_BUFFER, batch->geometry.vertices);
    for (int i = 0; i < LMB_COUNT_OF(vertex_attributes); i++) {
        point_at(location++, &vertex_attributes[i], sizeof(lmb_gpu_vertex), 0);
    }
    glBindBuffer(GL_ARRAY_BUFFER, frame->instance_buffer);
    for (int i = 0; i < LMB_COUNT_OF(instance_attributes); i++) {
        glVertexAttribDivisor(location, 1);
        point_at(location++, &instance_attributes[i], sizeof(lmb_crowd_member),
                 (size_t)batch->first_instance * sizeof(lmb_crowd_member));
    }
}

/* ---- Programs: each is cut to its batch, since software renderers run both sides of an if ---- */

static void define_surface(lmb_buffer *defines, const lmb_surface *surface, lmb_pass pass) {
    const bool is_edges = pass == LMB_PASS_EDGES;
    const bool is_seen = pass != LMB_PASS_SHADOW && !is_edges;
    const bool is_lit = is_seen && !surface->material.unlit;
    const bool has_alpha = surface->material.alpha_mode != LMB_ALPHA_OPAQUE && !is_edges;
    lmb_define(defines, is_lit, "LIT");
    lmb_define(defines, is_seen, "HAZE");
    lmb_define(defines, is_edges, "EDGES");
    lmb_define(defines, has_alpha, "ALPHA_TEST");
    lmb_define(defines, is_edges || pass == LMB_PASS_BLENDED, "BLENDED");
    lmb_define(defines, surface->color && (is_seen || has_alpha), "COLOR_TEXTURE");
    lmb_define(defines, surface->is_heat_map && is_lit, "HEAT_MAP");
    lmb_define(defines, surface->normal && is_lit, "NORMAL_TEXTURE");
    lmb_define(defines, surface->emission && is_lit, "EMISSION_TEXTURE");
    lmb_define(defines, surface->metal_rough && is_lit, "METAL_ROUGH_TEXTURE");
    lmb_define(defines, surface->occlusion && is_lit, "OCCLUSION_TEXTURE");
}

static GLuint use_program(lmb_frame *frame, const lmb_batch *batch, lmb_pass pass) {
    lmb_buffer defines = {0};
    lmb_define_skin(&defines, &batch->skin);
    define_surface(&defines, batch->surface, pass);
    lmb_define(&defines, pass != LMB_PASS_SHADOW && frame->scene->stage.backdrop.sinking_depth > 0,
               "SINKING");
    const lmb_program_desc desc = {
        .name = "mesh",
        .vertex = {lmb_shader_file("mesh_palette.glsl"), lmb_shader_file("skinning.glsl"),
                   lmb_shader_file("mesh_vertex.glsl")},
        .fragment = {lmb_shader_file("stage.glsl"), lmb_shader_file("material.glsl"),
                     lmb_shader_file("mesh_fragment.glsl")},
    };
    return lmb_frame_use_program(frame, desc, &defines);
}

/* ---- Uniforms ---- */

static void set_skin(GLuint program, const lmb_batch *batch) {
    const lmb_batch_skin *skin = &batch->skin;
    lmb_set_int(program, "first_bind",
                (batch->first_instance - skin->first_instance) * skin->binds_per_instance);
    lmb_set_int(program, "binds_per_instance", skin->binds_per_instance);
    lmb_set_texture(program, "lmb_influences", LMB_UNIT_INFLUENCES, GL_TEXTURE_BUFFER,
                    skin->influences);
    lmb_set_texture(program, skin->bake ? "lmb_baked" : "lmb_palette", LMB_UNIT_PALETTE,
                    skin->bake ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_BUFFER, skin->palette);
    lmb_set_float(program, "least_dual_quaternion_share",
                  skin->method == LMB_SKINNING_DUAL_QUATERNION ? 1 : 0);
}

static lmb_vec2 alpha_range(const lmb_batch *batch, lmb_pass pass) {
    const lmb_material *material = &batch->surface->material;
    if (material->alpha_mode == LMB_ALPHA_CUTOUT) {
        return (lmb_vec2){material->alpha_cutoff, FLT_MAX};
    }
    if (pass == LMB_PASS_BLENDED) {
        return (lmb_vec2){0.004F, SOLID_ALPHA};
    }
    const bool blends_later = pass == LMB_PASS_SOLID && batch->passes & LMB_PASS_BLENDED;
    return (lmb_vec2){blends_later ? SOLID_ALPHA : 0.4F, FLT_MAX};
}

static void set_surface(GLuint program, const lmb_batch *batch, lmb_pass pass) {
    static const lmb_vec4 ink = {0.004F, 0.006F, 0.012F, 0.62F};
    static const lmb_vec4 chalk = {0.6F, 0.7F, 0.85F,
                                   0.6F}; /* for edges with no faces behind them */
    const lmb_surface *surface = batch->surface;
    const lmb_vec4 edge_color = batch->passes & LMB_PASS_SOLID ? ink : chalk;
    lmb_set_vec4(program, "base_color",
                 pass == LMB_PASS_EDGES && !batch->is_lines ? edge_color : surface->material.color);
    lmb_set_vec3(program, "emission", surface->material.emission);
    lmb_set_float(program, "roughness", surface->material.roughness_factor);
    lmb_set_float(program, "metalness", surface->material.metalness_factor);
    lmb_set_float(program, "normal_scale", surface->material.normal_scale);
    lmb_set_float(program, "occlusion_strength", surface->material.occlusion_strength);
    lmb_set_vec2(program, "alpha_range", alpha_range(batch, pass));
    lmb_set_texture(program, "color_texture", LMB_UNIT_COLOR, GL_TEXTURE_2D, surface->color);
    lmb_set_texture(program, "normal_texture", LMB_UNIT_NORMAL, GL_TEXTURE_2D, surface->normal);
    lmb_set_texture(program, "emission_texture", LMB_UNIT_EMISSION, GL_TEXTURE_2D,
                    surface->emission);
    lmb_set_texture(program, "metal_rough_texture", LMB_UNIT_METAL_ROUGH, GL_TEXTURE_2D,
                    surface->metal_rough);
    lmb_set_texture(program, "occlusion_texture", LMB_UNIT_OCCLUSION, GL_TEXTURE_2D,
                    surface->occlusion);
}

/* ---- Drawing ---- */

static void set_enabled(GLenum feature, bool enabled) {
    if (enabled) {
        glEnable(feature);
    } else {
        glDisable(feature);
    }
}

/* `hidden_side` is GL_FRONT, GL_BACK or GL_NONE. */
static void draw_sides(const lmb_frame *frame, const lmb_batch *batch, GLenum hidden_side) {
    set_enabled(GL_CULL_FACE, hidden_side != GL_NONE);
    glCullFace(hidden_side == GL_FRONT ? GL_FRONT : GL_BACK);
    glFrontFace(batch->is_mirrored != (frame->lens.glass_distance > 0) ? GL_CW : GL_CCW);
    glDrawElementsInstanced(
        batch->is_lines ? GL_LINES : GL_TRIANGLES, batch->index_count, GL_UNSIGNED_INT,
        buffer_offset((size_t)batch->first_index * sizeof(uint32_t)), batch->instance_count);
}

static bool draw_batch(lmb_frame *frame, const lmb_batch *batch, lmb_pass pass,
                       const lmb_lens *lens) {
    if (batch->draw) {
        bind_no_geometry();
        glDisable(GL_CULL_FACE);
        glDisable(GL_POLYGON_OFFSET_FILL);
        return batch->draw(frame, batch, pass);
    }
    const GLuint program = use_program(frame, batch, pass);
    if (!program) {
        return false;
    }
    lmb_set_lens(program, lens);
    if (pass != LMB_PASS_SHADOW) {
        lmb_frame_set_stage(frame, program);
    }
    if (pass == LMB_PASS_OVERLAY) {
        lmb_set_float(program, "shadow_distance", frame->lens.nearest);
    }
    set_skin(program, batch);
    set_surface(program, batch, pass);
    bind_geometry(frame, batch);

    /* Faces step back, so that their own edges and shadows are not lost in them. */
    set_enabled(GL_POLYGON_OFFSET_FILL, pass == LMB_PASS_SHADOW || batch->passes & LMB_PASS_EDGES);
    const bool both_sides = batch->surface->material.double_sided || pass == LMB_PASS_SHADOW;
    if (both_sides && pass == LMB_PASS_BLENDED) {
        draw_sides(frame, batch, GL_FRONT);
    }
    draw_sides(frame, batch, both_sides && pass != LMB_PASS_BLENDED ? GL_NONE : GL_BACK);
    return true;
}

/* Equal distances keep the file's order, which is how artists layer decals. */
static int further_first(const void *left, const void *right) {
    const lmb_batch *a = *(const lmb_batch *const *)left;
    const lmb_batch *b = *(const lmb_batch *const *)right;
    return a->distance > b->distance ? -1 : a->distance < b->distance ? 1 : (a > b) - (a < b);
}

static void set_state(lmb_pass pass) {
    const bool blends = pass == LMB_PASS_BLENDED || pass == LMB_PASS_EDGES;
    set_enabled(GL_BLEND, blends);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDepthMask(!blends);
    glDepthFunc(GL_LEQUAL);
    glPolygonMode(GL_FRONT_AND_BACK, pass == LMB_PASS_EDGES ? GL_LINE : GL_FILL);
    glPolygonOffset(1, 2);
}

static bool is_lit_by(const lmb_lens *lamp, const lmb_batch *batch) {
    return batch->radius == 0 ||
           (lmb_view_sees(&lamp->view, batch->center, batch->radius) &&
            lmb_vec3_distance(lamp->view.eye, batch->center) - batch->radius < lamp->furthest);
}

static bool draw_through(lmb_frame *frame, lmb_pass pass, const lmb_lens *lens) {
    const bool is_from_lamp = pass == LMB_PASS_SHADOW && !lens->view.is_orthographic;
    const lmb_batch *batches = (const lmb_batch *)frame->batches.data;
    const size_t batch_count = frame->batches.size / sizeof *batches;
    const lmb_batch **chosen = LMB_NEW(&frame->arena, const lmb_batch *, batch_count);
    if (!chosen) {
        return false;
    }
    size_t count = 0;
    for (size_t i = 0; i < batch_count; i++) {
        if (batches[i].passes & pass && (!is_from_lamp || is_lit_by(lens, &batches[i]))) {
            chosen[count++] = &batches[i];
        }
    }
    if (pass == LMB_PASS_BLENDED) {
        qsort((void *)chosen, count, sizeof(const lmb_batch *), further_first);
    }
    if (pass == LMB_PASS_OVERLAY && count > 0) {
        glClear(GL_DEPTH_BUFFER_BIT);
    }
    set_state(pass);
    bool drawn = true;
    for (size_t i = 0; drawn && i < count; i++) {
        drawn = draw_batch(frame, chosen[i], pass, lens);
    }
    set_state(LMB_PASS_SOLID);
    glDisable(GL_CULL_FACE);
    glDisable(GL_POLYGON_OFFSET_FILL);
    glFrontFace(GL_CCW);
    return drawn;
}

bool lmb_frame_draw_pass(lmb_frame *frame, lmb_pass pass) {
    return draw_through(frame, pass, pass == LMB_PASS_SHADOW ? &frame->shadow.lens : &frame->lens);
}

bool lmb_frame_draw_casters(lmb_frame *frame, const lmb_lens *lens) {
    return draw_through(frame, LMB_PASS_SHADOW, lens);
}
