/* Threads change nothing, and frames allocate nothing. */
#include "rig.h"

#include <stdlib.h>

enum {
    CHARACTERS = 64,
    ITEMS = 1000
};

typedef struct counting_task {
    int visits[ITEMS];
    const lmb_parallel *inner; /* a pool to call again from within, or NULL */
} counting_task;

static void count_visits(void *context, int first, int end) {
    counting_task *task = context;
    for (int i = first; i < end; i++) {
        task->visits[i]++;
    }
    if (task->inner) {
        counting_task nested = {0};
        task->inner->run(task->inner->context, count_visits, &nested, 3);
        task->visits[first] += nested.visits[0] + nested.visits[2] - 2;
    }
}

static void a_pool_does_each_item_once(void **unused) {
    (void)unused;
    for (int threads = 0; threads <= 5; threads++) {
        lmb_pool *pool = lmb_pool_create(threads, NULL, NULL);
        const lmb_parallel *parallel = lmb_pool_parallel(pool);
        assert_non_null(parallel);
        for (int count = 0; count <= ITEMS; count += 1 + count / 2) {
            counting_task task = {.inner = count % 2 ? parallel : NULL};
            parallel->run(parallel->context, count_visits, &task, count);
            for (int i = 0; i < ITEMS; i++) {
                assert_int_equal(task.visits[i], i < count);
            }
        }
        lmb_pool_destroy(pool);
    }
    lmb_error error = {0};
    assert_fails(lmb_pool_create(-1, NULL, &error), &error, LMB_ERROR_ARGUMENT, "-1 threads");
    assert_fails(lmb_pool_create(257, NULL, &error), &error, LMB_ERROR_ARGUMENT, "0 to 256");
    assert_null(lmb_pool_parallel(NULL));
}

/* A caller's own parallel-for, which goes backwards. */
static void run_backwards(void *context, lmb_task_fn *function, void *task, int count) {
    (void)context;
    for (int i = count - 1; i >= 0; i--) {
        function(task, i, i + 1);
    }
}

static void skin_crowd(const posed *crowd, float *vertices, const lmb_parallel *parallel) {
    lmb_skin_item items[CHARACTERS];
    for (int i = 0; i < CHARACTERS; i++) {
        float *own = vertices + 6 * i * crowd[i].info.vertex_count;
        items[i] = (lmb_skin_item){crowd[i].model,
                                   {.matrices = crowd[i].skinning,
                                    .morph_weights = lmb_pose_morph_weights(crowd[i].pose),
                                    .method = (lmb_skinning)(i % 3),
                                    .positions = own,
                                    .normals = own + 3,
                                    .stride = 6 * sizeof(float)}};
    }
    assert_true(lmb_skin_many(items, CHARACTERS, parallel));
    items[CHARACTERS - 1].desc.first_vertex = -1;
    assert_false(lmb_skin_many(items, CHARACTERS, parallel));
}

static void skinning_is_the_same_on_any_threads_and_allocates_nothing(void **unused) {
    (void)unused;
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_source source =
        make_rig((rig_desc){.seed = 1, .joint_count = 30, .vertex_count = 200, .morph_count = 3});
    add_motion(&source, (motion_desc){1, 20, 30, LMB_INTERPOLATION_LINEAR, 0.2F});
    source.arena.allocator = &allocator;
    lmb_model *model = cook_rig(&source, 0);
    lmb_pool *pool = lmb_pool_create(4, &allocator, NULL);
    const long calls = counter.calls;
    posed crowd[CHARACTERS];
    for (int i = 0; i < CHARACTERS; i++) {
        crowd[i] = posed_make(model);
        lmb_pose_sample(crowd[i].pose, lmb_model_clip(model, 0), (float)i / 50, LMB_WRAP_LOOP);
        posed_skin(&crowd[i], LMB_SKINNING_LINEAR);
    }
    const size_t floats = (size_t)(6 * CHARACTERS) * (size_t)crowd[0].info.vertex_count;
    float *vertices = calloc(3 * floats, sizeof(float));
    assert_non_null(vertices);
    skin_crowd(crowd, vertices, NULL);
    skin_crowd(crowd, vertices + floats, lmb_pool_parallel(pool));
    skin_crowd(crowd, vertices + 2 * floats, &(lmb_parallel){run_backwards, NULL});
    assert_vec3_near(*(const lmb_vec3 *)vertices, crowd[0].positions[0], 1e-6F);
    assert_memory_equal(vertices, vertices + floats, floats * sizeof(float));
    assert_memory_equal(vertices, vertices + 2 * floats, floats * sizeof(float));
    assert_int_equal(counter.calls, calls);
    free(vertices);
    for (int i = 0; i < CHARACTERS; i++) {
        posed_release(&crowd[i]);
    }
    lmb_pool_destroy(pool);
    lmb_model_destroy(model);
    lmb_source_release(&source);
    assert_int_equal(counter.live_bytes, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pool_does_each_item_once),
        cmocka_unit_test(skinning_is_the_same_on_any_threads_and_allocates_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
