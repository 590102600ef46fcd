#include "source/mannequin/mannequin.h"

#include "source/mannequin/body.h"
#include "source/mannequin/clips.h"

static bool add_materials(lmb_source *source) {
    static const struct {
        const char *name;
        lmb_vec4 color;
        float roughness;
    } looks[MATERIAL_COUNT] = {
        [SHELL] = {"shell", {0.68F, 0.66F, 0.61F, 1}, 0.45F},
        [TRIM] = {"trim", {0.006F, 0.125F, 0.22F, 1}, 0.4F},
        [ACCENT] = {"accent", {0.9F, 0.22F, 0.035F, 1}, 0.35F},
    };
    for (int i = 0; i < MATERIAL_COUNT; i++) {
        lmb_source_material *material = lmb_source_add_material(source, looks[i].name);
        if (!material) {
            return false;
        }
        material->color = looks[i].color;
        material->roughness = looks[i].roughness;
    }
    return true;
}

static bool add_body(lmb_source *source) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    lmb_cage cage;
    lmb_cage smooth;
    const bool added = lmb_mannequin_model_body(&scratch, &cage) &&
                       lmb_cage_subdivide(&scratch, &cage, &smooth) &&
                       lmb_cage_add_mesh(&scratch, &smooth, source);
    lmb_arena_release(&scratch);
    return added;
}

bool lmb_make_mannequin(lmb_source *source) {
    return lmb_mannequin_add_joints(source) && add_materials(source) && add_body(source) &&
           lmb_mannequin_add_clips(source);
}
