#include "movie/acting.h"

#include "anim/springs.h"
#include "limber/mesh.h"
#include "model/springs.h"
#include "movie/names.h"
#include "movie/role_clips.h"

#include <string.h>

static bool read_look(const lmb_movie *movie, const lmb_reading *reading,
                      const lmb_mark_info *mark) {
    lmb_role *role = &movie->roles[mark->role];
    const int joint = lmb_read_joint_attribute(reading, mark->element, role, "head");
    if (joint < 0) {
        return false;
    }
    lmb_matrix joint_from_model;
    lmb_matrix_invert(&role->asset->rest_joints[joint], &joint_from_model);
    const lmb_vec3 front = lmb_direction_from_angles(role->facing_radians, 0);
    const lmb_look look = {
        .start_seconds = mark->start_seconds,
        .is_ahead = !lmb_xml_find(mark->element, "at"),
        .target = lmb_read_target(movie, reading, mark->element, "at", lmb_point_target(front)),
        .joint = joint,
        .axis = lmb_vec3_normalize(lmb_matrix_direction(&joint_from_model, front), front)};
    return LMB_APPEND(reading->arena, role->looks, role->look_count, look);
}

static const lmb_mask *mask_from(const lmb_reading *reading, lmb_role *role, int joint) {
    const lmb_model *model = role->info.model;
    if (!role->masks) {
        role->masks = LMB_NEW(reading->arena, lmb_mask *, lmb_model_describe(model).joint_count);
    }
    if (role->masks && !role->masks[joint]) {
        const lmb_mask_entry entry = {.joint_name = lmb_model_joint(model, joint).name,
                                      .weight = 1};
        role->masks[joint] = lmb_mask_create(model, &entry, 1, NULL, &reading->error->error);
    }
    return role->masks ? role->masks[joint] : NULL;
}

static bool read_gesture(lmb_movie *movie, const lmb_reading *reading, lmb_mark_info *mark) {
    const lmb_xml_element *element = mark->element;
    lmb_role *role = &movie->roles[mark->role];
    const lmb_excerpt excerpt = lmb_read_excerpt(reading, element, role);
    const int joint = lmb_read_joint_attribute(reading, element, role, "spine");
    if (!lmb_reading_ok(reading)) {
        return false;
    }
    const lmb_gesture gesture = {.start_seconds = mark->start_seconds,
                                 .seconds = excerpt.seconds,
                                 .gait = excerpt.gait,
                                 .clip_from = excerpt.from,
                                 .clip_to = excerpt.to,
                                 .clip_rate = excerpt.rate,
                                 .mask = mask_from(reading, role, joint),
                                 .weight = lmb_read_float(reading, element, "weight", 0, 1, 1),
                                 .fade_seconds =
                                     lmb_read_float(reading, element, "fade", 0, 60,
                                                    (float)lmb_usual_number(element, "fade"))};
    mark->seconds = excerpt.seconds;
    return LMB_APPEND(reading->arena, role->gestures, role->gesture_count, gesture);
}

/* A face's meshes often each have a morph of the same name, and all of those are meant. */
static bool read_morph(const lmb_movie *movie, const lmb_reading *reading, lmb_mark_info *mark) {
    const lmb_xml_element *element = mark->element;
    lmb_role *role = &movie->roles[mark->role];
    lmb_morph_key key = {.start_seconds = mark->start_seconds,
                         .morph = -1,
                         .weight = lmb_read_float(reading, element, "weight", -10, 10, 1),
                         .seconds = lmb_read_float(reading, element, "seconds", 0, LMB_LONG,
                                                   (float)lmb_usual_number(element, "seconds"))};
    mark->seconds = (double)key.seconds;
    lmb_suggestion suggestion = {.typed = mark->label};
    for (int i = 0; i < lmb_model_describe(role->info.model).morph_count; i++) {
        const char *name = lmb_model_morph(role->info.model, i).name;
        if (strcmp(name, mark->label) != 0) {
            lmb_suggest(&suggestion, name);
            continue;
        }
        key.morph = i;
        if (!LMB_APPEND(reading->arena, role->morph_keys, role->morph_key_count, key)) {
            return false;
        }
    }
    if (key.morph < 0) {
        lmb_refuse_name(reading, lmb_offset_of(element, "name"), "morph", &suggestion);
    }
    return key.morph >= 0;
}

