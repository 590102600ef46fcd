#include "formats/collada/read.h"

#include "formats/bones.h"
#include "formats/collada/clips.h"
#include "formats/collada/fixtures.h"
#include "formats/collada/meshes.h"

static void warn_of_shear(const dae_scene *scene) {
    const lmb_source *source = scene->dae->source;
    for (int i = 0; i < source->joint_count; i++) {
        if (scene->nodes[i].is_sheared && !source->joints[i].is_scenery) {
            lmb_source_warn(source, "feature-not-read",
                            "the shear of nodes such as \"%s\" is left out; apply their scale "
                            "before exporting",
                            source->joints[i].name);
            return;
        }
    }
}

bool lmb_read_collada(lmb_reader *reader) {
    dae_document dae;
    dae_scene scene;
    dae_morphs morphs = {0};
    if (!lmb_dae_open(&dae, reader) || !lmb_dae_read_nodes(&dae, &scene) ||
        !lmb_dae_read_meshes(&scene, &morphs) || !lmb_dae_read_clips(&scene, &morphs) ||
        !lmb_dae_read_fixtures(&scene)) {
        return false;
    }
    lmb_dae_classify_nodes(&scene);
    warn_of_shear(&scene);
    return lmb_require_faces_or_skeleton(reader->source);
}
