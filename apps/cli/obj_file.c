#include "obj_file.h"

#include "base/maths.h"
#include "base/text.h"
#include "limber/mesh.h"
#include "skin/poser.h"

#include <stdio.h>
#include <string.h>

typedef struct vertex {
    float position[3], normal[3];
} vertex;

static void add_numbers(lmb_buffer *text, const char *keyword, const float *numbers, int count) {
    lmb_buffer_text(text, keyword);
    for (int i = 0; i < count; i++) {
        lmb_buffer_text(text, " ");
        lmb_buffer_float(text, numbers[i]);
    }
    lmb_buffer_text(text, "\n");
}

/* In OBJ a backslash joins lines, and '#' starts a comment. */
static void add_name(lmb_buffer *text, const char *name) {
    char line[256];
    snprintf(line, sizeof line, "%s", *name ? name : "mesh");
    lmb_make_printable(line);
    for (char *at = strpbrk(line, "\\#"); at; at = strpbrk(at, "\\#")) {
        *at = '_';
    }
    lmb_buffer_format(text, "o %s\n", line);
}

/* A model in a pose, ready to be written. */
typedef struct posed {
    const lmb_model *model;
    const vertex *vertices;
    const lmb_matrix *matrices, *rest_matrices;
} posed;

/* A model's triangles face outwards at rest, and are turned over by a pose that mirrors them. */
static bool is_turned_over(const posed *figure, uint32_t corner) {
    lmb_influence heaviest = {0};
    lmb_model_influences(figure->model, (int)corner, &heaviest, 1);
    return (lmb_matrix_determinant(&figure->matrices[heaviest.bind]) < 0) !=
           (lmb_matrix_determinant(&figure->rest_matrices[heaviest.bind]) < 0);
}

static void add_faces(obj_file *file, const posed *figure, lmb_part part) {
    const lmb_model *model = figure->model;
    const uint32_t *indices = lmb_model_indices(model) + part.first_index;
    for (int i = 0; i < part.index_count; i++) {
        const uint32_t *corners = indices + i - i % 3;
        const int corner = is_turned_over(figure, *corners) ? (3 - i % 3) % 3 : i % 3;
        const long long index = file->vertex_count + corners[corner] + 1;
        lmb_buffer_format(&file->text, "%s %lld/", i % 3 == 0 ? "f" : "", index);
        if (lmb_model_uvs(model)) {
            lmb_buffer_format(&file->text, "%lld", index - file->vertex_count + file->uv_count);
        }
        lmb_buffer_format(&file->text, "/%lld%s", index, i % 3 == 2 ? "\n" : "");
    }
}

static void add_mesh(obj_file *file, const posed *figure, lmb_mesh mesh) {
    const lmb_model *model = figure->model;
    const vertex *vertices = figure->vertices;
    const lmb_vec2 *uvs = lmb_model_uvs(model);
    const int end = mesh.first_vertex + mesh.vertex_count;
    add_name(&file->text, mesh.name);
    for (int i = mesh.first_vertex; i < end; i++) {
        add_numbers(&file->text, "v", vertices[i].position, 3);
    }
    for (int i = mesh.first_vertex; uvs && i < end; i++) {
        add_numbers(&file->text, "vt", (const float[]){uvs[i].x, 1 - uvs[i].y}, 2);
    }
    for (int i = mesh.first_vertex; i < end; i++) {
        add_numbers(&file->text, "vn", vertices[i].normal, 3);
    }
    for (int i = 0; i < mesh.part_count; i++) {
        add_faces(file, figure, lmb_model_part(model, mesh.first_part + i));
    }
}

void obj_add_model(obj_file *file, const lmb_model *model, lmb_skin_desc pose) {
    const lmb_model_info info = lmb_model_describe(model);
    lmb_arena arena = {0};
    lmb_poser poser;
    vertex *vertices =
        lmb_poser_init(&poser, model, &arena) ? LMB_NEW(&arena, vertex, info.vertex_count) : NULL;
    file->text.failed |= !vertices;
    if (vertices) {
        pose.positions = (float *)vertices;
        pose.normals = pose.positions + 3;
        pose.stride = sizeof *vertices;
        lmb_skin(model, &pose);
        const posed figure = {model, vertices, pose.matrices, lmb_poser_matrices(&poser, NULL, 0)};
        for (int i = 0; i < info.mesh_count; i++) {
            add_mesh(file, &figure, lmb_model_mesh(model, i));
        }
    }
    file->vertex_count += info.vertex_count;
    file->uv_count += lmb_model_uvs(model) ? info.vertex_count : 0;
    lmb_poser_release(&poser);
    lmb_arena_release(&arena);
}
