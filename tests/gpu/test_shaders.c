/* Every path of shaders/skinning.glsl and skinning.hlsl, number by number against the CPU. */
#include "gpu/feedback.h"
#include "render/context.h"
#include "render/target.h"

#include <stdio.h>
#include <string.h>

/* What floats' rounding may cost, in metres or of a unit vector. */
#define ROUNDING 2e-5F

#define EXACT_FADE_METRES 0.005F

enum {
    CROWD = 12,
    CLIPS = 3
};

/* Rigs whose vertices have at most 4, 8 and 12 weights, and a plain and a wrapped bake of each. */
typedef struct subject {
    lmb_model *model;
    lmb_bake *bakes[2];
    lmb_bake *exact; /* wrapped too, if the rig stretches */
} subject;

static struct {
    lmb_context *context;
    lmb_render_target target;
    subject stretched[3];
    subject rigid; /* has two texels for each bind */
    subject hinge;
    lmb_model *crowded; /* has more binds than one row of a palette holds */
} world;

static subject make_subject(int most_weights, bool stretches) {
    subject s = {.model = make_rig(&(rig_desc){21, most_weights, CLIPS, stretches, true})};
    s.bakes[0] = lmb_bake_create(s.model, NULL, NULL);
    /* So small that binds wrap into rows and clips share layers. */
    const int side = stretches ? 32 : 16;
    const lmb_bake_desc wrapped = {
        .half_floats = true, .max_side = side, .max_layers = stretches ? 14 : 28};
    s.bakes[1] = lmb_bake_create(s.model, &wrapped, NULL);
    const lmb_bake_desc exact = {.exact_fades = true, .max_side = stretches ? 64 : 0};
    s.exact = lmb_bake_create(s.model, &exact, NULL);
    assert_true(s.bakes[0] && s.bakes[1] && s.exact);
    assert_int_equal(s.bakes[0]->layout.texels_per_bind, stretches ? 4 : 2);
    assert_true(s.bakes[1]->layout.rows_per_frame > 1);
    assert_true(s.bakes[1]->clips[1].first_frame % s.bakes[1]->layout.frames_per_layer != 0);
    return s;
}

static void release_subject(const subject *s) {
    lmb_bake_destroy(s->bakes[0]);
    lmb_bake_destroy(s->bakes[1]);
    lmb_bake_destroy(s->exact);
    lmb_model_destroy(s->model);
}

static int set_up(void **state) {
    (void)state;
    lmb_error error = {0};
    world.context = lmb_context_create(&error);
    assert_string_equal(error.message, "");
    assert_true(lmb_render_target_create(&world.target,
                                         &(lmb_render_target_desc){.width = 1, .height = 1}, NULL));
    for (int i = 0; i < 3; i++) {
        world.stretched[i] = make_subject(4 * (i + 1), true);
    }
    world.rigid = make_subject(4, false);
    world.hinge.model = make_hinge(1);
    world.hinge.bakes[0] = lmb_bake_create(world.hinge.model, NULL, NULL);
    world.crowded = make_rig(&(rig_desc){400, 4, 1, false, false});
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        release_subject(&world.stretched[i]);
    }
    release_subject(&world.rigid);
    release_subject(&world.hinge);
    lmb_model_destroy(world.crowded);
    lmb_render_target_release(&world.target);
    lmb_context_destroy(world.context);
    return 0;
}

static lmb_skinning method_of(const shader_path *path) {
    return path->has_dual_quaternions ? LMB_SKINNING_AS_SAVED : LMB_SKINNING_LINEAR;
}

static lmb_vec3 direction_of(lmb_vec4 tangent) {
    return vec3(tangent.x, tangent.y, tangent.z);
}

static void assert_same_skin(const rig_skin *actual, const rig_skin *expected) {
    for (int v = 0; v < RIG_VERTICES; v++) {
        const skinned_vertex *a = &actual->vertices[v];
        const skinned_vertex *e = &expected->vertices[v];
        assert_vec3_near(a->position, e->position, ROUNDING);
        /* Where a mirrored bind nearly cancels the others, directions magnify the rounding. */
        assert_vec3_near(a->normal, e->normal, 10 * ROUNDING);
        assert_vec3_near(direction_of(a->tangent), direction_of(e->tangent), 10 * ROUNDING);
        assert_near(a->tangent.w, e->tangent.w, 0);
    }
}

static void check_pose(feedback *f, const shader_path *path, const lmb_model *model) {
    const rig_pose pose = pose_rig(model, 0, 0.37F);
    const rig_skin expected = skin_rig(model, &pose, method_of(path));
    const rig_skin actual = feedback_pose(f, model, &pose);
    assert_same_skin(&actual, &expected);
}

