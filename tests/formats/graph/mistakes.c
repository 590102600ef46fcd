/* Each mistake in a graph is reported once, in its own words, and each limit is where the docs say.
 */
#include "anim/graphs.h"
#include "base/buffer.h"
#include "formats/graph/graph.h"
#include "model/model.h"

#include <stdio.h>
#include <string.h>

#define GRAPH(more) "{'parameters': {'u': {}, 'v': {}}, 'triggers': {'t': {}}, " more "}"
#define PLAIN_LAYERS "'layers': {'l': {'states': {'a': 'line'}}}"
#define LAYER(more) GRAPH("'layers': {'l': {" more "}}")
#define STATE(value) LAYER("'states': {'a': " value "}")
#define BLEND(more) STATE("{'blend': {" more "}}")
#define EVENTS(list) STATE("{'clip': 'line', 'events': " list "}")
#define TRANSITION(value) LAYER("'states': {'a': 'line', 'b': 'arc'}, 'transitions': " value)
#define WHEN(value) TRANSITION("{'from': 'a', 'to': 'b', 'when': " value "}")
#define MODIFIERS(value) GRAPH(PLAIN_LAYERS ", 'modifiers': " value)
#define AIM(more) MODIFIERS("{'aim': 'Tail', 'target': [0, 0, 0], " more "}")
#define CHAIN(more) MODIFIERS("{'springs': {'joint': 'Tail', " more "}}")
#define COLLIDERS(value) MODIFIERS("{'springs': {'joint': 'Tail'}, 'colliders': " value "}")

