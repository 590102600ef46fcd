#include "formats/collada/meshes.h"
#include "source/words.h"

#include <string.h>

enum {
    MOST_CONTROLLERS = 16, /* on one geometry */
    WORK_PER_MESH = 256
};

/* Rigid meshes that agree in this share their arrays. */
typedef struct rigid_key {
    size_t primitive;
    int material, uv_set;
} rigid_key;

typedef struct mesh_reader {
    dae_document *dae;
    dae_scene *scene;
    dae_morphs *morphs;
    dae_materials materials;
    lmb_table rigid_meshes;

    /* Blender writes a geometry's <morph> and then refers to the geometry, not to it. */
    lmb_table loose_morphs_by_geometry;
    const dae_element **loose_morphs;

    int line_lists, holed_lists, lost_count;
    const char *first_lost; /* the URL of a geometry that is not there, or is no <mesh> */
} mesh_reader;

/* What one <instance_geometry> or <instance_controller> shows. */
typedef struct instance {
    const dae_element *element, *geometry;
    int holder;
    const dae_element *skin_element, *morph_element; /* or NULL */
    dae_skin skin;
    dae_morph morph;
} instance;

/* ---- From an instance to its geometry ---- */

static bool note_reference(mesh_reader *reader, lmb_table *used, const dae_element *from,
                           const char *attribute) {
    const dae_element *controller = lmb_dae_follow(reader->dae, from, attribute, "controller");
    return lmb_dae_spend(reader->dae, from, 1) &&
           (!controller || lmb_table_add(used, DAE_KEY(controller), 0) >= 0);
}

static bool find_loose_morphs(mesh_reader *reader) {
    dae_document *dae = reader->dae;
    lmb_table used = {.arena = dae->scratch};
    for (const dae_element *at = dae->root; at; at = lmb_xml_following(at)) {
        if ((lmb_xml_is(at, "instance_controller") && !note_reference(reader, &used, at, "url")) ||
            (lmb_xml_is(at, "skin") && !note_reference(reader, &used, at, "source"))) {
            return false;
        }
    }
    int count = 0;
    DAE_FOR_EACH_DESCENDANT (morph, dae, dae->root, "morph") {
        const dae_element *geometry = lmb_dae_follow(dae, morph, "source", "geometry");
        if (!lmb_dae_spend(dae, morph, 1)) {
            return false;
        }
        if (!geometry || lmb_table_find(&used, DAE_KEY(morph->parent)) >= 0) {
            continue;
        }
        reader->loose_morphs = lmb_arena_grow(dae->scratch, (void *)reader->loose_morphs, count,
                                              sizeof(const dae_element *));
        if (!reader->loose_morphs ||
            lmb_table_add(&reader->loose_morphs_by_geometry, DAE_KEY(geometry), count) < 0) {
            return false;
        }
        reader->loose_morphs[count++] = morph;
    }
    return true;
}

/* Leaves `geometry` NULL if the references lead nowhere. */
static bool follow_controllers(mesh_reader *reader, instance *shown) {
    dae_document *dae = reader->dae;
    const dae_element *from = shown->element;
    const char *attribute = "url";
    bool has_warned = false;
    for (int depth = 0; from && !shown->geometry; depth++, attribute = "source") {
        if (depth > MOST_CONTROLLERS) {
            return lmb_dae_damaged(dae, from, "is in a cycle of controllers");
        }
        const dae_element *controller = lmb_dae_follow(dae, from, attribute, "controller");
        const bool wants_controller = lmb_xml_is(from, "instance_controller");
        shown->geometry = controller && wants_controller
                              ? NULL
                              : lmb_dae_follow(dae, from, attribute, "geometry");
        const dae_element *skin = lmb_dae_child(dae, controller, "skin");
        from = shown->geometry ? NULL : skin ? skin : lmb_dae_child(dae, controller, "morph");
        const dae_element **slot = skin ? &shown->skin_element : &shown->morph_element;
        if (from && *slot && !has_warned) {
            has_warned = true;
            lmb_source_warn(dae->source, "feature-not-read",
                            "\"%s\" has one %s on another, and only the outer is read",
                            lmb_dae_attribute(shown->element, "url"), from->name);
        }
        *slot = *slot ? *slot : from;
    }
    if (shown->geometry && !shown->morph_element) {
        const int loose =
            lmb_table_find(&reader->loose_morphs_by_geometry, DAE_KEY(shown->geometry));
        shown->morph_element = loose >= 0 ? reader->loose_morphs[loose] : NULL;
    }
    return true;
}

