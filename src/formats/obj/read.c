#include "base/limits.h"
#include "base/number.h"
#include "formats/obj/meshes.h"
#include "formats/obj/mtl.h"
#include "formats/obj/obj.h"
#include "source/words.h"

#include <string.h>

typedef struct obj_reader {
    lmb_obj obj;
    lmb_source *source;
    lmb_scanner scan;
    lmb_table mesh_names, library_names;
    const char **libraries;
    int library_count;
    lmb_text object, group; /* the names in force */
    lmb_obj_face face;      /* what the next face will be like; its mesh is -1 until one comes */
    int curve_count;        /* points, lines and free-form shapes */
} obj_reader;

/* After x, y and z may come a weight, which only curves use, or a colour. */
static void read_position(obj_reader *reader) {
    lmb_obj *obj = &reader->obj;
    const lmb_vec3 position = lmb_scan_vec3(&reader->scan);
    lmb_buffer_append(&obj->positions, &position, sizeof position);
    float more[3];
    int count = 0;
    while (count < 3 && lmb_scan_peek(&reader->scan).length > 0) {
        more[count++] = lmb_scan_float(&reader->scan);
    }
    while (count == 3 && obj->colors.size < obj->positions.size && !obj->colors.failed) {
        const bool is_this_one = obj->colors.size + sizeof more == obj->positions.size;
        lmb_buffer_append(&obj->colors, is_this_one ? more : (float[3]){-1, -1, -1}, sizeof more);
    }
}

static void read_uv(obj_reader *reader) {
    lmb_vec2 uv = {lmb_scan_float(&reader->scan), 0};
    if (lmb_scan_peek(&reader->scan).length > 0) {
        uv.y = lmb_scan_float(&reader->scan);
    }
    lmb_buffer_append(&reader->obj.uvs, &uv, sizeof uv);
}

/* "v", "v/t", "v//n" or "v/t/n". Each counts from 1, or back from the last so far. */
static lmb_obj_corner parse_corner(obj_reader *reader, lmb_text word) {
    const lmb_obj *obj = &reader->obj;
    const int counts[3] = {LMB_OBJ_COUNT(obj->positions, lmb_vec3),
                           LMB_OBJ_COUNT(obj->uvs, lmb_vec2),
                           LMB_OBJ_COUNT(obj->normals, lmb_vec3)};
    int indices[3] = {-1, -1, -1};
    const char *at = word.data;
    const char *end = word.data + word.length;
    for (int i = 0; i < 3 && at < end && (i == 0 || *at == '/'); i++) {
        at += i > 0;
        int64_t number = 0;
        const char *stop = lmb_parse_integer(at, end, &number);
        at = stop ? stop : at;
        if (number < -counts[i] || number > INT32_MAX || (stop && i == 0 && number == 0)) {
            lmb_scan_set_error(&reader->scan, LMB_ERROR_DAMAGED, "index %lld is out of range",
                               (long long)number);
        } else {
            indices[i] = (int)(number < 0 ? counts[i] + number : number - 1);
        }
    }
    if (at != end || indices[0] < 0) {
        lmb_scan_unexpected(&reader->scan, word, "a corner such as 1/2/3");
    }
    return (lmb_obj_corner){indices[0], indices[1], indices[2]};
}

static bool choose_mesh(obj_reader *reader) {
    lmb_source *source = reader->source;
    const lmb_text name = reader->group.length > 0 ? reader->group : reader->object;
    reader->face.mesh =
        lmb_table_add(&reader->mesh_names, name.data, name.length, source->mesh_count);
    if (reader->face.mesh < source->mesh_count) {
        return reader->face.mesh >= 0;
    }
    return lmb_source_add_mesh(source, lmb_arena_string(&source->arena, name.data, name.length));
}