static const char *const MISTAKES[][2] = {
    {"[]", "a graph must be an object"},
    {"{}", "this needs \"layers\""},
    {"{'layers': {}}", "at least one layer"},
    {"{'layers': []}", "must be an object"},
    {"{'layers': {'l': 1}}", "must be an object"},
    {"{'inertial': 1, " PLAIN_LAYERS "}", "must be true or false"},
    {"{'root_joint': 'Qqqqqq', " PLAIN_LAYERS "}", "there is no joint \"Qqqqqq\""},
    {"{'parameters': {'': {}}, " PLAIN_LAYERS "}", "must not be empty"},
    {"{'parameters': {'a<b': {}}, " PLAIN_LAYERS "}", "one of < > = !"},
    {"{'parameters': {'a': {'default': 2e6}}, " PLAIN_LAYERS "}", "from -1000000 to 1000000"},
    {"{'parameters': {'a': {'damping': -1}}, " PLAIN_LAYERS "}", "from 0 to 1000000"},
    {"{'parameters': {'a': {'wait': 1}}, " PLAIN_LAYERS "}", "the keys are: default damping"},
    {"{'triggers': {'a': {'wait': -1}}, " PLAIN_LAYERS "}", "from 0 to 1000000"},
    {"{'triggers': {'a': {'default': 1}}, " PLAIN_LAYERS "}", "the keys are: wait"},
    {"{'parameters': {'a': {}}, 'triggers': {'a': {}}, " PLAIN_LAYERS "}", "is a parameter too"},
    {"{'layer': {}, " PLAIN_LAYERS "}", "\"layer\" is not known here"},
    {"{'parameters': 1, " PLAIN_LAYERS "}", "must be an object"},
    {"{'triggers': 1, " PLAIN_LAYERS "}", "must be an object"},
    {"{'parameters': {'speed': {}}, 'layers': {'l': {'states': {'a': {}}, 'weight': 'sped'}}}",
     "did you mean \"speed\"?"},

    {LAYER("'states': {'a': {}}, 'mask': [3]"), "must be a string"},
    {LAYER("'states': {'a': {}}, 'mask': ['Hips', null]"), "item 2 of this list is null"},
    {LAYER("'states': {'a': {}}, 'mask': {'Hips': 1.5}"), "from 0 to 1"},
    {LAYER("'states': {'a': {}}, 'weight': {'factor': 2}"), "this needs \"parameter\""},
    {LAYER("'states': {'a': {}}, 'weight': {'parameter': 'u', 'by': 2}"), "parameter factor"},
    {LAYER("'states': {'a': {}}, 'weight': 't'"), "there is no parameter \"t\""},
    {LAYER("'states': {'a': {}}, 'mode': 'over'"), "not one of: override add model_space"},
    {LAYER("'states': {'': {}}"), "must not be empty"},
    {LAYER("'states': 4"), "must be an object"},
    {LAYER(""), "this needs \"states\""},
    {STATE("{'states': {}}"), "at least one state"},
    {STATE("{'states': {'b': {}}, 'mask': 'Hips'}"), "states start transitions root_motion"},
    {STATE("{'mirror': true}"), "goes beside a \"clip\""},
    {STATE("{'clip': 'line', 'root_motion': 'slide'}"), "none travel turn rise stride"},

    {STATE("{'blend': 1}"), "must be an object"},
    {BLEND("'clips': 'line'"), "this needs \"by\""},
    {BLEND("'by': ['u', 'v', 'u'], 'clips': 'line'"), "one parameter or by two"},
    {BLEND("'by': 'u'"), "this needs \"clips\""},
    {BLEND("'by': 'u', 'clips': [1]"), "must be an object"},
    {BLEND("'by': 'u', 'clips': {'at': 1}"), "this needs \"clip\""},
    {BLEND("'by': ['u', 'v'], 'clips': {'clip': 'line', 'at': 1}"), "one number for each"},
    {BLEND("'by': 'u', 'clips': {'clip': 'arc', 'offset': 2.5}"), "from 0 to 2"},
    {BLEND("'by': 'u', 'clips': [{'clip': 'arc', 'at': 1}, {'clip': 'wag', 'at': 2},"
           " {'clip': 'line', 'at': 2}]"),
     "same point as \"wag\""},
    {BLEND("'by': 'u', 'clips': [{'clip': 'arc', 'at': 1}, {'clip': 'wag', 'at': 1}]"),
     "same point as \"arc\""},
    {BLEND("'by': 'u', 'clips': {'clip': 'line', 'at': [1, 'x']}"), "one number for each"},
    {BLEND("'by': ['u', 'v', 'qqqq'], 'clips': 'line'"), "one parameter or by two"},
    {BLEND("'by': ['u', 'v'], 'clips': {'clip': 'line', 'at': [1]}"), "one number for each"},

    {STATE("{'clip': 'arc', 'events': {'name': 'e', 'at': 0, 'clip': 'line'}}"),
     "does not play this clip"},
    {EVENTS("{'name': 'e', 'at': 0, 'clip': 'qqqq'}"), "there is no clip \"qqqq\""},
    {EVENTS("{'name': 'e', 'at': 2, 'until': 0.5}"), "from 0 to 1.0005"},
    {EVENTS("[1]"), "must be an object"},
    {EVENTS("{'at': 0}"), "this needs \"name\""},
    {EVENTS("{'at': 0, 'until': 1}"), "this needs \"name\""},
    {EVENTS("{'name': 'e', 'at': 1.001}"), "from 0 to 1.0005"},
    {EVENTS("{'name': 'e', 'at': 0.5, 'until': 0.5}"), "must end after it starts"},
    {EVENTS("[{'name': 'e.end', 'at': 0}, {'name': 'e', 'at': 0, 'until': 1}]"), "name of another"},
    {EVENTS("[{'name': 'e.end', 'at': 0, 'until': 1}, {'name': 'e', 'at': 0, 'until': 1}]"),
     "the range \"e\" has the name"},

    {TRANSITION("[1]"), "must be an object"},
    {TRANSITION("{'from': [], 'to': 'b'}"), "must name a state"},
    {TRANSITION("{'from': 'c', 'to': 'b'}"), "there is no state \"c\""},
    {TRANSITION("{'from': 'a', 'to': 'b', 'in_step': true, 'enter_at': 0.5}"), "not both"},
    {TRANSITION("{'from': 'a', 'to': 'b', 'exit_time': 1.5}"), "from 0 to 1"},
    {TRANSITION("{'from': 'a', 'to': 'b', 'enter_at': -0.5}"), "from 0 to 1"},
    {TRANSITION("{'from': 'a', 'to': 'b', 'fade': -1}"), "from 0 to 1000000"},
    {TRANSITION("{'from': 'a', 'to': ''}"), "must name a state"},
    {TRANSITION("{'from': 'a', 'to': 'b', 'when': 'u', 'easing': 'slow'}"), "smooth linear in out"},
    {TRANSITION("[{'from': 'a', 'to': 'b', 'fade': -1}, {'from': 'b', 'to': 'a'}]"), "from 0 to"},
    {LAYER("'states': {'a': {}, 'b': {}}, 'transitions': {'from': 'a', 'to': 'b', 'exit_time': 1}"),
     "plays nothing"},
    {WHEN("1"), "must be a string"},
    {WHEN("'qqqq'"), "there is no parameter or trigger \"qqqq\""},
    {WHEN("'not qqqq'"), "there is no parameter \"qqqq\""},
    {WHEN("''"), "is no condition"},
    {WHEN("'t > 1'"), "is no condition"},
    {WHEN("'not u > 1'"), "is no condition"},
    {WHEN("'u != 1'"), "is no condition"},
    {WHEN("'u > v'"), "is no condition"},
    {WHEN("'u > 1 m'"), "is no condition"},
    {WHEN("'u > 1000001'"), "is no condition"},

    {MODIFIERS("[1]"), "must be an object"},
    {MODIFIERS("{'target': [0, 0, 0]}"), "this needs \"aim\""},
    {MODIFIERS("{'aim': 'Tail'}"), "this needs \"target\""},
    {MODIFIERS("{'aim': 'Tail', 'target': [0, 0]}"), "a list of three"},
    {MODIFIERS("{'reach': 'Group', 'target': [0, 0, 0]}"), "needs 2 more above it"},
    {MODIFIERS("{'reach': 'Hips', 'target': [0, 0, 0]}"), "needs 2 more above it"},
    {MODIFIERS("{'reach': 'Foot', 'target': [0, 0, 0], 'axis': [0, 0, 1]}"), "not known here"},
    {AIM("'axis': 1"), "a list of three"},
    {AIM("'joints': 1.5"), "a whole number"},
    {AIM("'joints': 0"), "from 1 to 64"},
    {AIM("'joints': 4"), "needs 3 more above it"},
    {AIM("'max_degrees': 181"), "from 0 to 180"},
    {MODIFIERS("[{'springs': 'stored'}, {'aim': 'Tail', 'target': [0, 0, 0]}]"),
     "must be the last"},
    {MODIFIERS("{'springs': 'stored'}"), "no springs of its own"},
    {MODIFIERS("{'springs': 'own'}"), "not one of: stored"},
    {MODIFIERS("{'springs': [1]}"), "must be an object"},
    {MODIFIERS("{'springs': {}}"), "this needs \"joint\""},
    {MODIFIERS("{'springs': []}"), "springs need at least one chain"},
    {MODIFIERS("{'springs': {'joint': 'Foot'}}"), "this chain must have 2 to 64 joints"},
    {MODIFIERS("{'springs': [{'joint': 'Tail'},\n{'joint': 'Tail'}]}"),
     "line 2, column 1: this chain shares joints with an earlier one"},
    {MODIFIERS("{'springs': {'joint': 'Tail'}, 'weight': 1}"), "the keys are: springs colliders"},
    {CHAIN("'frequency': 31"), "from 0 to 30"},
    {CHAIN("'drag': -1"), "from 0 to 10000"},
    {COLLIDERS("[1]"), "must be an object"},
    {COLLIDERS("{'joint': 'Hips'}"), "this needs \"from\""},
    {COLLIDERS("[{'joint': 'Hips', 'from': [0, 0, 0]},\n{'joint': 'Hips', 'from': [0, 0, 2e4]}]"),
     "line 2, column 1: this collider has"},
};

