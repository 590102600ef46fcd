/* Sections made by hand: the least and the most that a model may hold. Each array is just as long
 * as its count, so that the sanitizers see a check that reads further. */
#include "base/buffer.h"
#include "base/limits.h"
#include "limber/limber.h"
#include "model/chunks.h"
#include "model/graph.h"
#include "model/model.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

static const lmb_facts FACTS = {.delta_rows = 3, .metres_per_unit = 1};

static void *blocks[64];
static int block_count;

/* They live until release_zeros(). */
static void *zeros(int count, size_t item_size) {
    void *items = calloc((size_t)lmb_max_int(count, 1), item_size);
    assert_true(items && block_count < LMB_COUNT_OF(blocks));
    return blocks[block_count++] = items;
}

static void release_zeros(int kept) {
    while (block_count > kept) {
        free(blocks[--block_count]);
    }
}

/* Gives a section that many zeroed items, and returns them. */
#define FILL(s, name, count) fill(&(s).name, &(s).counts.name, count, sizeof *(s).name)

static void *fill(void *pointer, void *counter, int count, size_t item_size) {
    void *items = zeros(count, item_size);
    memcpy(pointer, &items, sizeof items);
    memcpy(counter, &count, sizeof count);
    return items;
}

/* A chain of joints with no names, and nothing else. */
static lmb_sections chain_of(int joint_count, int morph_count) {
    lmb_sections s = {.counts.joint_boxes = joint_count};
    FILL(s, strings, 1);
    FILL(s, joints, joint_count);
    FILL(s, morph_names, morph_count);
    FILL(s, rest, lmb_skeleton_make(joint_count, morph_count).row_count);
    FILL(s, block_starts, 1);
    FILL(s, patch_starts, 1);
    int32_t *parents = FILL(s, parents, joint_count);
    for (int i = 0; i < joint_count; i++) {
        parents[i] = i - 1;
    }
    return s;
}

/* `cause` is NULL for sections that are sound. */
#define EXPECT(facts, sections, cause) expect(facts, sections, cause, __LINE__)

static void expect(const lmb_facts *facts, const lmb_sections *s, const char *cause, int line) {
    const char *problem = lmb_check_sections(facts, s);
    if (cause ? !problem || !strstr(problem, cause) : problem != NULL) {
        fail_msg("line %d: %s", line, problem ? problem : "nothing is wrong");
    }
}

/* One mesh with no triangles, on one bind. */
static lmb_facts add_vertices(lmb_sections *s, int count) {
    const int rows = lmb_rows_for(count);
    uint32_t *starts = FILL(*s, block_starts, rows + 1);
    for (int i = 0; i <= rows; i++) {
        starts[i] = (uint32_t)i;
    }
    FILL(*s, block_binds, rows);
    FILL(*s, bind_joints, 1);
    FILL(*s, patch_starts, lmb_rows_for(rows) + 1);
    ((lmb_mesh_record *)FILL(*s, meshes, 1))->vertex_count = (uint32_t)count;
    s->counts.inverse_binds = 1;
    s->counts.weights = rows;
    s->counts.surfaces = rows * LMB_SURFACE_ROWS;
    lmb_facts facts = FACTS;
    facts.vertex_count = (uint32_t)count;
    return facts;
}

static void counts_may_reach_their_limits(void **state) {
    (void)state;
    lmb_sections s = chain_of(LMB_MAX_JOINTS, LMB_MAX_MORPHS);
    const lmb_facts facts = add_vertices(&s, LMB_MAX_VERTICES);
    FILL(s, bind_joints, LMB_MAX_BINDS);
    s.counts.inverse_binds = LMB_MAX_BINDS;
    FILL(s, clips, LMB_MAX_CLIPS);
    FILL(s, springs, LMB_MAX_SPRINGS);
    FILL(s, colliders, LMB_MAX_COLLIDERS);
    EXPECT(&facts, &s, NULL);
    s = chain_of(1, 0);
    FILL(s, springs, LMB_MAX_SPRINGS + 1);
    EXPECT(&FACTS, &s, "springs");
    s.counts.springs = 0;
    FILL(s, colliders, LMB_MAX_COLLIDERS + 1);
    EXPECT(&FACTS, &s, "springs");
    release_zeros(0);
}