static bool read_face(obj_reader *reader) {
    lmb_obj *obj = &reader->obj;
    lmb_obj_face *face = &reader->face;
    face->first_corner = LMB_OBJ_COUNT(obj->corners, lmb_obj_corner);
    face->corner_count = 0;
    face->line = reader->scan.line;
    for (lmb_text word = lmb_scan_word(&reader->scan); word.length > 0;
         word = lmb_scan_word(&reader->scan)) {
        const lmb_obj_corner corner = parse_corner(reader, word);
        lmb_buffer_append(&obj->corners, &corner, sizeof corner);
        if (face->first_corner + ++face->corner_count > LMB_MAX_INDICES) {
            lmb_scan_set_error(&reader->scan, LMB_ERROR_LIMIT,
                               "the faces have more than the limit of %d corners", LMB_MAX_INDICES);
        }
    }
    if (face->corner_count < 3) {
        reader->curve_count++;
        return reader->scan.at < reader->scan.end ||
               lmb_scan_fail(&reader->scan, "the file is cut off in a face");
    }
    if (face->mesh < 0 && !choose_mesh(reader)) {
        return false;
    }
    lmb_buffer_append(&obj->faces, face, sizeof *face);
    return true;
}

static bool use_material(obj_reader *reader) {
    lmb_obj *obj = &reader->obj;
    lmb_source *source = reader->source;
    const lmb_text name = lmb_scan_rest(&reader->scan);
    const int count = source->material_count;
    if (name.length == 0 || lmb_text_is(name, "(null)")) {
        reader->face.material = -1;
        return true;
    }
    reader->face.material = lmb_table_add(&obj->material_names, name.data, name.length, count);
    if (reader->face.material < count) {
        return reader->face.material >= 0;
    }
    obj->materials =
        lmb_arena_grow(obj->reader->scratch, obj->materials, count, sizeof *obj->materials);
    if (!obj->materials) {
        return false;
    }
    obj->materials[count] = (lmb_obj_material){.uv_scale = {1, 1}};
    return lmb_source_add_material(source,
                                   lmb_arena_string(&source->arena, name.data, name.length));
}

/* Libraries are read last, when it is known which of their materials are used. */
static bool note_library(obj_reader *reader) {
    lmb_arena *scratch = reader->obj.reader->scratch;
    const lmb_text name = lmb_scan_rest(&reader->scan);
    const int count = reader->library_count;
    const int index = lmb_table_add(&reader->library_names, name.data, name.length, count);
    if (index < count) {
        return index >= 0;
    }
    reader->libraries = lmb_arena_grow(scratch, reader->libraries, count, sizeof(const char *));
    if (!reader->libraries) {
        return false;
    }
    reader->libraries[count] = lmb_arena_string(scratch, name.data, name.length);
    return reader->libraries[reader->library_count++] != NULL;
}

static int scan_smoothing_group(lmb_scanner *scan) {
    const lmb_text word = lmb_scan_word(scan);
    int64_t number = lmb_text_is(word, "on");
    lmb_parse_integer(word.data, word.data + word.length, &number);
    return (int)(number % INT32_MAX);
}

static bool read_statement(obj_reader *reader) {
    lmb_scanner *scan = &reader->scan;
    const lmb_text key = lmb_scan_word(scan);
    if (lmb_text_is(key, "v")) {
        read_position(reader);
    } else if (lmb_text_is(key, "vt")) {
        read_uv(reader);
    } else if (lmb_text_is(key, "vn")) {
        const lmb_vec3 normal = lmb_scan_vec3(scan);
        lmb_buffer_append(&reader->obj.normals, &normal, sizeof normal);
    } else if (lmb_text_is(key, "f")) {
        return read_face(reader);
    } else if (lmb_text_is(key, "s")) {
        reader->face.smoothing_group = scan_smoothing_group(scan);
    } else if (lmb_text_is(key, "o")) {
        reader->object = lmb_scan_rest(scan);
        reader->group.length = 0;
        reader->face.mesh = -1;
    } else if (lmb_text_is(key, "g")) {
        reader->group = lmb_scan_rest(scan);
        reader->face.mesh = -1;
    } else if (lmb_text_is(key, "usemtl")) {
        return use_material(reader);
    } else if (lmb_text_is(key, "mtllib")) {
        return note_library(reader);
    } else if (lmb_text_is(key, "l") || lmb_text_is(key, "p") || lmb_text_is(key, "curv") ||
               lmb_text_is(key, "surf")) {
        reader->curve_count++;
    }
    return true;
}

static bool check_index(obj_reader *reader, int index, int count, const char *what) {
    return index < count || lmb_scan_fail(&reader->scan, "a face uses %s %d, but the file has %d",
                                          what, index + 1, count);
}