static void each_mistake_is_named_and_brings_no_other(void **state) {
    for (int i = 0; i < LMB_COUNT_OF(MISTAKES); i++) {
        lmb_error error = {0};
        char more[1024] = "";
        assert_null(cook_graph(*state, MISTAKES[i][0], &error, more));
        if (error.code != LMB_ERROR_DAMAGED || !strstr(error.message, MISTAKES[i][1]) || *more) {
            fail_msg("%s gave %s\n%s", MISTAKES[i][0], error.message, more);
        }
    }
}

/* `text` has a % where the items go, and `item` a # where its number does. */
static lmb_error cook_repeated(const lmb_model *model, const char *text, const char *item,
                               int count, char *more) {
    lmb_buffer json = {0};
    const size_t head = strcspn(text, "%");
    const size_t before = strcspn(item, "#");
    lmb_buffer_append(&json, text, head);
    for (int i = 0; i < count; i++) {
        lmb_buffer_append(&json, item, before);
        if (item[before]) {
            lmb_buffer_format(&json, "%d%s", i, item + before + 1);
        }
        lmb_buffer_text(&json, i + 1 < count && item[1] ? "," : "");
    }
    lmb_buffer_append(&json, text + head + 1, strlen(text + head));
    lmb_error error = {0};
    lmb_model_destroy(cook_graph(model, (const char *)json.data, &error, more));
    lmb_buffer_release(&json);
    return error;
}