/* ---- Meshes ---- */

static bool build_mesh(mesh_reader *reader, const instance *shown, const dae_element *primitive,
                       const dae_binding *binding, dae_surface surface, lmb_arena *arena) {
    dae_document *dae = reader->dae;
    dae_corners corners;
    surface.corners = &corners;
    const bool is_deformed = shown->skin_element || shown->morph_element;
    reader->holed_lists += lmb_dae_descendant(dae, primitive, "h") != NULL;
    if (!lmb_dae_read_corners(dae, primitive, binding->uv_set, arena, &corners)) {
        return false;
    }
    if (corners.loses_sets) {
        lmb_warn_of_lost_sets(dae->source, surface.mesh->name,
                              corners.input_count - DAE_SEMANTIC_COUNT);
    }
    return corners.count == 0 ||
           (lmb_dae_build_surface(dae, &corners, binding, is_deformed, arena, surface.mesh,
                                  &surface.vertex_corners) &&
            (!shown->skin_element || lmb_dae_apply_skin(dae, &shown->skin, &surface, arena)) &&
            (!shown->morph_element || lmb_dae_apply_morph(dae, &shown->morph, &surface)));
}

/* Gives the earlier mesh that is the same as the one about to be added, or else that one's own
 * index; -1 if memory ran out. */
static int find_twin(mesh_reader *reader, const instance *shown, const dae_element *primitive,
                     const dae_binding *binding) {
    const int own = reader->dae->source->mesh_count;
    if (shown->skin_element || shown->morph_element) {
        return own;
    }
    const rigid_key key = {primitive->start, binding->material, binding->uv_set};
    const void *kept = lmb_arena_copy(reader->dae->scratch, &key, 1, sizeof key);
    return kept ? lmb_table_add(&reader->rigid_meshes, kept, sizeof key, own) : -1;
}

/* A mesh with no triangles is left with no vertices, and repairing the source drops it. */
static bool add_mesh(mesh_reader *reader, const instance *shown, const dae_element *primitive,
                     int ordinal) {
    dae_document *dae = reader->dae;
    lmb_source *source = dae->source;
    const char *id = lmb_dae_attribute(shown->geometry, "id");
    dae_binding binding;
    if (!lmb_dae_spend(dae, primitive, WORK_PER_MESH + (int64_t)strlen(id)) ||
        !lmb_dae_bind_material(&reader->materials, shown->element, primitive, &binding)) {
        return false;
    }
    const int twin = find_twin(reader, shown, primitive, &binding);
    lmb_source_mesh *mesh =
        twin >= 0 ? lmb_source_add_mesh(source, lmb_arena_string(&source->arena, id, strlen(id)))
                  : NULL;
    if (!mesh) {
        return false;
    }
    bool is_built = true;
    if (mesh == &source->meshes[twin]) {
        lmb_arena arena = lmb_arena_like(dae->scratch);
        const dae_surface surface = {.mesh = mesh, .ordinal = ordinal};
        is_built = build_mesh(reader, shown, primitive, &binding, surface, &arena);
        lmb_arena_release(&arena);
    } else {
        *mesh = source->meshes[twin];
    }
    if (mesh->index_count == 0) {
        *mesh = (lmb_source_mesh){.name = mesh->name};
    }
    mesh->joint = shown->holder;
    return is_built;
}

