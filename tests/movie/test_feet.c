/* How far planted feet slide. Given a script, it prints that for the script's first role. */
#include "movie/script.h"

#include "limber/body.h"
#include "limber/source.h"
#include "source/source.h"

#include <stdio.h>
#include <string.h>

#define PLANTED_METRES 0.01F /* above the lowest that the joint comes */

enum {
    STEPS = 600,
    JOINTS = 4
};

/* Each ankle, and its toes. */
static const char *sole_name(const lmb_movie *movie, int index) {
    const lmb_model *model = lmb_movie_role(movie, 0)->model;
    const lmb_foot foot = lmb_model_foot(model, index / 2);
    return lmb_model_joint(model, index % 2 && foot.toes >= 0 ? foot.toes : foot.ankle).name;
}

/* While a heel or a toe is down, the least that any such joint moves over the ground is slide. It
 * is given as a share of the distance that the role goes meanwhile. */
static float slide_share(lmb_movie *movie) {
    static lmb_vec3 paths[JOINTS][STEPS + 1];
    const double step = lmb_movie_describe(movie)->seconds / STEPS;
    float lowest[JOINTS] = {FLT_MAX, FLT_MAX, FLT_MAX, FLT_MAX};
    const lmb_terrain terrain = lmb_movie_scene(movie, 0).stage.terrain;
    for (int i = 0; i <= STEPS; i++) {
        for (int joint = 0; joint < JOINTS; joint++) {
            paths[joint][i] = joint_at(movie, 0, sole_name(movie, joint), i * step);
            paths[joint][i].y -= lmb_terrain_height(&terrain, paths[joint][i].x, paths[joint][i].z);
            lowest[joint] = lmb_min(lowest[joint], paths[joint][i].y);
        }
    }
    float slid = 0;
    float walked = 0;
    int planted_steps = 0;
    for (int i = 0; i < STEPS; i++) {
        float least = FLT_MAX;
        for (int joint = 0; joint < JOINTS; joint++) {
            const lmb_vec3 moved = lmb_vec3_sub(paths[joint][i + 1], paths[joint][i]);
            if (paths[joint][i].y < lowest[joint] + PLANTED_METRES) {
                least = lmb_min(least, hypotf(moved.x, moved.z));
            }
        }
        if (least < FLT_MAX) {
            slid += least;
            walked += lmb_vec3_distance(lmb_movie_spot(movie, 0, i * step).position,
                                        lmb_movie_spot(movie, 0, (i + 1) * step).position);
            planted_steps++;
        }
    }
    assert_true(planted_steps > STEPS / 2); /* or the feet are not on the ground */
    return slid / walked;
}

/* The first role's vertices in the world, with Y above the ground. */
static void skin_at(lmb_movie *movie, double seconds, lmb_matrix *skinning, lmb_vec3 *points) {
    const lmb_scene scene = lmb_movie_scene(movie, seconds);
    const lmb_figure *figure = scene.figures;
    lmb_skin_matrices(figure->model, figure->model_from_joint, skinning);
    lmb_skin(figure->model, &(lmb_skin_desc){.matrices = skinning, .positions = (float *)points});
    const int count = lmb_model_describe(figure->model).vertex_count;
    for (int i = 0; i < count; i++) {
        points[i] = lmb_matrix_point(&figure->world_from_model, points[i]);
        points[i].y -= lmb_terrain_height(&scene.stage.terrain, points[i].x, points[i].z);
    }
}

/* The same share, by the stillest of the lowest vertices. An ankle moves as a foot rolls over its
 * heel, but the sole does not. */
static float sole_slide_share(lmb_movie *movie) {
    const lmb_model_info info = lmb_model_describe(lmb_movie_role(movie, 0)->model);
    lmb_matrix *skinning = lmb_allocate(NULL, (size_t)info.bind_count * sizeof *skinning);
    lmb_vec3 *from = lmb_allocate(NULL, 2 * (size_t)info.vertex_count * sizeof *from);
    assert_true(skinning && from);
    lmb_vec3 *to = from + info.vertex_count;
    const double step = 1.0 / 30;
    float slid = 0;
    float walked = 0;
    for (int frame = 0; frame + 1 < lmb_movie_describe(movie)->frame_count; frame++) {
        skin_at(movie, frame * step, skinning, from);
        skin_at(movie, (frame + 1) * step, skinning, to);
        float lowest = FLT_MAX;
        float least = FLT_MAX;
        for (int i = 0; i < info.vertex_count; i++) {
            lowest = lmb_min(from[i].y, lowest);
        }
        for (int i = 0; i < info.vertex_count; i++) {
            if (from[i].y < lowest + PLANTED_METRES) {
                least = lmb_min(hypotf(to[i].x - from[i].x, to[i].z - from[i].z), least);
            }
        }
        slid += least;
        walked += lmb_vec3_distance(lmb_movie_spot(movie, 0, frame * step).position,
                                    lmb_movie_spot(movie, 0, (frame + 1) * step).position);
    }
    lmb_release(skinning);
    lmb_release(from);
    return slid / walked;
}

static int write_ramp(void **state) {
    (void)state;
    ramp_terrain();
    return 0;
}

