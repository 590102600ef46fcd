/* The textures that scenery wears when it is given none, each painted when first needed. */
#ifndef LMB_RENDER_PAINT_H
#define LMB_RENDER_PAINT_H

#include "base/arena.h"
#include "render/objects.h"

typedef enum lmb_painting {
    LMB_PAINTING_NOISE, /* repeats: fine grain, its slopes along u and v, and broad billows */
    LMB_PAINTING_BROADLEAF,
    LMB_PAINTING_CONIFER,
    LMB_PAINTING_COUNT
} lmb_painting;

/* Make one as zeros, and release its objects. */
typedef struct lmb_paintings {
    lmb_objects objects;
    GLuint textures[LMB_PAINTING_COUNT];
} lmb_paintings;

/* Returns 0, with the error in `scratch`, if there is no memory. */
GLuint lmb_paintings_get(lmb_paintings *paintings, lmb_painting which, lmb_arena *scratch);

#endif
