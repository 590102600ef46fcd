/* An OBJ file between reading its statements and making meshes of them. */
#ifndef LMB_FORMATS_OBJ_PARTS_H
#define LMB_FORMATS_OBJ_PARTS_H

#include "base/buffer.h"
#include "base/table.h"
#include "formats/reader.h"
#include "formats/scanner.h"

#define LMB_OBJ_SYNTAX ((lmb_syntax){.comment = "#", .by_line = true})

/* Indices from 0, or -1 for none. */
typedef struct lmb_obj_corner {
    int position, uv, normal;
} lmb_obj_corner;

typedef struct lmb_obj_face {
    int mesh, material; /* the source's */
    int first_corner, corner_count;
    int smoothing_group; /* 0 for flat */
    int line;
} lmb_obj_face;

/* What an MTL file says that a source's material has no place for. */
typedef struct lmb_obj_material {
    bool is_defined;
    lmb_vec2 uv_scale, uv_offset;
} lmb_obj_material;

typedef struct lmb_obj {
    lmb_reader *reader;
    lmb_buffer positions, normals; /* of lmb_vec3 */
    lmb_buffer colors; /* of lmb_vec3, up to the last position that has one; negative for none */
    lmb_buffer uvs;    /* of lmb_vec2 */
    lmb_buffer corners, faces;
    lmb_table material_names;
    lmb_table texture_paths[2];  /* of those that repeat, and those that are clamped */
    lmb_obj_material *materials; /* one for each of the source's */
} lmb_obj;

#define LMB_OBJ_COUNT(buffer, type) ((int)((buffer).size / sizeof(type)))

/* False, with the error set, if one of the buffers could not grow. */
bool lmb_obj_check_memory(const lmb_obj *obj);

#endif
