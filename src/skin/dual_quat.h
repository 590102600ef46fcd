#ifndef LMB_SKIN_DUAL_QUAT_H
#define LMB_SKIN_DUAL_QUAT_H

#include "limber/skin.h"

typedef struct lmb_cached_bind {
    lmb_dual_quat parts;
    float even_scale; /* the stretch, if it is the same every way, or else 0 */
} lmb_cached_bind;

void lmb_cache_bind(const lmb_matrix *model_from_mesh, lmb_cached_bind *bind);

#endif