static void the_first_item_of_a_section_is_checked_too(void **state) {
    (void)state;
    const lmb_sections sound = chain_of(1, 1);
    EXPECT(&FACTS, &sound, NULL);
    lmb_sections s = sound;
    *(uint32_t *)FILL(s, morph_names, 1) = 1;
    EXPECT(&FACTS, &s, "a name");
    s = sound;
    *(uint32_t *)FILL(s, event_names, 1) = 1;
    EXPECT(&FACTS, &s, "events");
    s = sound;
    ((lmb_collider_record *)FILL(s, colliders, 1))->joint = 1;
    EXPECT(&FACTS, &s, "springs");
    for (uint32_t i = 0; i < 6; i++) {
        s = sound;
        FILL(s, mirror, 1);
        *(uint32_t *)FILL(s, mirror_morphs, 1) = i == 1;
        *(lmb_mirror_record *)FILL(s, mirror_joints, 1) = (lmb_mirror_record){
            .partner = i == 2, .scale_axes = {i == 3 ? 3 : 2, i == 4 ? 3 : 2, i == 5 ? 3 : 2}};
        EXPECT(&FACTS, &s, i == 0 ? NULL : "mirror");
    }
    release_zeros(0);
}

static void a_patch_keeps_to_the_blocks_that_its_tile_has(void **state) {
    (void)state;
    lmb_sections s = chain_of(1, 1);
    const lmb_facts facts = add_vertices(&s, 2 * LMB_TILE_VERTICES + 17);
    ((uint32_t *)FILL(s, patch_starts, 4))[3] = 1;
    lmb_patch *patch = FILL(s, patches, 1);
    s.counts.deltas = 9;
    for (patch->blocks = 1; patch->blocks < 8; patch->blocks++) {
        EXPECT(&facts, &s, patch->blocks < 4 ? NULL : "patch");
    }
    release_zeros(0);
}

static void an_encoded_texture_has_one_level_and_further_maps_exist(void **state) {
    (void)state;
    lmb_sections s = chain_of(1, 0);
    lmb_texture_record *texture = FILL(s, textures, 1);
    s.counts.pixels = 1;
    for (uint32_t i = 0; i < 6; i++) {
        *texture = (lmb_texture_record){0, LMB_TEXTURE_ENCODED, 4, 4, 2 - i % 3, .size = i / 3};
        EXPECT(&FACTS, &s, i == 4 ? NULL : "texture");
    }
    *texture = (lmb_texture_record){0, LMB_TEXTURE_RGBA8, 1, 1, .level_count = 33};
    EXPECT(&FACTS, &s, "texture");
    *texture = (lmb_texture_record){0, LMB_TEXTURE_ENCODED, 4, 4, 1, .size = 1};
    FILL(s, materials, 1);
    lmb_pbr_record *pbr = FILL(s, pbr, 1);
    for (int i = 0; i < 4; i++) {
        *pbr = (lmb_pbr_record){i % 2, .occlusion_texture = i / 2};
        EXPECT(&FACTS, &s, i == 0 ? NULL : "further maps");
    }
    release_zeros(0);
}

static void feet_need_a_body_and_an_animal_has_up_to_sixteen(void **state) {
    (void)state;
    lmb_sections s = chain_of(1, 0);
    FILL(s, feet, 2);
    EXPECT(&FACTS, &s, "the body is missing");
    s.counts.feet = 0;
    *(lmb_quat *)FILL(s, joint_frames, 1) = LMB_QUAT_IDENTITY;
    EXPECT(&FACTS, &s, "the body is missing");
    *(lmb_body_record *)FILL(s, body, 1) =
        (lmb_body_record){LMB_BODY_ANIMAL, .model_from_stage = LMB_QUAT_IDENTITY};
    for (int count = 15; count <= 18; count++) {
        FILL(s, feet, count);
        EXPECT(&FACTS, &s, count == 16 ? NULL : "the body is not valid");
    }
    s.counts.feet = 2;
    FILL(s, clips, 1);
    uint32_t *starts = FILL(s, contact_starts, 2);
    EXPECT(&FACTS, &s, NULL);
    starts[1] = 1;
    FILL(s, contacts, 1);
    EXPECT(&FACTS, &s, NULL);
    s.counts.contacts = 0;
    EXPECT(&FACTS, &s, "contacts");
    release_zeros(0);
}