static bool read_showing(const lmb_movie *movie, const lmb_reading *reading,
                         const lmb_mark_info *mark) {
    lmb_role *role = mark->role >= 0 ? &movie->roles[mark->role] : NULL;
    lmb_visibility *visibility = role ? &role->visibility : &movie->props[mark->prop].visibility;
    const lmb_model *model = role ? role->info.model : movie->props[mark->prop].info.model;
    lmb_showing showing = {mark->start_seconds, -1, mark->kind == LMB_MARK_HIDE};
    if (!lmb_xml_find(mark->element, "mesh")) {
        return LMB_APPEND(reading->arena, visibility->showings, visibility->count, showing);
    }
    if (role && role->info.member_count > 0) {
        return lmb_refuse(reading, mark->element, "mesh", "a crowd is shown or hidden as a whole");
    }
    const int count = lmb_model_describe(model).mesh_count;
    if (!visibility->hidden_meshes) {
        visibility->hidden_meshes = LMB_NEW(reading->arena, bool, count);
    }
    lmb_suggestion suggestion = {.typed = mark->label};
    for (int i = 0; i < count; i++) {
        const char *name = lmb_model_mesh(model, i).name;
        if (strcmp(name, mark->label) != 0) {
            lmb_suggest(&suggestion, name);
            continue;
        }
        showing.mesh = i;
        if (!LMB_APPEND(reading->arena, visibility->showings, visibility->count, showing)) {
            return false;
        }
    }
    if (showing.mesh < 0) {
        lmb_refuse_name(reading, lmb_offset_of(mark->element, "mesh"), "mesh", &suggestion);
    }
    return showing.mesh >= 0;
}

/* Springs are run in the model's own units. */
static lmb_spring_chain read_chain(const lmb_reading *reading, const lmb_xml_element *element,
                                   const lmb_role *role) {
    const int joint = lmb_read_joint_attribute(reading, element, role, NULL);
    const lmb_vec3 gravity = lmb_read_point(reading, element, "gravity", (lmb_vec3){0, 0, 0});
    return (lmb_spring_chain){.joint_name = lmb_model_joint(role->info.model, joint).name,
                              .frequency =
                                  lmb_read_float(reading, element, "frequency", 0.01, 20, 0),
                              .damping = lmb_read_float(reading, element, "damping", 0.01, 10, 0),
                              .drag = lmb_read_float(reading, element, "drag", 0, 100, 0),
                              .gravity = lmb_vec3_scale(gravity, 1 / role->scale)};
}

static bool asks_for_own_springs(const lmb_reading *reading, const lmb_xml_element *element,
                                 const lmb_role *role) {
    if (element->attribute_count > 0) {
        return false;
    }
    if (!lmb_model_describe(role->info.model).has_springs) {
        lmb_set_fault(reading, element->start,
                      "its model has no springs of its own, so <spring> needs joint=\"...\"");
    } else if (lmb_xml_count(element->parent, "spring") > 1) {
        lmb_set_fault(reading, element->start,
                      "a role has its model's springs or the script's, but not both");
    }
    return true;
}

/* With no chains, they are the model's own. `elements` has each chain's <spring>. */
static void make_springs(const lmb_reading *reading, lmb_role *role, const lmb_springs_desc *desc,
                         const lmb_xml_element *const *elements) {
    const lmb_model *model = role->info.model;
    lmb_arena scratch = lmb_arena_like(reading->arena);
    lmb_spring_records records = lmb_stored_springs(&model->sections);
    lmb_spring_fault fault = {0};
    if (desc->chain_count == 0 || lmb_record_springs(model, desc, &scratch, &records, &fault)) {
        role->springs =
            lmb_springs_from_records(&model->skeleton, &records, scratch.allocator, scratch.error);
    } else if (fault.cause) {
        lmb_set_fault(reading, elements[fault.index]->start, "this spring's chain %s", fault.cause);
    }
    lmb_arena_release(&scratch);
}

static void read_springs(const lmb_reading *reading, lmb_role *role) {
    const lmb_xml_element *element = role->info.element;
    const int count = lmb_xml_count(element, "spring");
    lmb_spring_chain *chains = LMB_NEW(reading->arena, lmb_spring_chain, count);
    const lmb_xml_element **elements = LMB_NEW(reading->arena, const lmb_xml_element *, count);
    if (count == 0 || !chains || !elements) {
        return;
    }
    lmb_springs_desc desc = {.chains = chains};
    for (const lmb_xml_element *at = element->first_child; at; at = at->next) {
        if (lmb_xml_is(at, "spring") && !asks_for_own_springs(reading, at, role)) {
            elements[desc.chain_count] = at;
            chains[desc.chain_count++] = read_chain(reading, at, role);
        }
    }
    if (lmb_reading_ok(reading)) {
        make_springs(reading, role, &desc, elements);
    }
}

bool lmb_read_acting(lmb_movie *movie, const lmb_reading *reading) {
    for (int i = 0; i < movie->info.mark_count && lmb_reading_ok(reading); i++) {
        lmb_mark_info *mark = &movie->marks[i];
        if (mark->kind == LMB_MARK_LOOK) {
            read_look(movie, reading, mark);
        } else if (mark->kind == LMB_MARK_GESTURE) {
            read_gesture(movie, reading, mark);
        } else if (mark->kind == LMB_MARK_MORPH) {
            read_morph(movie, reading, mark);
        } else if (mark->kind == LMB_MARK_SHOW || mark->kind == LMB_MARK_HIDE) {
            read_showing(movie, reading, mark);
        }
        if (mark->seconds > 0) {
            movie->last_seconds = fmax(movie->last_seconds, mark->start_seconds + mark->seconds);
        }
    }
    for (int i = 0; i < movie->info.role_count && lmb_reading_ok(reading); i++) {
        read_springs(reading, &movie->roles[i]);
    }
    return lmb_reading_ok(reading);
}
