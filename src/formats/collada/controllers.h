/* Skins and morphs, which deform the points of a geometry. */
#ifndef LMB_FORMATS_COLLADA_CONTROLLERS_H
#define LMB_FORMATS_COLLADA_CONTROLLERS_H

#include "formats/collada/nodes.h"
#include "formats/collada/primitive.h"

/* One instance of a <skin>, with its joints found. */
typedef struct dae_skin {
    int bind_count;
    lmb_bind *binds; /* those of its list of joints, and then the bind shape itself */
    int point_count;
    uint32_t *starts; /* of each point's influences */
    lmb_influence *influences;
} dae_skin;

/* A <morph>. All its instances share its weights. */
typedef struct dae_morph {
    const dae_element *element;
    const dae_element *weights; /* the <source> that channels aim at */
    int first_morph, target_count;
    const dae_element **targets; /* each one's <mesh>, or NULL */
} dae_morph;

typedef struct dae_morphs {
    lmb_table by_element;
    dae_morph *items;
} dae_morphs;

/* A mesh, and the corners that its vertices came from. */
typedef struct dae_surface {
    lmb_source_mesh *mesh;
    const dae_corners *corners;
    const int *vertex_corners;
    int ordinal; /* of its primitive in the geometry */
} dae_surface;

bool lmb_dae_read_skin(dae_scene *scene, const dae_element *element, const dae_element *instance,
                       int holder, lmb_arena *arena, dae_skin *skin);
bool lmb_dae_apply_skin(dae_document *dae, const dae_skin *skin, const dae_surface *surface,
                        lmb_arena *arena);

/* Adds its targets to the source's morphs the first time. */
bool lmb_dae_read_morph(dae_document *dae, dae_morphs *morphs, const dae_element *element,
                        dae_morph *morph);
bool lmb_dae_apply_morph(dae_document *dae, const dae_morph *morph, const dae_surface *surface);

#endif
