#include "render/frame.h"

#include "base/maths.h"

#define LANTERN_METRES 0.2F

void lmb_frame_add_lamps(lmb_frame *frame) {
    const lmb_scene *scene = frame->scene;
    frame->lamp_count = lmb_min_int(scene->light_count, LMB_MAX_POINT_LIGHTS);
    for (int i = 0; i < frame->lamp_count; i++) {
        const bool casts = scene->lights[i].casts_shadows && !frame->is_draft &&
                           frame->shadow_lamp_count < LMB_MAX_SHADOW_LIGHTS;
        const int place = casts ? frame->shadow_lamp_count++ : i;
        frame->lamps[i] = frame->lamps[place];
        frame->lamps[place] = scene->lights[i];
    }
}

void lmb_frame_include(lmb_frame *frame, lmb_box bounds, unsigned passes) {
    const lmb_vec3 size = lmb_box_size(bounds);
    if (lmb_box_is_empty(bounds) || !isfinite(size.x + size.y + size.z)) {
        return;
    }
    if (passes & ~(unsigned)LMB_PASS_SHADOW) {
        frame->seen = lmb_box_union(frame->seen, bounds);
    }
    if (passes & LMB_PASS_SHADOW) {
        frame->casting = lmb_box_union(frame->casting, bounds);
        frame->tallest_caster = lmb_max(size.y, frame->tallest_caster);
    }
}

lmb_skinning lmb_batch_skinning(const lmb_model *model, lmb_skinning wanted) {
    const bool all_linear = !lmb_model_dual_quaternion_shares(model);
    return wanted == LMB_SKINNING_AS_SAVED && all_linear ? LMB_SKINNING_LINEAR : wanted;
}

static void set_row(float row[4], lmb_vec3 axis, float scale, float offset) {
    row[0] = axis.x * scale;
    row[1] = axis.y * scale;
    row[2] = axis.z * scale;
    row[3] = offset;
}

void lmb_set_lens(GLuint program, const lmb_lens *lens) {
    const lmb_view *view = &lens->view;
    const float depth = lens->furthest - lens->nearest;
    const float middle = (lens->furthest + lens->nearest) / depth;
    float rows[4][4];
    set_row(rows[0], view->right, 1 / view->half_size.x, 0);
    set_row(rows[1], view->up, 1 / view->half_size.y, 0);
    if (view->is_orthographic) {
        set_row(rows[2], view->forward, 2 / depth, -middle);
        set_row(rows[3], view->forward, 0, 1);
    } else {
        set_row(rows[2], view->forward, middle, -2 * lens->nearest * (lens->furthest / depth));
        set_row(rows[3], view->forward, 1, 0);
    }
    if (lens->glass_distance > 0) {
        /* Oblique near-plane clipping: the near plane is laid on the glass, and the scale keeps all
         * beyond it in range. */
        const float scale = 1.9F / hypotf(1, hypotf(view->half_size.x, view->half_size.y));
        set_row(rows[2], lmb_vec3_sub(lmb_vec3_scale(lens->glass_normal, scale), view->forward), 1,
                -scale * lens->glass_distance);
    }
    glUniformMatrix4fv(glGetUniformLocation(program, "clip_from_position"), 1, GL_TRUE, rows[0]);
    lmb_set_vec3(program, "eye", view->eye);
}

/* Sets the matrix from positions to a shadow map, and returns the size of its box. */
static lmb_vec3 set_sun_box(const lmb_frame *frame, const lmb_shadow *shadow, GLuint program,
                            const char *name) {
    const lmb_view *sun = &shadow->lens.view;
    const lmb_vec3 size = {2 * sun->half_size.x, 2 * sun->half_size.y,
                           shadow->lens.furthest - shadow->lens.nearest};
    const lmb_vec3 eye = lmb_view_project(sun, frame->lens.view.eye);
    float rows[3][4];
    set_row(rows[0], sun->right, 1 / size.x, (eye.x + 1) / 2);
    set_row(rows[1], sun->up, 1 / size.y, (eye.y + 1) / 2);
    set_row(rows[2], sun->forward, 1 / size.z, (eye.z - shadow->lens.nearest) / size.z);
    glUniformMatrix3x4fv(glGetUniformLocation(program, name), 1, GL_FALSE, rows[0]);
    return size;
}

