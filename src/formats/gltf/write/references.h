/* Where glTF and its published extensions keep indices into the top-level lists. */
#ifndef LMB_FORMATS_GLTF_WRITE_REFERENCES_H
#define LMB_FORMATS_GLTF_WRITE_REFERENCES_H

#include "formats/gltf/write/output.h"

/* Returns false to remove the item that the path's last `*` led to. */
typedef bool glb_visit_fn(void *context, lmb_dom *value);

/* Visits each value at a path such as "meshes/ * /name", without the spaces, where `*` is every
 * item or member. An array or object that this leaves empty is removed, but in VRM 0. */
void lmb_glb_visit(lmb_dom *from, const char *path, glb_visit_fn *visit, void *context);

/* The indices by which an item of a list is used. */
void lmb_glb_visit_uses(const glb_output *output, glb_list list, glb_visit_fn *visit,
                        void *context);

/* The indices that only say something about an item, and go when it does. */
void lmb_glb_visit_mentions(const glb_output *output, glb_list list, glb_visit_fn *visit,
                            void *context);

/* For each item of a list, whether anything uses it, or NULL. */
bool *lmb_glb_find_used(const glb_output *output, glb_list list);

/* The index in a member of a material or its extensions that names a texture, or NULL. */
lmb_dom *lmb_glb_texture_index(const lmb_dom *member);

#endif