static void each_limit_allows_its_number_and_no_more(void **state) {
    static const struct {
        const char *text, *item;
        int most;
        const char *cause;
    } limits[] = {
        {"{'parameters': {%}, " PLAIN_LAYERS "}", "'p#': {}", 256, "256 parameters"},
        {"{'triggers': {%}, " PLAIN_LAYERS "}", "'t#': {}", 32, "32 triggers"},
        {"{'layers': {%}}", "'l#': {'states': {'a': {}}}", 32, "32 layers"},
        {LAYER("'states': {%}"), "'s#': {}", 1024, "1024 states"},
        {LAYER("'states': {'a': {}}, 'mask': [%]"), "'*'", 4096, "4096 mask_entries"},
        {TRANSITION("{'from': [%], 'to': 'b', 'when': 't'}"), "'a'", 4096, "4096 transitions"},
        {WHEN("[%]"), "'u'", 64, "64 conditions"},
        {EVENTS("[%]"), "{'name': 'e', 'at': 0}", 512, "512 events"},
        {EVENTS("[%]"), "{'name': 'e#', 'at': 0, 'until': 1}", 32, "32 ranges"},
        {BLEND("'by': 'u', 'clips': [%]"), "{'clip': 'line', 'at': #}", 32, "limit of 32 clips"},
        {MODIFIERS("[%]"), "{'aim': 'Tail', 'target': [0, 0, 1]}", 32, "32 modifiers"},
        {COLLIDERS("[%]"), "{'joint': 'Hips', 'from': [0, 0, 0]}", 64, "64 colliders"},
        {LAYER("'states': {'%': {}}"), "a", 255, "255 bytes"},
    };
    for (int i = 0; i < LMB_COUNT_OF(limits); i++) {
        for (int count = limits[i].most; count <= limits[i].most + 2; count++) {
            char more[1024] = "";
            const lmb_error error =
                cook_repeated(*state, limits[i].text, limits[i].item, count, more);
            assert_contains(error.message, count > limits[i].most ? limits[i].cause : "");
            assert_int_equal(error.code, count > limits[i].most ? LMB_ERROR_LIMIT : LMB_OK);
            assert_string_equal(more, "");
        }
    }
}

static void a_file_and_an_object_have_limits(void **state) {
    static const char padded[] = "{%" PLAIN_LAYERS "}";
    const int room = (4 << 20) - (int)strlen(padded) + 1;
    assert_int_equal(cook_repeated(*state, padded, " ", room, NULL).code, LMB_OK);
    lmb_error error = cook_repeated(*state, padded, " ", room + 1, NULL);
    assert_fails(false, &error, LMB_ERROR_LIMIT, "4 MB");
    error = cook_repeated(*state, "{%}", "'t#': {}", 4097, NULL);
    assert_fails(false, &error, LMB_ERROR_LIMIT, "4096 members");
    error = cook_repeated(*state, LAYER("'states': {%}"), "'s#': {}", 4096, NULL);
    assert_fails(false, &error, LMB_ERROR_LIMIT, "1024 states");
}

