#include "made_scene.h"

#include "formats/shortage.h"
#include "source/repair.h"

#include <string.h>

made_scene the;
reading file;

void start_scene(void) {
    memset(&the, 0, sizeof the);
    the.scene = (struct aiScene){.mRootNode = &the.root,
                                 .mNumMeshes = 1,
                                 .mMeshes = the.meshes,
                                 .mNumMaterials = 1,
                                 .mMaterials = the.materials};
    the.root = (struct aiNode){.mName = NAME("root"),
                               .mTransformation = SHIFT(0, 0, 0),
                               .mNumChildren = 1,
                               .mChildren = the.children,
                               .mNumMeshes = 1,
                               .mMeshes = the.mesh_indices};
    the.hand = (struct aiNode){
        .mName = NAME("hand"), .mTransformation = SHIFT(0, 1, 0), .mMeshes = the.mesh_indices};
    the.mesh = (struct aiMesh){
        .mNumVertices = 3, .mVertices = the.corners, .mNumFaces = 1, .mFaces = &the.face};
    the.corners[1].x = the.corners[2].y = 1;
    the.indices[1] = 1;
    the.indices[2] = 2;
    the.face = (struct aiFace){3, the.indices};
    the.material.mProperties = the.property_list;
    the.children[0] = &the.hand;
    the.meshes[0] = &the.mesh;
    the.materials[0] = &the.material;
}

static bool only_convert(lmb_source *source, const lmb_import_desc *desc, const void *scene) {
    lmb_references references = lmb_references_make(desc, &source->arena);
    lmb_reader reader = {
        .source = source, .scratch = &source->arena, .desc = desc, .references = &references};
    return lmb_assimp_convert(&reader, scene);
}

static bool convert(lmb_source *source, const lmb_import_desc *desc, const void *scene) {
    return only_convert(source, desc, scene) && lmb_source_repair(source);
}

const lmb_source *read_unrepaired(const char *name) {
    start_reading(&file, scratch_path(name));
    assert_true(only_convert(&file.source, &file.desc, &the.scene));
    return &file.source;
}

bool try_scene(const char *name) {
    start_reading(&file, scratch_path(name));
    return convert(&file.source, &file.desc, &the.scene);
}

const lmb_source *read_scene(const char *name) {
    if (!try_scene(name)) {
        fail_msg("%s", file.error.message);
    }
    assert_job_can_run_out(convert, &the.scene, file.source.path, NULL);
    return &file.source;
}

int release_scene(void **state) {
    (void)state;
    finish(&file);
    return 0;
}
