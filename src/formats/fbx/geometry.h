/* From polygons, whose corners have their own normals and texture coordinates, to triangles. */
#ifndef LMB_FORMATS_FBX_GEOMETRY_H
#define LMB_FORMATS_FBX_GEOMETRY_H

#include "formats/fbx/scene.h"

/* Skins and shapes name a geometry's points, each of which became any number of vertices. */
typedef struct fbx_point_map {
    int point_count;
    const int *first_vertex; /* of each point, or -1 */
    const int *next_vertex;  /* of the same point, or -1 */
    const int *point_of_vertex;
} fbx_point_map;

/* How a model's materials lay their textures on it. */
typedef struct fbx_uv_choice {
    lmb_text set;            /* the name of the texture coordinates; empty for the first */
    int slot_count;          /* at least 1 */
    const lmb_vec4 *tilings; /* for each material slot: the scale of u and v, then their offset */
} fbx_uv_choice;

/* Fills in the vertices, triangles and parts. A part's `material` is its slot in the model. */
bool lmb_fbx_read_geometry(const fbx_scene *scene, const fbx_record *record,
                           const fbx_uv_choice *choice, lmb_arena *scratch, lmb_source_mesh *mesh,
                           fbx_point_map *map);

/* Fills in the skin of a mesh whose `joint` is set, if the geometry has one. */
bool lmb_fbx_read_skin(const fbx_scene *scene, const fbx_object *geometry, const fbx_point_map *map,
                       lmb_arena *scratch, lmb_source_mesh *mesh);

/* Adds a mesh for each model that has a geometry. */
bool lmb_fbx_read_meshes(fbx_scene *scene);

#endif