static void set_canopy(const lmb_frame *frame, GLuint program) {
    set_sun_box(frame, &frame->canopy, program, "canopy_from_position");
    lmb_set_texture(program, "canopy_test", LMB_UNIT_CANOPY, GL_TEXTURE_2D, frame->canopy.map);
}

static void set_shadow(const lmb_frame *frame, GLuint program) {
    const lmb_shadow *shadow = &frame->shadow;
    lmb_set_vec3(program, "shadow_metres",
                 set_sun_box(frame, shadow, program, "shadow_from_position"));
    lmb_set_float(program, "shadow_blur_metres", shadow->blur_metres);
    lmb_set_float(program, "widest_blur_metres", shadow->widest_blur_metres);
    lmb_set_float(program, "shadow_distance", shadow->distance);
    lmb_set_texture(program, "shadow_test", LMB_UNIT_SHADOW_TEST, GL_TEXTURE_2D, shadow->map);
    lmb_set_texture(program, "shadow_depth", LMB_UNIT_SHADOW_DEPTH, GL_TEXTURE_2D, shadow->map);
}

/* In the order of lmb_softbox. The fill and the rim keep to the camera's side away from the sun. */
static void set_softboxes(const lmb_frame *frame, GLuint program) {
    const lmb_view *view = &frame->lens.view;
    const lmb_lighting *lighting = &frame->scene->stage.lighting;
    const lmb_vec3 up = {0, 1, 0};
    const lmb_vec3 ahead = lmb_vec3_cross(up, view->right);
    const lmb_vec3 aside =
        lmb_vec3_scale(view->right, lmb_vec3_dot(view->right, lighting->to_sun) > 0 ? -1 : 1);
    const lmb_vec3 places[LMB_SOFTBOX_COUNT] = {/* aside, up and ahead */
                                                [LMB_SOFTBOX_FILL] = {0.62F, 0.2F, -0.76F},
                                                [LMB_SOFTBOX_RIM] = {0.72F, 0.35F, 0.6F},
                                                [LMB_SOFTBOX_TOP] = {-0.35F, 0.88F, -0.32F}};
    lmb_vec3 directions[LMB_SOFTBOX_COUNT];
    for (int i = 0; i < LMB_SOFTBOX_COUNT; i++) {
        const lmb_vec3 level =
            lmb_vec3_add(lmb_vec3_scale(aside, places[i].x), lmb_vec3_scale(ahead, places[i].z));
        directions[i] = lmb_vec3_normalize((lmb_vec3){level.x, places[i].y, level.z}, up);
    }
    glUniform3fv(glGetUniformLocation(program, "to_softbox"), LMB_SOFTBOX_COUNT, &directions[0].x);
    glUniform3fv(glGetUniformLocation(program, "softbox_light"), LMB_SOFTBOX_COUNT,
                 &lighting->softboxes[0].x);
}

lmb_vec2 lmb_lamp_range(const lmb_point_light *lamp) {
    const float furthest = lmb_max(lamp->reach, 1e-3F);
    return (lmb_vec2){lmb_min(LANTERN_METRES, furthest / 10), furthest};
}