static void machines_nest_eight_deep(void **state) {
    lmb_error error = {0};
#define IN(states) "{'states': {'m': " states "}}"
#define EIGHT_DEEP IN(IN(IN(IN(IN(IN(IN(IN("'line'"))))))))
    lmb_model_destroy(cook_graph(*state, STATE(EIGHT_DEEP), &error, NULL));
    assert_int_equal(error.code, LMB_OK);
    assert_fails(cook_graph(*state, STATE(IN(EIGHT_DEEP)), &error, NULL), &error, LMB_ERROR_LIMIT,
                 "nested past the limit of 8");
}

static void every_list_is_given_up_after_many_mistakes(void **state) {
    static const char *const lists[][2] = {
        {"{'parameters': {%}}", "'p#': 1"},
        {"{'triggers': {%}}", "'t#': 1"},
        {"{'layers': {%}}", "'l#': 1"},
        {LAYER("'states': {%}"), "'s#': 1"},
        {LAYER("'states': {'a': {}}, 'mask': [%]"), "1#"},
        {TRANSITION("[%]"), "1#"},
        {TRANSITION("{'from': [%], 'to': 'b'}"), "1#"},
        {WHEN("[%]"), "1#"},
        {EVENTS("[%]"), "1#"},
        {MODIFIERS("[%]"), "1#"},
        {MODIFIERS("{'springs': [%]}"), "1#"},
        {COLLIDERS("[%]"), "1#"},
    };
    for (int i = 0; i < LMB_COUNT_OF(lists); i++) {
        const lmb_error error = cook_repeated(*state, lists[i][0], lists[i][1], 60, NULL);
        assert_contains(error.message, "this must be");
    }
}

static int set_up(void **state) {
    *state = make_creature(0);
    return 0;
}

static void further_mistakes_follow_the_first_with_their_own_places(void **state) {
    lmb_error error = {0};
    char more[1024] = "";
    assert_null(cook_graph(*state,
                           BLEND("'by': 'u', 'clips': [{'clip': 'arc', 'at': 1},\n"
                                 "{'clip': 'wag', 'at': 1},\n {'clip': 'line', 'at': 1}]"),
                           &error, more));
    assert_contains(error.message, "g.json: line 2, column 1: this is at the same point");
    assert_string_equal(more, "g.json: line 3, column 2: this is at the same point as \"arc\"; "
                              "give it another \"at\"\n");
}

static void a_model_with_no_mirror_image_has_no_mirrored_clips(void **state) {
    lmb_model *model = *state;
    lmb_viewing_clip *images = model->mirror_images;
    model->mirror_images = NULL;
    lmb_error error;
    assert_fails(cook_graph(model, STATE("{'clip': 'line', 'mirror': true}"), &error, NULL), &error,
                 LMB_ERROR_DAMAGED, "cannot be mirrored");
    model->mirror_images = images;
}

static void count_mistake(void *count, const char *message) {
    (void)message;
    ++*(int *)count;
}

static bool find_mistakes(void *model, const lmb_allocator *allocator, lmb_error *error) {
#define TEN "1, 1, 1, 1, 1, 1, 1, 1, 1, 1, "
    static const char json[] = "{\"modifiers\": [" TEN TEN TEN TEN TEN TEN "1]}";
    lmb_arena arena = {.allocator = allocator, .error = error, .subject = "g.json"};
    int count = 1;
    assert_null(lmb_model_with_graph(model, (lmb_bytes){(const uint8_t *)json, sizeof json - 1},
                                     &arena, count_mistake, &count));
    lmb_arena_release(&arena);
    if (error->code != LMB_ERROR_DAMAGED) {
        return false;
    }
    assert_int_equal(count, 50);
    *error = (lmb_error){0};
    return true;
}

static void fifty_mistakes_are_told_unless_memory_runs_out(void **state) {
    fail_each_allocation(find_mistakes, *state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mistake_is_named_and_brings_no_other),
        cmocka_unit_test(each_limit_allows_its_number_and_no_more),
        cmocka_unit_test(a_file_and_an_object_have_limits),
        cmocka_unit_test(machines_nest_eight_deep),
        cmocka_unit_test(every_list_is_given_up_after_many_mistakes),
        cmocka_unit_test(further_mistakes_follow_the_first_with_their_own_places),
        cmocka_unit_test(a_model_with_no_mirror_image_has_no_mirrored_clips),
        cmocka_unit_test(fifty_mistakes_are_told_unless_memory_runs_out),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
