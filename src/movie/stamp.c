#include "movie/stamp.h"

#include "movie/overlay.h"

#include <string.h>

/* Only for what has no padding and no pointers. */
#define ADD(hash, value) (*(hash) = lmb_hash(&(value), sizeof(value), *(hash)))

static void add_text(uint64_t *hash, const char *text) {
    *hash = lmb_hash(text, strlen(text) + 1, *hash);
}

static void add_attributes(uint64_t *hash, const lmb_xml_element *element) {
    add_text(hash, element->name);
    for (int i = 0; i < element->attribute_count; i++) {
        add_text(hash, element->attributes[i].name);
        add_text(hash, element->attributes[i].value);
    }
}

static void add_model(uint64_t *hash, lmb_asset *asset) {
    if (asset->hash == 0) {
        size_t size = 0;
        const void *bytes = lmb_model_bytes(asset->model, &size);
        asset->hash = lmb_hash(bytes, size, 0);
    }
    ADD(hash, asset->hash);
}

static void add_figure(uint64_t *hash, const lmb_figure *figure, lmb_asset *asset) {
    const lmb_model_info info = lmb_model_describe(figure->model);
    if (figure->show == 0) {
        return;
    }
    add_model(hash, asset);
    ADD(hash, figure->world_from_model);
    ADD(hash, figure->tint);
    *hash =
        lmb_hash(figure->model_from_joint, (size_t)info.joint_count * sizeof(lmb_matrix), *hash);
    for (int i = 0; figure->morph_weights && i < info.morph_count; i++) {
        ADD(hash, figure->morph_weights[i]);
    }
    for (int i = 0; figure->hidden_meshes && i < info.mesh_count; i++) {
        if (figure->hidden_meshes[i]) {
            ADD(hash, i);
        }
    }
}

/* A member names its clips by their rows in the bake, so that is hashed by the clips that it has.
 */
static void add_crowd(uint64_t *hash, const lmb_crowd *crowd, lmb_asset *asset) {
    add_model(hash, asset);
    for (int i = 0; i < lmb_model_describe(crowd->model).clip_count; i++) {
        ADD(hash, crowd->bake->clips[i].frame_count);
    }
    *hash = lmb_hash(crowd->members, (size_t)crowd->member_count * sizeof *crowd->members, *hash);
}

static void add_cast(uint64_t *hash, const lmb_movie *movie, const lmb_scene *scene) {
    const lmb_figure *figure = scene->figures;
    const lmb_crowd *crowd = scene->crowds;
    for (int i = 0; i < movie->info.role_count; i++) {
        if (movie->roles[i].info.member_count > 0) {
            add_crowd(hash, crowd++, movie->roles[i].asset);
        } else {
            add_figure(hash, figure++, movie->roles[i].asset);
        }
    }
    for (int i = 0; i < movie->info.prop_count; i++) {
        add_figure(hash, figure++, movie->props[i].asset);
    }
}

/* The stage follows from its elements, its images, and where the cast goes. */
void lmb_stamp_stage(lmb_movie *movie) {
    static const char *const names[] = {"sun",   "sky",  "fog",   "terrain", "trees",  "mirror",
                                        "light", "fire", "smoke", "rain",    "finish", NULL};
    uint64_t *hash = &movie->stage_hash;
    for (const lmb_xml_element *at = movie->info.root; at; at = lmb_xml_following(at)) {
        if (lmb_find_word(names, at->name) >= 0) {
            add_attributes(hash, at);
        }
    }
    ADD(hash, movie->info.bounds);
    ADD(hash, movie->info.figure_size);
    ADD(hash, movie->stage.lighting.to_sun);
    ADD(hash, movie->stage.backdrop.pool);
}

static void add_moving_scenery(uint64_t *hash, const lmb_scene *scene) {
    for (int i = 0; i < scene->light_count; i++) {
        ADD(hash, scene->lights[i].position);
    }
    for (int i = 0; i < scene->emitter_count; i++) {
        ADD(hash, scene->emitters[i].seconds);
        ADD(hash, scene->emitters[i].position);
        ADD(hash, scene->emitters[i].trail);
    }
}

/* A title that does not show may still push down one that starts with it. */
static void add_overlays(uint64_t *hash, const lmb_movie *movie, double seconds) {
    for (int i = 0; i < movie->overlay_count; i++) {
        const float opacity = lmb_overlay_opacity(movie, i, seconds);
        for (int k = 0; opacity > 0 && k < movie->overlay_count; k++) {
            if (movie->overlays[k].mark->start_seconds == movie->overlays[i].mark->start_seconds) {
                add_attributes(hash, movie->overlays[k].mark->element);
                ADD(hash, opacity);
            }
        }
    }
}

uint64_t lmb_stamp(const lmb_movie *movie, const lmb_scene *scene, double seconds) {
    uint64_t hash = movie->stage_hash;
    ADD(&hash, scene->camera);
    ADD(&hash, scene->look);
    add_cast(&hash, movie, scene);
    add_moving_scenery(&hash, scene);
    add_overlays(&hash, movie, seconds);
    return hash;
}