static void set_lamps(const lmb_frame *frame, GLuint program) {
    float places[LMB_MAX_POINT_LIGHTS][4];
    lmb_vec3 colors[LMB_MAX_POINT_LIGHTS];
    lmb_vec2 ranges[LMB_MAX_POINT_LIGHTS];
    for (int i = 0; i < frame->lamp_count; i++) {
        const lmb_point_light *light = &frame->lamps[i];
        set_row(places[i], lmb_vec3_sub(light->position, frame->lens.view.eye), 1,
                1 / lmb_max(light->reach * light->reach, 1e-6F));
        colors[i] = light->color;
        ranges[i] = lmb_lamp_range(light);
    }
    if (frame->lamp_count > 0) {
        glUniform4fv(glGetUniformLocation(program, "lamp_places"), frame->lamp_count, places[0]);
        glUniform3fv(glGetUniformLocation(program, "lamp_colors"), frame->lamp_count, &colors[0].x);
    }
    if (frame->lamp_count > 0 && frame->lamp_maps) {
        glUniform2fv(glGetUniformLocation(program, "lamp_ranges"), frame->shadow_lamp_count,
                     &ranges[0].x);
        lmb_set_float(program, "lamp_face_slope", LMB_LAMP_FACE_SLOPE);
        lmb_set_texture(program, "lamp_test", LMB_UNIT_LAMP_TEST, GL_TEXTURE_2D_ARRAY,
                        frame->lamp_maps);
    }
}

/* The first and last heights lie at the middles of the texture's outer texels. */
static void set_land(const lmb_frame *frame, GLuint program) {
    const lmb_terrain *terrain = &frame->scene->stage.terrain;
    const lmb_vec3 center = lmb_vec3_sub(terrain->center, frame->lens.view.eye);
    const float x = (1 - 1 / (float)terrain->columns) / terrain->size.x;
    const float z = (1 - 1 / (float)terrain->rows) / terrain->size.y;
    lmb_set_vec4(program, "land_from_position",
                 (lmb_vec4){x, z, 0.5F - x * center.x, 0.5F - z * center.z});
    lmb_set_float(program, "land_center_y", center.y);
    lmb_set_float(program, "land_blur_metres", 0.003F * terrain->size.x);
    lmb_set_texture(program, "land_texture", LMB_UNIT_LAND, GL_TEXTURE_2D, frame->land);
}

static void set_air(const lmb_stage *stage, GLuint program) {
    const lmb_fog haze = {stage->sky.kind ? stage->sky.horizon : stage->backdrop.horizon,
                          stage->backdrop.haze_distance};
    const lmb_fog *fog = stage->fog.distance > 0 ? &stage->fog : &haze;
    lmb_set_vec3(program, "horizon_color", fog->color);
    lmb_set_float(program, "haze_per_metre", fog->distance > 0 ? 1 / fog->distance : 0);
}

void lmb_frame_set_stage(const lmb_frame *frame, GLuint program) {
    const lmb_lighting *lighting = &frame->scene->stage.lighting;
    lmb_set_vec3(program, "to_sun", lighting->to_sun);
    lmb_set_vec3(program, "sun_light", lighting->sun);
    lmb_set_float(program, "sun_radians", lighting->sun_radians);
    lmb_set_vec3(program, "light_above", lighting->above);
    lmb_set_vec3(program, "light_below", lighting->below);
    lmb_set_float(program, "exposure", exp2f(frame->scene->look.exposure_stops));
    set_softboxes(frame, program);
    const lmb_backdrop *backdrop = &frame->scene->stage.backdrop;
    lmb_set_float(program, "floor_y", backdrop->pool.y - frame->lens.view.eye.y);
    lmb_set_float(program, "sinking_depth", backdrop->sinking_depth);
    set_air(&frame->scene->stage, program);
    set_shadow(frame, program);
    set_lamps(frame, program);
    if (frame->canopy.map) {
        set_canopy(frame, program);
    }
    if (frame->land) {
        set_land(frame, program);
    }
}

