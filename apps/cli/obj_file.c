#include "obj_file.h"

#include "base/maths.h"
#include "base/text.h"
#include "limber/mesh.h"
#include "progress.h"
#include "skin/poser.h"

#include <stdio.h>
#include <string.h>

enum {
    PIECE_BYTES = 256 << 10,
    MOST_VERTICES = 100000000 /* which are over 10 GB of text */
};

typedef struct vertex {
    float position[3], normal[3];
} vertex;

cli_status obj_begin(obj_file *file, const char *path, int64_t vertex_count) {
    if (vertex_count > MOST_VERTICES) {
        return cli_fail("%s: would have %lld vertices, past the limit of %d", path,
                        (long long)vertex_count, MOST_VERTICES);
    }
    *file = (obj_file){.final_vertex_count = vertex_count};
    if (!lmb_stream_begin(&file->stream, path, &file->error)) {
        return cli_report(&file->error);
    }
    lmb_buffer_text(&file->text, "# Posed by limber: right-handed, Y up.\n");
    return CLI_SUCCESS;
}

bool obj_has_failed(const obj_file *file) {
    return file->text.failed || file->stream.failed;
}

static void write_piece(obj_file *file) {
    lmb_stream_write(&file->stream, lmb_buffer_bytes(&file->text));
    file->text.size = 0;
    cli_show_progress("writing", file->stream.draft.final_path,
                      (float)file->vertex_count / (float)(file->final_vertex_count + 1));
}

cli_status obj_finish(obj_file *file) {
    const bool is_whole = !file->text.failed;
    write_piece(file);
    lmb_buffer_release(&file->text);
    cli_end_progress();
    if (lmb_stream_end(&file->stream, is_whole)) {
        return CLI_SUCCESS;
    }
    return is_whole ? cli_report(&file->error)
                    : cli_fail("%s: out of memory", file->stream.draft.final_path);
}

static void end_line(obj_file *file) {
    lmb_buffer_text(&file->text, "\n");
    if (file->text.size >= PIECE_BYTES) {
        write_piece(file);
    }
}

static void add_numbers(obj_file *file, const char *keyword, const float *numbers, int count) {
    if (obj_has_failed(file)) {
        return;
    }
    lmb_buffer *text = &file->text;
    lmb_buffer_text(text, keyword);
    for (int i = 0; i < count; i++) {
        lmb_buffer_text(text, " ");
        lmb_buffer_float(text, numbers[i]);
    }
    end_line(file);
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

/* A model's triangles face outwards at rest, and inwards in a pose that mirrors them. */
static bool is_mirrored(const posed *figure, uint32_t corner) {
    lmb_influence heaviest = {0};
    lmb_model_influences(figure->model, (int)corner, &heaviest, 1);
    return (lmb_matrix_determinant(&figure->matrices[heaviest.bind]) < 0) !=
           (lmb_matrix_determinant(&figure->rest_matrices[heaviest.bind]) < 0);
}

static void add_corner(obj_file *file, uint32_t index, bool has_uvs) {
    lmb_buffer *text = &file->text;
    lmb_buffer_text(text, " ");
    lmb_buffer_unsigned(text, (uint64_t)file->vertex_count + index + 1);
    lmb_buffer_text(text, "/");
    if (has_uvs) {
        lmb_buffer_unsigned(text, (uint64_t)file->uv_count + index + 1);
    }
    lmb_buffer_text(text, "/");
    lmb_buffer_unsigned(text, (uint64_t)file->vertex_count + index + 1);
}

static void add_faces(obj_file *file, const posed *figure, lmb_part part) {
    const uint32_t *indices = lmb_model_indices(figure->model) + part.first_index;
    const bool has_uvs = lmb_model_uvs(figure->model) != NULL;
    for (int i = 0; i < part.index_count && !obj_has_failed(file); i += 3) {
        const bool is_reversed = is_mirrored(figure, indices[i]);
        lmb_buffer_text(&file->text, "f");
        for (int corner = 0; corner < 3; corner++) {
            add_corner(file, indices[i + (is_reversed ? (3 - corner) % 3 : corner)], has_uvs);
        }
        end_line(file);
    }
}

static void add_mesh(obj_file *file, const posed *figure, lmb_mesh mesh) {
    const lmb_model *model = figure->model;
    const vertex *vertices = figure->vertices;
    const lmb_vec2 *uvs = lmb_model_uvs(model);
    const int end = mesh.first_vertex + mesh.vertex_count;
    add_name(&file->text, mesh.name);
    for (int i = mesh.first_vertex; i < end; i++) {
        add_numbers(file, "v", vertices[i].position, 3);
    }
    for (int i = mesh.first_vertex; uvs && i < end; i++) {
        add_numbers(file, "vt", (const float[]){uvs[i].x, 1 - uvs[i].y}, 2);
    }
    for (int i = mesh.first_vertex; i < end; i++) {
        add_numbers(file, "vn", vertices[i].normal, 3);
    }
    for (int i = 0; i < mesh.part_count; i++) {
        add_faces(file, figure, lmb_model_part(model, mesh.first_part + i));
    }
}

void obj_add_model(obj_file *file, const lmb_model *model, const bool *hidden_meshes,
                   lmb_skin_desc pose) {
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
            const lmb_mesh mesh = lmb_model_mesh(model, i);
            if (hidden_meshes && hidden_meshes[i]) {
                /* Later meshes are numbered as if it were not there. */
                file->vertex_count -= mesh.vertex_count;
                file->uv_count -= lmb_model_uvs(model) ? mesh.vertex_count : 0;
            } else {
                add_mesh(file, &figure, mesh);
            }
        }
    }
    file->vertex_count += info.vertex_count;
    file->uv_count += lmb_model_uvs(model) ? info.vertex_count : 0;
    lmb_poser_release(&poser);
    lmb_arena_release(&arena);
}