static bool add_instance(mesh_reader *reader, instance *shown, lmb_arena *arena) {
    dae_document *dae = reader->dae;
    if (!follow_controllers(reader, shown)) {
        return false;
    }
    const dae_element *mesh = lmb_dae_child(dae, shown->geometry, "mesh");
    if (!mesh) {
        if (reader->lost_count++ == 0) {
            reader->first_lost = lmb_dae_attribute(shown->element, "url");
        }
        return true;
    }
    reader->line_lists += lmb_xml_count(mesh, "lines") + lmb_xml_count(mesh, "linestrips");
    if ((shown->skin_element &&
         !lmb_dae_read_skin(reader->scene, shown->skin_element, shown->element, shown->holder,
                            arena, &shown->skin)) ||
        (shown->morph_element &&
         !lmb_dae_read_morph(dae, reader->morphs, shown->morph_element, &shown->morph))) {
        return false;
    }
    int ordinal = 0;
    for (const dae_element *primitive = lmb_dae_next_primitive(dae, mesh->first_child); primitive;
         primitive = lmb_dae_next_primitive(dae, primitive->next)) {
        if (!add_mesh(reader, shown, primitive, ordinal++)) {
            return false;
        }
    }
    return true;
}

static bool add_instances(mesh_reader *reader, int holder) {
    const dae_element *node = reader->scene->nodes[holder].element;
    for (const dae_element *child = node->first_child; child; child = child->next) {
        if (lmb_xml_is(child, "instance_geometry") || lmb_xml_is(child, "instance_controller")) {
            instance shown = {.element = child, .holder = holder};
            lmb_arena arena = lmb_arena_like(reader->dae->scratch);
            const bool is_added = add_instance(reader, &shown, &arena) &&
                                  lmb_dae_spend(reader->dae, child, WORK_PER_MESH);
            lmb_arena_release(&arena);
            if (!is_added) {
                return false;
            }
        }
    }
    return true;
}

static void warn_of_losses(const mesh_reader *reader) {
    const lmb_source *source = reader->dae->source;
    if (reader->line_lists > 0) {
        lmb_source_warn(source, "geometry-dropped", "%d %s left out", reader->line_lists,
                        lmb_plural(reader->line_lists, "list of lines is", "lists of lines are"));
    }
    if (reader->holed_lists > 0) {
        lmb_source_warn(source, "geometry-dropped",
                        "the holes in polygons are filled; to keep them, export triangles");
    }
    if (reader->lost_count > 0) {
        lmb_source_warn(source, "geometry-dropped", "%d %s left out, such as \"%s\"",
                        reader->lost_count,
                        lmb_plural(reader->lost_count, "geometry that is no mesh of this file is",
                                   "geometries that are not meshes of this file are"),
                        reader->first_lost);
    }
}

/* Meshes come level by level of the hierarchy, which programs that count them rely on. */
static const int *order_by_depth(const dae_scene *scene) {
    const int count = scene->dae->source->joint_count;
    int *queue = LMB_NEW(scene->dae->scratch, int, count);
    for (int i = 0, queued = 1; queue && i < queued; i++) {
        const int end = scene->nodes[queue[i]].subtree_end;
        for (int child = queue[i] + 1; child < end; child = scene->nodes[child].subtree_end) {
            queue[queued++] = child;
        }
    }
    return queue;
}

bool lmb_dae_read_meshes(dae_scene *scene, dae_morphs *morphs) {
    dae_document *dae = scene->dae;
    mesh_reader reader = {.dae = dae,
                          .scene = scene,
                          .morphs = morphs,
                          .rigid_meshes = {.arena = dae->scratch},
                          .loose_morphs_by_geometry = {.arena = dae->scratch}};
    const int *order = order_by_depth(scene);
    bool is_read =
        order && lmb_dae_read_materials(dae, &reader.materials) && find_loose_morphs(&reader);
    for (int i = 0; is_read && i < dae->source->joint_count; i++) {
        is_read = add_instances(&reader, order[i]);
    }
    if (is_read) {
        warn_of_losses(&reader);
    }
    return is_read;
}