static void a_springs_tail_is_at_most_a_longest_chain_below_it(void **state) {
    (void)state;
    lmb_sections s = chain_of(LMB_MAX_SPRING_JOINTS + 2, 0);
    lmb_spring_record *spring = FILL(s, springs, 1);
    spring->tail = LMB_MAX_SPRING_JOINTS;
    EXPECT(&FACTS, &s, NULL);
    spring->tail++;
    EXPECT(&FACTS, &s, "springs");
    release_zeros(0);
}

/* ---- Graphs ---- */

#define FILL_GRAPH(graph, name, count)                                                             \
    fill(&(graph).name, &(graph).header.counts.name, count, sizeof *(graph).name)

/* One layer of one state that plays nothing. */
static lmb_graph_data least_graph(void) {
    static const lmb_layer_record layer = {.weight = {-1, -1}, .state_count = 1};
    static const lmb_state_record state = {.speed.parameter = -1};
    return (lmb_graph_data){{LMB_GRAPH_VERSION, .counts = {.layers = 1, .states = 1, .text = 1}},
                            .layers = &layer,
                            .states = &state,
                            .text = ""};
}

#define EXPECT_GRAPH(graph, cause) expect_graph(graph, cause, __LINE__)

static void expect_graph(const lmb_graph_data *graph, const char *cause, int line) {
    lmb_buffer bytes = {0};
    lmb_buffer_append(&bytes, &graph->header, sizeof graph->header);
#define APPEND(type, name, most)                                                                   \
    lmb_buffer_append(&bytes, graph->name, graph->header.counts.name * sizeof(type));
    LMB_GRAPH_ARRAYS(APPEND)
    const int kept = block_count;
    lmb_sections s = chain_of(1, 0);
    FILL(s, clips, 1);
    memcpy(FILL(s, graph, (int)bytes.size), bytes.data, bytes.size);
    lmb_buffer_release(&bytes);
    expect(&FACTS, &s, cause, line);
    release_zeros(kept);
}

static void a_graph_may_have_no_parameters_and_up_to_32_ranges(void **state) {
    (void)state;
    lmb_graph_data graph = least_graph();
    for (int edges = 62; edges <= 66; edges++) {
        FILL_GRAPH(graph, event_names, edges);
        EXPECT_GRAPH(&graph, edges == 62 || edges == 64 ? NULL : "not valid");
    }
    graph = least_graph();
    graph.states = &(lmb_state_record){.x_parameter = 1, .speed.parameter = -1};
    EXPECT_GRAPH(&graph, "not valid");
    graph = least_graph();
    graph.header.counts.text = 0;
    EXPECT_GRAPH(&graph, "not valid");
    /* Of a later version, nothing is asked but its header. */
    graph.header = (lmb_graph_header){.version = LMB_GRAPH_VERSION + 1};
    EXPECT_GRAPH(&graph, NULL);
    release_zeros(0);
}

static void a_state_blends_up_to_32_clips_each_at_its_own_point(void **state) {
    (void)state;
    lmb_graph_data graph = least_graph();
    lmb_state_clip_record *clips = FILL_GRAPH(graph, clips, LMB_MAX_MOTION_CLIPS + 1);
    for (int i = 0; i <= LMB_MAX_MOTION_CLIPS; i++) {
        clips[i] =
            (lmb_state_clip_record){.point = {(float)(i % 5), (float)(i % 7)}, .middle = 0.5F};
    }
    lmb_state_record blend = *graph.states;
    graph.states = &blend;
    blend.clip_count = LMB_MAX_MOTION_CLIPS + 1;
    EXPECT_GRAPH(&graph, "not valid");
    blend.clip_count--;
    EXPECT_GRAPH(&graph, NULL);
    clips[LMB_MAX_MOTION_CLIPS - 1].point = clips[0].point;
    EXPECT_GRAPH(&graph, "not valid");
    release_zeros(0);
}