static lmb_quat weigh(lmb_quat a, float weight_a, lmb_quat b, float weight_b) {
    const lmb_quat c = lmb_quat_scale(a, weight_a);
    const lmb_quat d = lmb_quat_scale(b, weight_b);
    return (lmb_quat){c.x + d.x, c.y + d.y, c.z + d.z, c.w + d.w};
}

/* Kavan's linear blend of dual quaternions, from two matrices that never met a texture. */
static lmb_matrix blend_in_model_space(const lmb_matrix *from, const lmb_matrix *to, float share) {
    lmb_dual_quat a;
    lmb_dual_quat b;
    lmb_skin_dual_quats(from, 1, &a);
    lmb_skin_dual_quats(to, 1, &b);
    const float weight = lmb_quat_dot(a.real, b.real) < 0 ? -share : share;
    const lmb_quat real = weigh(a.real, 1 - share, b.real, weight);
    const lmb_quat dual = weigh(a.dual, 1 - share, b.dual, weight);
    const lmb_quat move =
        lmb_quat_scale(lmb_quat_mul(dual, lmb_quat_inverse(real)), 2 / lmb_quat_dot(real, real));
    lmb_vec3 columns[3];
    for (int i = 0; i < 3; i++) {
        columns[i] = lmb_quat_rotate(lmb_quat_normalize(real),
                                     lmb_vec3_lerp(lmb_matrix_column(&a.stretch, i),
                                                   lmb_matrix_column(&b.stretch, i), share));
    }
    return lmb_matrix_from_columns(columns[0], columns[1], columns[2],
                                   vec3(move.x, move.y, move.z));
}

static rig_pose exact_pose(const lmb_model *model, const lmb_instance *instance) {
    rig_pose pose = pose_rig(model, instance->clip, instance->now.frame / instance->now.frame_rate);
    if (instance->fade > 0) {
        const rig_pose before = pose_rig(model, instance->clip_before,
                                         instance->before.frame / instance->before.frame_rate);
        for (int i = 0; i < lmb_model_describe(model).bind_count; i++) {
            pose.model_from_mesh[i] = blend_in_model_space(
                &pose.model_from_mesh[i], &before.model_from_mesh[i], instance->fade);
        }
    }
    return pose;
}

/* The first are at a clip's very end, and the odd ones are in a fade. */
static void scatter(const lmb_bake *bake, lmb_instance *instances) {
    test_random random = {3};
    for (int i = 0; i < CROWD; i++) {
        const lmb_instance_desc end = {.start_seconds = 9, .wrap = LMB_WRAP_CLAMP};
        const lmb_instance_desc anywhere = {.start_seconds = random_float(&random, 0, 2)};
        instances[i] = (lmb_instance){0};
        lmb_instance_play(&instances[i], &bake->clips[i % CLIPS], i < CLIPS ? &end : &anywhere);
        if (i >= CLIPS && i % 2) {
            lmb_instance_play(&instances[i], &bake->clips[(i + 1) % CLIPS],
                              &(lmb_instance_desc){.fade_seconds = 1});
            lmb_instance_update_many(&instances[i], 1, random_float(&random, 0, 1));
        }
    }
}

static void assert_same_as_instance(const rig_skin *skin, const shader_path *path,
                                    const lmb_model *model, const lmb_bake *bake,
                                    const lmb_instance *instance) {
    rig_pose pose = {0};
    assert_true(lmb_instance_matrices(instance, bake, pose.model_from_mesh));
    const rig_skin expected = skin_rig(model, &pose, method_of(path));
    assert_same_skin(skin, &expected);
}

static void check_crowd(feedback *f, const shader_path *path, const lmb_model *model,
                        const lmb_bake *bake) {
    lmb_instance instances[CROWD];
    static rig_skin skins[CROWD];
    scatter(bake, instances);
    feedback_crowd(f, model, bake, instances, CROWD, skins);
    for (int i = 0; i < CROWD; i++) {
        assert_same_as_instance(&skins[i], path, model, bake, &instances[i]);
        const rig_pose pose = exact_pose(model, &instances[i]);
        const rig_skin exact = skin_rig(model, &pose, method_of(path));
        const bool is_stored_whole = i < CLIPS && !bake->half_floats;
        assert_near(skins_apart(&skins[i], &exact), 0,
                    (is_stored_whole ? 0 : bake->max_error) + ROUNDING);
    }
}

/* A whole turn has a frame at which its sign changes, and fades from a still pose cover every angle
 * on both sides of where they go the other way round. */
static void check_turns(feedback *f, const shader_path *path) {
    enum {
        COUNT = 64
    };
    const lmb_bake *bake = world.hinge.bakes[0];
    lmb_instance instances[COUNT] = {0};
    static rig_skin skins[COUNT];
    for (int i = 0; i < COUNT; i++) {
        const lmb_instance_desc desc = {.start_seconds = (float)i / COUNT, .fade_seconds = 1};
        lmb_instance_play(&instances[i], &bake->clips[i % 2], NULL);
        lmb_instance_play(&instances[i], &bake->clips[2], &desc);
        instances[i].fade = 0.4F;
    }
    feedback_crowd(f, world.hinge.model, bake, instances, COUNT, skins);
    for (int i = 0; i < COUNT; i++) {
        assert_same_as_instance(&skins[i], path, world.hinge.model, bake, &instances[i]);
    }
}

