/* A scene made in memory as Assimp's headers describe it, for a test to change and then convert. */
#ifndef LMB_TESTS_FORMATS_CLASSIC_MADE_SCENE_H
#define LMB_TESTS_FORMATS_CLASSIC_MADE_SCENE_H

#include "formats/assimp/parts.h"
#include "samples.h"

#define NAME(text) ((struct aiString){sizeof(text) - 1, text})
#define SHIFT(x, y, z) ((struct aiMatrix4x4){1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z, 0, 0, 0, 1})

enum {
    MOST_PROPERTIES = 12
};

/* A root that holds a triangle, and its child "hand", which is 1 up. */
typedef struct made_scene {
    struct aiScene scene;
    struct aiNode root, hand, *children[2];
    struct aiMesh mesh, *meshes[1];
    struct aiVector3D corners[5];
    struct aiFace face;
    unsigned indices[3], mesh_indices[2];
    struct aiMaterial material, *materials[1];
    struct aiMaterialProperty properties[MOST_PROPERTIES], *property_list[MOST_PROPERTIES];
    struct aiString values[MOST_PROPERTIES];
    struct aiAnimation animation, *animations[1];
    struct aiNodeAnim keys, *channels[1];
} made_scene;

extern made_scene the;
extern reading file;

void start_scene(void);

/* Each converts it into `file`, as if it came from a file of that name. The last also does so with
 * each of its allocations failing. */
const lmb_source *read_unrepaired(const char *name);
bool try_scene(const char *name);
const lmb_source *read_scene(const char *name);

/* The tear-down of a group of tests. */
int release_scene(void **state);

#endif