static void each_layer_takes_states_and_transitions_of_its_own(void **state) {
    (void)state;
    lmb_graph_data graph = least_graph();
    const lmb_layer_record layer = {
        .weight.parameter = -1, .state_count = 2, .transition_count = 1};
    const lmb_state_record idle = *graph.states;
    graph.layers = (const lmb_layer_record[]){layer, layer};
    graph.header.counts.layers = 2;
    graph.states = (const lmb_state_record[]){idle, idle, idle, idle};
    graph.header.counts.states = 4;
    lmb_transition_record *transitions = FILL_GRAPH(graph, transitions, 2);
    transitions[0] = transitions[1] = (lmb_transition_record){.from = {0, 1}, .to = 1};
    EXPECT_GRAPH(&graph, NULL);
    transitions[1].to = 2;
    EXPECT_GRAPH(&graph, "a layer or a transition");
    transitions[1].to = 0;
    EXPECT_GRAPH(&graph, "a circle");
    transitions[1].to = 1;
    graph.header.counts.states = 3;
    EXPECT_GRAPH(&graph, "a layer or a transition");
    release_zeros(0);
}

/* The first transition that needs no condition, or -1. */
static int way_out(const lmb_transition_record *transitions, int count, uint32_t state) {
    for (int i = 0; i < count; i++) {
        if (transitions[i].condition_count == 0 && transitions[i].from.first == state) {
            return i;
        }
    }
    return -1;
}

static bool comes_round(const lmb_transition_record *transitions, int count, int first) {
    int taken = first;
    for (int step = 0; step < count && taken >= 0; step++) {
        taken = way_out(transitions, count, transitions[taken].to);
        if (taken == first) {
            return true;
        }
    }
    return false;
}

static void an_endless_transition_is_found_if_and_only_if_one_comes_round(void **state) {
    (void)state;
    test_random random = {1};
    for (int round = 0; round < 500; round++) {
        const int states = 1 + round % 5;
        const int count = 1 + round % 6;
        lmb_transition_record *transitions = zeros(count, sizeof *transitions);
        for (int i = 0; i < count; i++) {
            const uint32_t from = (uint32_t)random_int(&random, states);
            transitions[i].from = (lmb_state_range){from, from + 1};
            transitions[i].to = (uint32_t)random_int(&random, states);
            transitions[i].condition_count = random_int(&random, 4) == 0;
        }
        bool any = false;
        for (int i = 0; i < count; i++) {
            any |= comes_round(transitions, count, i);
        }
        const int found =
            lmb_find_endless_transition(transitions, (uint32_t)count, (uint32_t)states);
        assert_true(any ? found >= 0 && comes_round(transitions, count, found) : found == -1);
        release_zeros(0);
    }
}

static void a_circle_may_lead_through_all_of_1024_states(void **state) {
    (void)state;
    lmb_transition_record *transitions = zeros(1024, sizeof *transitions);
    for (uint32_t i = 0; i < 1024; i++) {
        transitions[i] = (lmb_transition_record){.from = {i, i + 1}, .to = (i + 1) % 1024};
    }
    assert_int_equal(lmb_find_endless_transition(transitions, 1023, 1024), -1);
    assert_in_range(lmb_find_endless_transition(transitions, 1024, 1024), 0, 1023);
    release_zeros(0);
}

/* ---- Clips and files ---- */

