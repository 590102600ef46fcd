#include "view.h"

#include "world.h"

#include <epoxy/gl.h>
#include <stdio.h>

/* The build puts the text of limber's shaders/skinning.glsl here. */
static const struct {
    const char *name, *text;
} shader_files[] = {
#include "shader_files.inc"
};

/* As many as the smallest uniform buffer holds. */
#define MOST_BINDS 341
#define TEXT_OF(number) #number
#define NUMBER_OF(macro) TEXT_OF(macro)
#define PALETTE_OF(count) "#define LMB_PALETTE_UNIFORM_BUFFER " TEXT_OF(count) "\n"

/* `place` is the hero's x, z, heading and y. The camera looks at it from the front and above. */
static const char camera_glsl[] =
    "uniform vec4 place;\n"
    "uniform float aspect, camera_height;\n"
    "vec4 project(vec3 from_hero) {\n"
    "    vec3 back = normalize(vec3(0.6, 0.3, 1)), right = normalize(vec3(back.z, 0, -back.x));\n"
    "    vec3 p = (from_hero - vec3(0, camera_height - place.w + 0.95, 0) - 5.0 * back) * "
    "mat3(right, cross(back, right), "
    "back);\n"
    "    return vec4(3.6 * p.x / aspect, 3.6 * p.y, -p.z - 0.2, -p.z);\n"
    "}\n";

static const char figure_vertex_glsl[] =
    "layout(location = 0) in vec3 position;\n"
    "layout(location = 1) in vec3 normal;\n"
    "layout(location = 2) in uvec4 binds;\n"
    "layout(location = 3) in vec4 weights;\n"
    "out vec3 world_normal;\n"
    "void main() {\n"
    "    mat3 heading = mat3(cos(place.z), 0, -sin(place.z), 0, 1, 0, sin(place.z), 0, "
    "cos(place.z));\n"
    "    mat3x4 model_from_mesh = lmb_skin(binds, weights, 0.0);\n"
    "    world_normal = heading * lmb_normal(model_from_mesh, normal);\n"
    "    gl_Position = project(heading * lmb_position(model_from_mesh, position));\n"
    "}\n";

static const char figure_fragment_glsl[] =
    "uniform vec3 color;\n"
    "in vec3 world_normal;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
    "    vec3 n = normalize(world_normal);\n"
    "    float light = 0.25 + 0.1 * n.y + 0.8 * max(dot(n, normalize(vec3(0, 1, 1))), 0.0);\n"
    "    pixel = vec4(pow(color * light, vec3(1.0 / 2.2)), 1);\n"
    "}\n";

static const char floor_vertex_glsl[] = "uniform vec2 outline[" NUMBER_OF(
    WORLD_POINTS) "];\n"
                  "out vec2 from_hero, ground;\n"
                  "out float height;\n"
                  "void main() {\n"
                  "    vec2 point = outline[gl_VertexID >> 1];\n"
                  "    from_hero = vec2(40 * (gl_VertexID & 1) - 20, point.x - place.y);\n"
                  "    height = point.y;\n"
                  "    ground = from_hero + place.xy;\n"
                  "    gl_Position = project(vec3(from_hero.x, height - place.w, from_hero.y));\n"
                  "}\n";

static const char floor_fragment_glsl[] =
    "in vec2 from_hero, ground;\n"
    "in float height;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
    "    vec2 side = clamp((abs(fract(ground / 2.0) - 0.5) - 0.25) * 4.0 / (fwidth(ground) + "
    "1e-5), -1.0, "
    "1.0);\n"
    "    float shade = (0.36 + 0.04 * side.x * side.y) * (0.6 + 0.4 * smoothstep(0.1, 0.6, "
    "length(from_hero)));\n"
    "    vec3 at = vec3(from_hero.x, height, from_hero.y);\n"
    "    shade *= 0.85 + 0.5 * height;\n"
    "    shade *= 0.5 + 0.5 * pow(abs(normalize(cross(dFdx(at), dFdy(at))).y), 8.0);\n"
    "    float fog = smoothstep(3.0, 16.0, length(from_hero));\n"
    "    pixel = vec4(mix(shade * vec3(0.9, 1, 1.15), vec3(0.12, 0.14, 0.18), fog), 1);\n"
    "}\n";

static void attach_shader(GLuint program, GLenum stage, const char *const *parts, int count) {
    const GLuint shader = glCreateShader(stage);
    char log[2048] = "";
    glShaderSource(shader, count, parts, NULL);
    glCompileShader(shader);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    fputs(log, stderr);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

/* 0 on failure. */
static GLuint make_program(const char *vertex, const char *fragment) {
    const char *const version = "#version 330 core\n";
    const char *const palette = PALETTE_OF(MOST_BINDS);
    const GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER,
                  (const char *[]){version, palette, shader_files[0].text, camera_glsl, vertex}, 5);
    attach_shader(program, GL_FRAGMENT_SHADER, (const char *[]){version, fragment}, 2);
    glLinkProgram(program);
    GLint is_linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    return is_linked ? program : 0;
}

