/* A scene that outlives what it was made from, so that another thread can draw it. */
#ifndef LMB_SCENE_DETACH_H
#define LMB_SCENE_DETACH_H

#include "base/arena.h"
#include "scene/scene.h"

/* Copies all that the scene points to into the arena, except for its models and their bakes. After
 * a failure, which is for want of memory, the scene cannot be drawn. */
bool lmb_scene_detach(lmb_scene *scene, lmb_arena *arena);

#endif