static void feet_slide_less_than_a_twentieth_of_the_way(void **state) {
    (void)state;
    static const char *const walks[] = {
        "<role><move forward='6'/></role>",
        "<role><move forward='6' seconds='8'/></role>",
        "<role heading='90'><move to='4 0 2' seconds='3'/></role>",
        "<role scale='0.6' heading='-120'><move forward='6' speed='1.5'/></role>",
        "<role heading='45'><move via='3 0 3; 0 0 7' to='3 0 11'/></role>",
        "<role><wait seconds='0.5'/><move forward='8'/><wait seconds='0.5'/></role>",
        "<terrain map='ramp.tga' size='20' height='5'/><role><move to='8 0 4'/></role>",
        "<terrain size='40' height='6' seed='3'/><role><move to='8 0 4'/></role>",
        "<role><move forward='3'/><turn by='90'/><move forward='3'/><turn by='180'/><wait/></role>",
    };
    for (int i = 0; i < LMB_COUNT_OF(walks); i++) {
        assert_near(slide_share(movie_of(walks[i])), 0, 0.05);
        assert_near(sole_slide_share(movie_of(walks[i])), 0, 0.05);
    }
}

static void the_measure_sees_a_figure_that_glides(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role><move forward='6' clip='idle'/></role>");
    assert_near(slide_share(movie), 1, 0.05);
    assert_near(sole_slide_share(movie), 1, 0.05);
}

static void feet_are_as_high_above_a_slope_as_above_a_floor(void **state) {
    (void)state;
    for (int i = 0; i < 20; i++) {
        const char *joint = i % 2 ? "LeftFoot" : "RightFoot";
        const lmb_vec3 level =
            joint_at(movie_of("<role heading='45'><move to='3 0 3'/></role>"), 0, joint, i * 0.13);
        lmb_movie *movie = movie_of("<terrain map='ramp.tga' size='20' height='5'/>"
                                    "<role heading='45'><move to='3 0 3'/></role>");
        const lmb_vec3 sloped = joint_at(movie, 0, joint, i * 0.13);
        assert_near(height_above_ramp(sloped), level.y, 2e-3);
    }
}

/* How much higher the left ankle is than the right, standing across a ramp that rises by 1 in 4. */
static float ankle_gap(const char *role) {
    char script[256];
    snprintf(script, sizeof script, "<terrain map='ramp.tga' size='20' height='5'/>%s", role);
    lmb_movie *movie = movie_of(script);
    return joint_at(movie, 0, "lFoot", 0).y - joint_at(movie, 0, "rFoot", 0).y;
}

static void feet_are_planted_whatever_they_are_called(void **state) {
    (void)state;
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    for (int i = 0; i < source->joint_count; i++) {
        const char **name = &source->joints[i].name;
        *name = strcmp(*name, "LeftFoot") == 0    ? "lFoot"
                : strcmp(*name, "RightFoot") == 0 ? "rFoot"
                                                  : *name;
    }
    assert_true(lmb_source_write(source, scratch_path("daz.glb"), NULL, NULL));
    lmb_source_destroy(source);
    lmb_movie *level = movie_of("<role model='daz.glb'/>");
    const lmb_vec3 apart =
        lmb_vec3_sub(joint_at(level, 0, "lFoot", 0), joint_at(level, 0, "rFoot", 0));
    assert_near(ankle_gap("<role model='daz.glb'/>"), apart.y + 0.25F * apart.x, 0.005);
}

static void a_role_takes_a_joint_map(void **state) {
    (void)state;
    write_scratch_text("neck.map", "[model]\nhead = Neck\n");
    const lmb_model *model = lmb_movie_role(movie_of("<role map='neck.map'/>"), 0)->model;
    assert_int_equal(lmb_model_find_role(model, "head"), lmb_model_find_joint(model, "Neck"));
    model = lmb_movie_role(movie_of("<role/>"), 0)->model;
    assert_int_equal(lmb_model_find_role(model, "head"), lmb_model_find_joint(model, "Head"));

    static const char script[] = "<movie><role\nmap='bad.map'/></movie>";
    lmb_movie_error error;
    write_scratch_text("bad.map", "[model]\nhead = Nose\n");
    assert_null(try_script(script, sizeof script - 1, &error));
    assert_contains(error.error.message, "film.xml:2:");
    assert_contains(error.error.message, "bad.map: line 2: mannequin has no joint \"Nose\"");
}

int main(int argc, char **argv) {
    if (argc > 1) {
        lmb_movie_error error;
        lmb_movie *movie = lmb_movie_load(argv[1], NULL, &error);
        if (!movie) {
            fprintf(stderr, "%s\n", error.error.message);
            return 1;
        }
        printf("soles %.1f%%, joints %.1f%%\n", 100 * (double)sole_slide_share(movie),
               100 * (double)slide_share(movie));
        lmb_movie_destroy(movie);
        return 0;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(feet_slide_less_than_a_twentieth_of_the_way),
        cmocka_unit_test(feet_are_as_high_above_a_slope_as_above_a_floor),
        cmocka_unit_test(feet_are_planted_whatever_they_are_called),
        cmocka_unit_test(a_role_takes_a_joint_map),
        cmocka_unit_test(the_measure_sees_a_figure_that_glides),
    };
    return cmocka_run_group_tests(tests, write_ramp, NULL);
}