/* The last has finished its fade. */
static void check_exact_fades(feedback *f, const shader_path *path, const subject *own) {
    lmb_instance instances[CROWD];
    static rig_skin skins[CROWD];
    static rig_fade fades[CROWD];
    test_random random = {5};
    for (int i = 0; i < CROWD; i++) {
        const int clips[] = {i % CLIPS, (i + 1 + i / CLIPS % 2) % CLIPS};
        fades[i] = fade_rig(own->model, own->exact, clips, random_float(&random, 0, 1),
                            (float)(i + 1) / CROWD);
        instances[i] = fades[i].instance;
    }
    feedback_crowd(f, own->model, own->exact, instances, CROWD, skins);
    for (int i = 0; i < CROWD; i++) {
        assert_same_as_instance(&skins[i], path, own->model, own->exact, &instances[i]);
        const rig_skin played = skin_rig(own->model, &fades[i].played, method_of(path));
        assert_near(skins_apart(&skins[i], &played), 0, EXACT_FADE_METRES);
    }
}

/* A shader that knows nothing of exact fades reads such a bake as any other. */
static void check_as_plain_bake(feedback *f, const shader_path *path, const subject *own) {
    lmb_bake plain = *own->exact;
    plain.exact_fades = false;
    check_crowd(f, path, own->model, &plain);
}

static void path_matches_the_cpu(void **state) {
    const shader_path *path = *state;
    const subject *own = &world.stretched[path->weight_count ? path->weight_count / 4 - 1 : 2];
    feedback *f = feedback_create(path);
    if (path->has_exact_fades) {
        check_exact_fades(f, path, own);
        check_exact_fades(f, path, &world.rigid);
    } else if (path->palette == IN_BAKE) {
        check_as_plain_bake(f, path, own);
        for (int i = 0; i < 2; i++) {
            check_crowd(f, path, own->model, own->bakes[i]);
            check_crowd(f, path, world.rigid.model, world.rigid.bakes[i]);
        }
        check_turns(f, path);
    } else {
        check_pose(f, path, own->model);
        check_pose(f, path, path->palette == IN_UNIFORM_BUFFER ? world.rigid.model : world.crowded);
    }
    feedback_destroy(f);
}

/* Counts through every combination, of which ES 3.00 lacks those with buffer textures. Exact
 * fades, which are slow to compile, are tried with one form of each kind of weights. */
static bool path_numbered(language in, int number, shader_path *path, char *name, size_t size) {
    static const char *const palettes[] = {"uniform buffer", "buffer", "texture", "baked",
                                           "exact fades"};
    static const char *const weights[] = {"weights in a buffer", "weights in a texture",
                                          "4 weights", "8 weights"};
    const int form = number / 2 % 4;
    const int palette = number / 8;
    *path = (shader_path){.language = in,
                          .palette = (storage)lmb_min_int(palette, IN_BAKE),
                          .has_exact_fades = palette > IN_BAKE,
                          .first_bind = form % 2 * 3,
                          .weight_count = form < 2 ? 0 : 4 * (form - 1),
                          .influences = form == 0 ? IN_BUFFER : IN_TEXTURE,
                          .has_dual_quaternions = number % 2};
    snprintf(name, size, "%s, %s, %s", palettes[palette], weights[form],
             path->has_dual_quaternions ? "dual quaternions" : "linear");
    const bool repeats = path->has_exact_fades && (form == 0 || form == 3);
    return !repeats &&
           (in != GLSL_ES_300 || (path->palette != IN_BUFFER && path->influences != IN_BUFFER));
}

/* Takes "glsl", "es" or "hlsl". */
int main(int argc, char **argv) {
    const char *choice = argc > 1 ? argv[1] : "glsl";
    const language in = strcmp(choice, "hlsl") == 0 ? HLSL
                        : strcmp(choice, "es") == 0 ? GLSL_ES_300
                                                    : GLSL_330;
    enum {
        COMBINATIONS = 40
    };
    shader_path paths[COMBINATIONS];
    char names[COMBINATIONS][80];
    struct CMUnitTest tests[COMBINATIONS];
    size_t count = 0;
    for (int i = 0; i < COMBINATIONS; i++) {
        if (path_numbered(in, i, &paths[i], names[i], sizeof names[i])) {
            tests[count++] = (struct CMUnitTest){
                .name = names[i], .test_func = path_matches_the_cpu, .initial_state = &paths[i]};
        }
    }
    return _cmocka_run_group_tests("shaders", tests, count, set_up, tear_down);
}
