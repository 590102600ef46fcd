/* Blend shapes. A channel goes from 0 to 100 percent, through any in-between shapes, and each of
 * its shapes becomes a morph. */
#ifndef LMB_FORMATS_FBX_SHAPE_H
#define LMB_FORMATS_FBX_SHAPE_H

#include "formats/fbx/geometry.h"

typedef struct fbx_shape {
    const fbx_record *record;
    double full_percent; /* where the channel shows this shape alone */
} fbx_shape;

typedef struct fbx_channel {
    lmb_text property; /* that animates it */
    double rest_percent;
    int first_morph;
    int shape_count;
    fbx_shape *shapes; /* by rising percentage */
    fbx_array mask;    /* Blender's percentage for each point of a single shape, or empty */
    struct fbx_channel *next;
} fbx_channel;

/* Finds every channel, and adds its morphs. */
bool lmb_fbx_read_channels(fbx_scene *scene);

float lmb_fbx_shape_weight(const fbx_channel *channel, int shape, double percent);

/* Fills in the shapes of a mesh. */
bool lmb_fbx_read_shapes(const fbx_scene *scene, const fbx_object *geometry,
                         const fbx_point_map *map, lmb_arena *scratch, lmb_source_mesh *mesh);

#endif
