#include "formats/graph/springs.h"

#include "anim/springs.h"
#include "limber/model.h"
#include "model/springs.h"

/* NULL if there is no such joint. */
static const char *read_joint_name(lmb_graph_reading *reading, lmb_json object) {
    const int joint = lmb_graph_joint(reading, lmb_graph_required(reading, object, "joint"));
    return joint >= 0 ? lmb_model_joint(reading->model, joint).name : NULL;
}

static float read_amount(lmb_graph_reading *reading, lmb_json object, const char *key, float most) {
    return lmb_graph_number(reading, lmb_json_member(object, key), 0, most, 0);
}

static lmb_spring_chain read_chain(lmb_graph_reading *reading, lmb_json value) {
    lmb_spring_chain chain = {0};
    if (lmb_graph_object(reading, value, "joint frequency damping drag radius gravity")) {
        chain.joint_name = read_joint_name(reading, value);
        chain.frequency = read_amount(reading, value, "frequency", LMB_HIGHEST_SPRING_FREQUENCY);
        chain.damping = read_amount(reading, value, "damping", LMB_MAX_SPRING_NUMBER);
        chain.drag = read_amount(reading, value, "drag", LMB_MAX_SPRING_NUMBER);
        chain.radius = read_amount(reading, value, "radius", LMB_MAX_SPRING_NUMBER);
        chain.gravity = lmb_graph_vector(reading, lmb_json_member(value, "gravity"));
    }
    return chain;
}

static lmb_collider read_collider(lmb_graph_reading *reading, lmb_json value) {
    lmb_collider collider = {0};
    if (lmb_graph_object(reading, value, "joint from to radius")) {
        const lmb_json to = lmb_json_member(value, "to");
        collider.joint_name = read_joint_name(reading, value);
        collider.from = lmb_graph_vector(reading, lmb_graph_required(reading, value, "from"));
        collider.to = lmb_json_exists(to) ? lmb_graph_vector(reading, to) : collider.from;
        collider.radius = read_amount(reading, value, "radius", LMB_MAX_SPRING_NUMBER);
    }
    return collider;
}

static void describe(lmb_graph_reading *reading, lmb_json modifier, lmb_springs_desc *desc) {
    const lmb_json chain_list = lmb_json_member(modifier, "springs");
    const lmb_json collider_list = lmb_json_member(modifier, "colliders");
    desc->chain_count = lmb_graph_list_count(chain_list);
    desc->collider_count = lmb_graph_list_count(collider_list);
    if (desc->chain_count == 0) {
        lmb_graph_mistake(reading, chain_list, "springs need at least one chain");
    }
    if (desc->collider_count > LMB_MAX_COLLIDERS) {
        lmb_graph_past_limit(reading, collider_list, "this is past the limit of %d colliders",
                             LMB_MAX_COLLIDERS);
    }
    lmb_spring_chain *chains = LMB_NEW(reading->arena, lmb_spring_chain, desc->chain_count);
    lmb_collider *colliders = LMB_NEW(reading->arena, lmb_collider, desc->collider_count);
    reading->lacks_memory |= !chains || !colliders;
    for (int i = 0; chains && i < desc->chain_count && !lmb_graph_is_hopeless(reading); i++) {
        chains[i] = read_chain(reading, lmb_graph_list_item(reading, chain_list, i));
    }
    for (int i = 0; colliders && i < desc->collider_count && !lmb_graph_is_hopeless(reading); i++) {
        colliders[i] = read_collider(reading, lmb_graph_list_item(reading, collider_list, i));
    }
    desc->chains = chains;
    desc->colliders = colliders;
}

/* There are none after a mistake. */
static lmb_spring_records read_listed(lmb_graph_reading *reading, lmb_json modifier) {
    const int mistake_count = reading->mistake_count;
    lmb_springs_desc desc = {0};
    lmb_graph_object(reading, modifier, "springs colliders");
    describe(reading, modifier, &desc);
    if (reading->mistake_count > mistake_count || lmb_graph_is_hopeless(reading)) {
        return (lmb_spring_records){0};
    }
    lmb_spring_records records;
    lmb_spring_fault fault;
    if (lmb_record_springs(reading->model, &desc, reading->arena, &records, &fault)) {
        return records;
    }
    reading->lacks_memory |= !fault.cause;
    if (fault.cause) {
        const lmb_json list =
            lmb_json_member(modifier, fault.is_collider ? "colliders" : "springs");
        lmb_graph_mistake(reading, lmb_graph_list_item(reading, list, fault.index), "this %s %s",
                          fault.is_collider ? "collider" : "chain", fault.cause);
    }
    return (lmb_spring_records){0};
}

static lmb_spring_records read_stored(lmb_graph_reading *reading, lmb_json modifier) {
    const lmb_json given = lmb_json_member(modifier, "springs");
    lmb_graph_object(reading, modifier, "springs");
    if (lmb_graph_choice(reading, given, "stored", 1) == 0 &&
        !lmb_model_describe(reading->model).has_springs) {
        lmb_graph_mistake(reading, given, "the model has no springs of its own");
    }
    return lmb_stored_springs(&reading->model->sections);
}

void lmb_read_graph_springs(lmb_graph_reading *reading, lmb_json modifier) {
    const lmb_json given = lmb_json_member(modifier, "springs");
    const lmb_spring_records records = given.type == LMB_JSON_STRING
                                           ? read_stored(reading, modifier)
                                           : read_listed(reading, modifier);
    for (int i = 0; i < records.spring_count; i++) {
        LMB_GRAPH_ADD(reading, springs, given, &records.springs[i]);
    }
    for (int i = 0; i < records.collider_count; i++) {
        LMB_GRAPH_ADD(reading, colliders, given, &records.colliders[i]);
    }
}