void lmb_define_skin(lmb_buffer *defines, const lmb_batch_skin *skin) {
    lmb_define(defines, skin->palette, "SKINNED");
    lmb_define(defines, true, "LMB_INFLUENCES_TEXTURE_BUFFER");
    lmb_define(defines, true, skin->bake ? "LMB_PALETTE_BAKED" : "LMB_PALETTE_TEXTURE_BUFFER");
    lmb_define(defines, skin->palette && skin->method != LMB_SKINNING_LINEAR,
               "LMB_DUAL_QUATERNION");
    if (skin->bake) {
        const lmb_bake_layout *layout = &skin->bake->layout;
        lmb_buffer_format(defines, "#define LMB_BAKED_LAYOUT ivec4(%d, %d, %d, %d)\n",
                          layout->texels_per_bind, layout->binds_per_row, layout->rows_per_frame,
                          layout->frames_per_layer);
    }
}

GLuint lmb_frame_use_program(lmb_frame *frame, lmb_program_desc desc, lmb_buffer *defines) {
    lmb_define(defines, frame->is_draft, "DRAFT");
    lmb_define(defines, frame->land, "LAND");
    lmb_define(defines, frame->canopy.map, "CANOPY");
    lmb_define(defines, frame->scene->stage.sky.kind != LMB_SKY_NONE, "SKY");
    lmb_define(defines, frame->scene->look.exposure_stops != 0, "EXPOSURE");
    if (frame->lamp_count > 0) {
        lmb_buffer_format(defines, "#define LAMPS %d\n", frame->lamp_count);
    }
    if (frame->lamp_maps) {
        lmb_buffer_format(defines, "#define SHADOW_LAMPS %d\n", frame->shadow_lamp_count);
    }
    lmb_buffer_extend(defines, 1);
    desc.defines = (const char *)defines->data;
    GLuint program = 0;
    if (defines->failed) {
        lmb_set_error(frame->arena.error, LMB_ERROR_MEMORY, "not enough memory to draw");
    } else {
        program = lmb_programs_use(frame->programs, &desc, frame->arena.error);
    }
    lmb_buffer_release(defines);
    return program;
}

GLuint lmb_frame_use_scenery(lmb_frame *frame, const char *file, lmb_pass pass, bool tessellates) {
    const lmb_stage *stage = &frame->scene->stage;
    lmb_buffer defines = {0};
    lmb_define(&defines, pass == LMB_PASS_CANOPY, "CASTING");
    lmb_define(&defines, stage->sky.kind == LMB_SKY_IMAGES, "SKY_IMAGES");
    lmb_define(&defines, stage->terrain.texture, "GROUND_IMAGE");
    const char *common = lmb_shader_file("stage.glsl");
    const char *own = lmb_shader_file(file);
    const lmb_program_desc desc = {
        .name = file,
        .version = tessellates ? "400 core" : NULL,
        .vertex = {common, own},
        .control = {tessellates ? common : NULL, own},
        .evaluation = {tessellates ? common : NULL, own},
        .fragment = {common, own},
    };
    const GLuint program = lmb_frame_use_program(frame, desc, &defines);
    if (program) {
        lmb_frame_set_stage(frame, program);
        lmb_set_lens(program, pass == LMB_PASS_CANOPY ? &frame->canopy.lens : &frame->lens);
    }
    return program;
}

static int to_pixel(float place, float spare, int size) {
    return (int)lmb_clamp((place + 1) / 2 * (float)size + spare, 0, (float)size);
}

lmb_area lmb_frame_area_around(const lmb_frame *frame, lmb_box seen) {
    if (lmb_box_is_empty(seen) || !(seen.min.z > 0)) {
        return lmb_box_is_empty(seen) ? (lmb_area){0}
                                      : (lmb_area){0, 0, frame->width, frame->height};
    }
    const float spare = 3; /* for the width of edges */
    return (lmb_area){
        to_pixel(seen.min.x, -spare, frame->width), to_pixel(seen.min.y, -spare, frame->height),
        to_pixel(seen.max.x, spare, frame->width), to_pixel(seen.max.y, spare, frame->height)};
}
