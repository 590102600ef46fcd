/* Materials, from the common profile of their effects. */
#ifndef LMB_FORMATS_COLLADA_MATERIALS_H
#define LMB_FORMATS_COLLADA_MATERIALS_H

#include "formats/collada/document.h"

/* How a material lays its colour map on a mesh. */
typedef struct dae_mapping {
    const char *channel; /* the effect's name for the texture coordinates */
    lmb_vec2 repeat, offset;
} dae_mapping;

typedef struct dae_materials {
    dae_document *dae;
    int count;
    lmb_table by_element;
    dae_mapping *mappings; /* as the source's materials */
    int fallback;          /* for faces that have none; -1 until it is needed */

    /* By their wrapping, which is part of a source's texture. */
    lmb_table textures[LMB_TEXTURE_MIRROR + 1][LMB_TEXTURE_MIRROR + 1];
} dae_materials;

/* What one list of polygons is drawn with. */
typedef struct dae_binding {
    int material;
    int uv_set; /* the `set` of its TEXCOORD input, or -1 for the first */
    lmb_vec2 repeat, offset;
} dae_binding;

bool lmb_dae_read_materials(dae_document *dae, dae_materials *materials);

/* `instance` is the <instance_geometry> or <instance_controller> that shows `primitive`. */
bool lmb_dae_bind_material(dae_materials *materials, const dae_element *instance,
                           const dae_element *primitive, dae_binding *binding);

#endif
