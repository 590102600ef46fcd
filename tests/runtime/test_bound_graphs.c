/* A pack's graph on a body whose joints and morphs lie in another order. */
#include "anim/graph.h"
#include "anim/graphs.h"
#include "model/model.h"
#include "runtime/outline.h"

#define STATE(text) "{'layers': {'l': {'states': {'s': " text "}}}}"
#define MASK(text) "{'layers': {'l': {'mask': " text ", 'states': {'s': 'stand'}}}}"

typedef struct pairing {
    lmb_model *pack, *body;
    lmb_binding *binding;
} pairing;

/* Its joints are labelled from 1. */
static lmb_model *make_pack(const char *json) {
    static const lmb_spring_record spring = {
        .joint = 3, .tail = 4, .centre = 2, .frequency = 2, .damping = 0.5F, .colliders = {1}};
    static const lmb_collider_record ball = {.joint = 2, .radius = 0.05F};
    lmb_source source = outline("pabc", "--12", "nbbb");
    for (int i = 0; i < source.joint_count; i++) {
        source.joints[i].label = i + 1;
    }
    source.springs = (lmb_spring_records){&spring, &ball, 1, 1};
    assert_true(lmb_source_add_morph(&source, "frown") && lmb_source_add_morph(&source, "smile") &&
                lmb_source_add_morph(&source, "blink") && lmb_source_add_clip(&source, "stand"));
    lmb_model *plain = cook_outline(source);
    lmb_error error = {0};
    lmb_model *pack = cook_graph(plain, json, &error, NULL);
    assert_string_equal(error.message, "");
    lmb_model_destroy(plain);
    return pack;
}

static pairing pair_up(const char *json) {
    lmb_source source = outline("xyabc", "---23", "nnbbb");
    assert_true(lmb_source_add_morph(&source, "smile") && lmb_source_add_morph(&source, "frown"));
    pairing pair = {make_pack(json), cook_outline(source), NULL};
    pair.binding = lmb_binding_create(pair.body, pair.pack, NULL, NULL);
    assert_non_null(pair.binding);
    return pair;
}

static void part(pairing pair) {
    lmb_binding_destroy(pair.binding);
    lmb_model_destroy(pair.body);
    lmb_model_destroy(pair.pack);
}

static bool bind_graph(void *binding, const lmb_allocator *allocator, lmb_error *error) {
    lmb_graph *graph = lmb_graph_create_bound(binding, allocator, error);
    const bool is_made = graph != NULL;
    lmb_graph_destroy(graph);
    return is_made;
}

static void every_joint_and_morph_that_it_names_is_the_followers(void **state) {
    (void)state;
    const pairing pair =
        pair_up("{'root_joint': 'b', 'layers': {'l': {'mask': ['frown', 'smile', 'c'], 'states':"
                " {'s': 'stand'}}}, 'modifiers': [{'aim': 'a', 'target': [0, 0, 1]}, {'springs': "
                "'stored'}]}");
    lmb_graph *graph = lmb_graph_create_bound(pair.binding, NULL, NULL);
    assert_non_null(graph);
    const lmb_graph_data *data = &graph->data;
    assert_int_equal(data->header.root_joint, 3);
    assert_true(data->mask_entries[0].morph == 1 && data->mask_entries[1].morph == 0);
    assert_true(data->mask_entries[2].joint == 4 && data->mask_entries[2].morph == -1);
    assert_int_equal(data->modifiers[0].joint, 2);
    assert_true(data->springs[0].joint == 3 && data->springs[0].tail == 4);
    assert_true(data->springs[0].centre == 2 && data->colliders[0].joint == 2);
    lmb_graph_destroy(graph);
    fail_each_allocation(bind_graph, pair.binding);
    part(pair);
}

/* A file of version 1 has no mirror images. */
static void what_the_follower_lacks_is_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {MASK("'p'"), "names \"p\", which the follower lacks"},
        {MASK("'blink'"), "names \"blink\", which the follower lacks"},
        {STATE("{'clip': 'stand', 'mirror': true}"), "mirrors a clip"},
        {STATE("'stand'"), NULL}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const pairing pair = pair_up(cases[i][0]);
        const lmb_model whole = *pair.body;
        pair.body->mirror_images = NULL;
        lmb_error error = {0};
        const bool is_made = bind_graph(pair.binding, NULL, &error);
        if (cases[i][1]) {
            assert_fails(is_made, &error, LMB_ERROR_UNSUPPORTED, cases[i][1]);
        } else {
            assert_true(is_made);
        }
        assert_fails(lmb_graph_create(pair.body, NULL, &error), &error, LMB_ERROR_ARGUMENT,
                     "the model has no graph");
        *pair.body = whole;
        part(pair);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_joint_and_morph_that_it_names_is_the_followers),
        cmocka_unit_test(what_the_follower_lacks_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