/* At the end, since some files list their faces first. */
static bool check_faces(obj_reader *reader) {
    const lmb_obj *obj = &reader->obj;
    const lmb_obj_face *faces = (const lmb_obj_face *)obj->faces.data;
    const int position_count = LMB_OBJ_COUNT(obj->positions, lmb_vec3);
    const int uv_count = LMB_OBJ_COUNT(obj->uvs, lmb_vec2);
    const int normal_count = LMB_OBJ_COUNT(obj->normals, lmb_vec3);
    if (!faces) {
        return lmb_source_fail(reader->source, LMB_ERROR_UNSUPPORTED,
                               position_count > 0
                                   ? "has no faces, only points or lines"
                                   : "is not a Wavefront OBJ model: it has no faces");
    }
    for (int i = 0; i < LMB_OBJ_COUNT(obj->faces, lmb_obj_face); i++) {
        lmb_obj_corner *corner = (lmb_obj_corner *)obj->corners.data + faces[i].first_corner;
        reader->scan.line = faces[i].line;
        for (int k = 0; k < faces[i].corner_count; k++, corner++) {
            /* Exporters that drop a whole list may still write indices into it. */
            corner->uv = uv_count > 0 ? corner->uv : -1;
            corner->normal = normal_count > 0 ? corner->normal : -1;
            if (!check_index(reader, corner->position, position_count, "vertex") ||
                !check_index(reader, corner->uv, uv_count, "texture coordinate") ||
                !check_index(reader, corner->normal, normal_count, "normal")) {
                return false;
            }
        }
    }
    return true;
}

static bool read_libraries(obj_reader *reader) {
    const lmb_source *source = reader->source;
    bool all_found = true;
    for (int i = 0; i < reader->library_count && source->material_count > 0; i++) {
        bool found = false;
        if (!lmb_obj_read_library(&reader->obj, reader->libraries[i], &found)) {
            return false;
        }
        if (!found) {
            lmb_source_warn(source, "material-missing",
                            "material file \"%s\" was not found, so plain colours are used",
                            reader->libraries[i]);
            all_found = false;
        }
    }
    for (int i = 0; i < source->material_count && all_found && reader->library_count > 0; i++) {
        if (!reader->obj.materials[i].is_defined) {
            lmb_source_warn(source, "material-missing",
                            "material \"%s\" is not defined, so a plain colour is used",
                            source->materials[i].name);
        }
    }
    return true;
}

static bool read_file(obj_reader *reader) {
    do {
        if (!read_statement(reader) || !lmb_obj_check_memory(&reader->obj)) {
            return false;
        }
    } while (lmb_scan_next_line(&reader->scan));
    if (reader->scan.failed || !check_faces(reader)) {
        return false;
    }
    if (reader->curve_count > 0) {
        lmb_source_warn(reader->source, "geometry-dropped", "%d %s left out", reader->curve_count,
                        lmb_plural(reader->curve_count, "point, line or curve is",
                                   "points, lines or curves are"));
    }
    return read_libraries(reader) && lmb_obj_make_meshes(&reader->obj);
}

bool lmb_read_obj(lmb_reader *reader) {
    lmb_source *source = reader->source;
    const lmb_buffer buffer = {.allocator = source->arena.allocator};
    const lmb_table table = {.arena = reader->scratch};
    obj_reader own = {
        .obj =
            {reader, buffer, buffer, buffer, buffer, buffer, buffer, table, {table, table}, NULL},
        .source = source,
        .mesh_names = table,
        .library_names = table,
        .object = {"", 0},
        .face = {.mesh = -1, .material = -1}};
    source->is_unitless = true;
    const bool read =
        lmb_scan_start(&own.scan, LMB_OBJ_SYNTAX, source->path, reader->bytes, reader->scratch) &&
        read_file(&own);
    lmb_buffer_release(&own.obj.positions);
    lmb_buffer_release(&own.obj.normals);
    lmb_buffer_release(&own.obj.colors);
    lmb_buffer_release(&own.obj.uvs);
    lmb_buffer_release(&own.obj.corners);
    lmb_buffer_release(&own.obj.faces);
    return read;
}