/* Three frames of one translation's X, in a segment of two. */
static void a_clip_may_have_the_widest_fields_and_the_shortest_segments(void **state) {
    (void)state;
    struct {
        lmb_bundle bundle;
        float bases[3][LMB_ROW_LANES];
        lmb_segment segment;
        uint8_t step, anchor_width, anchors[2][3], detail_width, detail[3];
    } data = {{0, {1}}, .segment = {216, 3}, .anchor_width = 24, .detail_width = 24};
    lmb_clip_record record = {.seconds = LMB_MAX_CLIP_SECONDS,
                              .source_frame_rate = 0.5F,
                              .size = sizeof data,
                              .frame_rate = 2.0F / LMB_MAX_CLIP_SECONDS,
                              .frame_count = 3,
                              .segment_shift = 1,
                              .bundle_count = 1};
    const lmb_skeleton skeleton = lmb_skeleton_make(1, 0);
    lmb_clip clip;
    assert_null(lmb_clip_open(&clip, &skeleton, &record, (const uint8_t *)&data));
    assert_ptr_equal(clip.anchors, data.anchors);
    while (--record.size > 0) {
        const uint8_t *cut = memcpy(zeros((int)record.size, 1), &data, record.size);
        assert_non_null(lmb_clip_open(&clip, &skeleton, &record, cut));
        release_zeros(0);
    }
    record.size = sizeof data - 1;
    assert_contains(lmb_clip_open(&clip, &skeleton, &record, (const uint8_t *)&data), "shorter");
}

static void *allocate_dirty(void *context, size_t size) {
    (void)context;
    return memset(zeros((int)size, 1), 0xAA, size);
}

/* The header is 108 bytes, and 16 for each chunk. It and each chunk are padded to 64. */
static void a_file_has_zeros_wherever_it_has_no_content(void **state) {
    (void)state;
    const lmb_sections s = {.strings = "s",
                            .pixels = (const uint8_t *)"p",
                            .counts = {.strings = 1, .parents = 17, .pixels = 1}};
    size_t size = 0;
    uint8_t *bytes = lmb_model_assemble(&FACTS, &s, &size, "hero",
                                        &(lmb_allocator){.allocate = allocate_dirty}, NULL);
    assert_true(bytes && size == 192 + 64 + 128 + 64 + LMB_TAIL_BYTES);
    for (size_t at = 108 + 3 * 16; at < size; at++) {
        assert_int_equal(bytes[at], at == 192 ? 's' : at == 384 ? 'p' : 0);
    }
    assert_int_equal(lmb_find_chunk(bytes, "STRS")->offset, 192);
    assert_int_equal(lmb_find_chunk(bytes, "PRNT")->size, 68);
    memcpy(bytes + 108 + 3 * 16, (const char[]){'M', 'O', 'R', 'E'}, 4);
    assert_null(lmb_find_chunk(bytes, "MORE"));
    lmb_release(bytes);
    release_zeros(0);

    lmb_error error = {0};
    const lmb_sections huge = {.counts.pixels = (int)LMB_MAX_FILE_BYTES - 192};
    const lmb_allocator failing = allocator_from(&(counting_allocator){.failing_call = 1});
    assert_fails(lmb_model_assemble(&FACTS, &huge, &size, "hero", &failing, &error), &error,
                 LMB_ERROR_MEMORY, "hero");
    const lmb_sections larger = {.counts.pixels = huge.counts.pixels + 1};
    assert_fails(lmb_model_assemble(&FACTS, &larger, &size, "hero", NULL, &error), &error,
                 LMB_ERROR_LIMIT, "the limit of 2000 MB");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_may_reach_their_limits),
        cmocka_unit_test(the_first_item_of_a_section_is_checked_too),
        cmocka_unit_test(a_patch_keeps_to_the_blocks_that_its_tile_has),
        cmocka_unit_test(an_encoded_texture_has_one_level_and_further_maps_exist),
        cmocka_unit_test(feet_need_a_body_and_an_animal_has_up_to_sixteen),
        cmocka_unit_test(a_springs_tail_is_at_most_a_longest_chain_below_it),
        cmocka_unit_test(a_graph_may_have_no_parameters_and_up_to_32_ranges),
        cmocka_unit_test(a_state_blends_up_to_32_clips_each_at_its_own_point),
        cmocka_unit_test(each_layer_takes_states_and_transitions_of_its_own),
        cmocka_unit_test(an_endless_transition_is_found_if_and_only_if_one_comes_round),
        cmocka_unit_test(a_circle_may_lead_through_all_of_1024_states),
        cmocka_unit_test(a_clip_may_have_the_widest_fields_and_the_shortest_segments),
        cmocka_unit_test(a_file_has_zeros_wherever_it_has_no_content),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