static GLuint make_buffer(GLenum target, const void *items, int count, size_t item_size) {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)((size_t)count * item_size), items,
                 items ? GL_STATIC_DRAW : GL_DYNAMIC_DRAW);
    return buffer;
}

static const void *buffer_offset(size_t bytes) {
    return (const void *)bytes; /* NOLINT(performance-no-int-to-ptr): OpenGL asks for it */
}

static void upload(const lmb_gpu_mesh *mesh) {
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, mesh->indices, mesh->index_count, sizeof(uint32_t));
    make_buffer(GL_ARRAY_BUFFER, mesh->vertices, mesh->vertex_count, sizeof(lmb_gpu_vertex));
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, sizeof(lmb_gpu_vertex),
                          buffer_offset(offsetof(lmb_gpu_vertex, position)));
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, sizeof(lmb_gpu_vertex),
                          buffer_offset(offsetof(lmb_gpu_vertex, normal)));
    make_buffer(GL_ARRAY_BUFFER, mesh->binds, mesh->vertex_count, sizeof(uint16_t[4]));
    glVertexAttribIPointer(2, 4, GL_UNSIGNED_SHORT, 0, NULL);
    make_buffer(GL_ARRAY_BUFFER, mesh->weights, mesh->vertex_count, sizeof(float[4]));
    glVertexAttribPointer(3, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    for (GLuint attribute = 0; attribute < 4; attribute++) {
        glEnableVertexAttribArray(attribute);
    }
}

bool view_init(view *self, const lmb_model *model) {
    if (lmb_model_describe(model).bind_count > MOST_BINDS) {
        fprintf(stderr, "the model has more than %d binds\n", MOST_BINDS);
        return false;
    }
    lmb_error error;
    lmb_gpu_mesh *mesh =
        lmb_gpu_mesh_create(model, &(lmb_gpu_mesh_desc){.weight_count = 4}, &error);
    if (!mesh) {
        fprintf(stderr, "%s\n", error.message);
        return false;
    }
    *self = (view){.model = model,
                   .figure_program = make_program(figure_vertex_glsl, figure_fragment_glsl),
                   .floor_program = make_program(floor_vertex_glsl, floor_fragment_glsl),
                   .palette = make_buffer(GL_UNIFORM_BUFFER, NULL, MOST_BINDS, sizeof(lmb_matrix))};
    glGenVertexArrays(1, &self->vertex_array);
    glBindVertexArray(self->vertex_array);
    upload(mesh);
    lmb_gpu_mesh_destroy(mesh);
    if (!self->figure_program || !self->floor_program) {
        fputs("the shaders do not link\n", stderr);
        return false;
    }
    return true;
}

static void use_program(GLuint program, lmb_movement place, float camera_height, float aspect) {
    glUseProgram(program);
    glUniform4f(glGetUniformLocation(program, "place"), place.translation.x, place.translation.z,
                place.turn_radians, place.translation.y);
    glUniform1f(glGetUniformLocation(program, "camera_height"), camera_height);
    glUniform1f(glGetUniformLocation(program, "aspect"), aspect);
}

void view_draw(const view *self, const lmb_matrix *matrices, lmb_movement place,
               float camera_height, int width, int height) {
    const lmb_model_info info = lmb_model_describe(self->model);
    const float aspect = (float)width / (float)height;
    glViewport(0, 0, width, height);
    glClearColor(0.12F, 0.14F, 0.18F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);

    /* The player's matrices go up as they are. */
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, self->palette);
    glBufferSubData(GL_UNIFORM_BUFFER, 0, info.bind_count * (GLsizeiptr)sizeof *matrices, matrices);
    use_program(self->figure_program, place, camera_height, aspect);
    for (int i = 0; i < info.part_count; i++) {
        const lmb_part part = lmb_model_part(self->model, i);
        const lmb_vec4 color = lmb_model_material(self->model, part.material).color;
        glUniform3f(glGetUniformLocation(self->figure_program, "color"), color.x, color.y, color.z);
        glDrawElements(GL_TRIANGLES, part.index_count, GL_UNSIGNED_INT,
                       buffer_offset((size_t)part.first_index * sizeof(uint32_t)));
    }
    use_program(self->floor_program, place, camera_height, aspect);
    glUniform2fv(glGetUniformLocation(self->floor_program, "outline"), WORLD_POINTS,
                 world_outline[0]);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 2 * WORLD_POINTS);
}
