/* A chain of 5,000 joints goes through every reader and writer on a small stack. */
#define _POSIX_C_SOURCE 200809L

#include "fbx/fixture.h"
#include "limber/import.h"
#include "limber/pose.h"
#include "robustness/use.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    LINKS = 5000,
    STACK_BYTES = 128 << 10 /* 26 for each link, so nothing can recurse */
};

/* Each link is an eighth above its parent, which floats add up exactly. The root rises by 1 in a
 * second, and the last link carries a triangle. */
static const char *save_fbx_chain(void) {
    lmb_buffer file = {0};
    lmb_buffer_text(&file, "; FBX 7.4.0 project file\n"
                           "GlobalSettings: {\n" PROPERTIES(P("UnitScaleFactor", "100")) "}\n");
    lmb_buffer_text(&file, "Objects: {\n" MESH("", TRIANGLE)
                               TAKE CURVE(5, LINE("0," ONE_SECOND, "0.125,1.125")));
    for (int i = 0; i < LINKS; i++) {
        lmb_buffer_format(&file,
                          "Model: %d, \"Model::link%d\", \"LimbNode\" {\n" PROPERTIES(
                              P("Lcl Translation", "0,0.125,0")) "}\n",
                          1000 + i, i);
    }
    lmb_buffer_text(&file, "}\nConnections: {\n" LINK(2, 1) LINK(1000, 0)
                               TAKE_LINKS DRIVE(5, 91, 1000, "Lcl Translation", "Y"));
    for (int i = 1; i <= LINKS; i++) {
        lmb_buffer_format(&file, "C: \"OO\", %d, %d\n", i < LINKS ? 1000 + i : 1, 999 + i);
    }
    lmb_buffer_text(&file, "}\n");
    const char *path = write_scratch("chain.fbx", file.data, file.size);
    lmb_buffer_release(&file);
    return path;
}

static const char *save_md5_chain(void) {
    lmb_buffer file = {0};
    lmb_buffer_format(
        &file, "MD5Version 10\ncommandline \"\"\nnumJoints %d\nnumMeshes 0\njoints {\n", LINKS);
    for (int i = 0; i < LINKS; i++) {
        lmb_buffer_format(&file, "\"link%d\" %d ( 0 0 %de-3 ) ( 0 0 0 )\n", i, i - 1,
                          125 * (i + 1));
    }
    lmb_buffer_text(&file, "}\n");
    const char *path = write_scratch("chain.md5mesh", file.data, file.size);
    lmb_buffer_release(&file);
    return path;
}

#ifdef READS_COLLADA
static const char *save_collada_chain(void) {
    lmb_buffer file = {0};
    lmb_buffer_text(&file, "<COLLADA><visual_scene>");
    for (int i = 0; i < 2 * LINKS; i++) {
        lmb_buffer_text(&file, i < LINKS ? "<node><translate>0 0.125 0</translate>" : "</node>");
    }
    lmb_buffer_text(&file, "</visual_scene></COLLADA>");
    const char *path = write_scratch("chain.dae", file.data, file.size);
    lmb_buffer_release(&file);
    return path;
}
#endif

typedef struct errand {
    const char *from;
    const char *through; /* converted to first, or NULL */
    int clip_files;      /* 1 to give the file as its own clip file too */
    lmb_error error;
    lmb_model *model;
    float top; /* the height of the highest joint, at the end of the last clip */
} errand;

static void *import_and_pose(void *context) {
    errand *job = context;
    const lmb_import_desc desc = {.clip_paths = &job->from, .clip_path_count = job->clip_files};
    if (!job->through) {
        job->model = lmb_import(job->from, &desc, &job->error);
    } else if (lmb_convert(job->from, job->through, &desc, &job->error)) {
        job->model = lmb_import(job->through, NULL, &job->error);
    }
    if (!job->model) {
        return NULL;
    }
    const lmb_model_info info = lmb_model_describe(job->model);
    lmb_pose *pose = lmb_pose_create(job->model, NULL, NULL);
    lmb_matrix *joints = calloc((size_t)info.joint_count, sizeof *joints);
    lmb_pose_sample(pose, lmb_model_clip(job->model, info.clip_count - 1), 9, LMB_WRAP_CLAMP);
    const bool posed = lmb_pose_joint_matrices(pose, joints);
    for (int i = 0; posed && i < info.joint_count; i++) {
        job->top = lmb_max(joints[i].m[1][3], job->top);
    }
    free(joints);
    lmb_pose_destroy(pose);
    return NULL;
}

static void assert_reaches(errand job, float top) {
    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, STACK_BYTES), 0);
    assert_int_equal(pthread_create(&thread, &attributes, import_and_pose, &job), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    assert_string_equal(job.error.message, "");
    assert_true(lmb_model_describe(job.model).joint_count >= LINKS);
    assert_near(job.top, top, 0.05); /* the default tolerance, for a figure so tall */
    use_model(job.model);
    lmb_model_destroy(job.model);
}

static void a_long_chain_is_read_merged_and_written(void **state) {
    (void)state;
    const float top = LINKS / 8.0F + 1;
    const char *chain = save_fbx_chain();
    assert_reaches((errand){.from = chain, .clip_files = 1}, top);
    assert_reaches((errand){.from = chain, .through = scratch_path("chain.m3d")}, top);
    assert_reaches((errand){.from = chain, .through = scratch_path("chain.limber")}, top);
    assert_reaches(
        (errand){.from = scratch_path("chain.limber"), .through = scratch_path("chain.glb")}, top);
    assert_reaches((errand){.from = save_md5_chain()}, LINKS / 8.0F);
    /* The last link gets an End Site, a quarter of a link further on. */
    assert_reaches((errand){.from = chain, .through = scratch_path("chain.bvh")}, top + 1 / 32.0F);
#ifdef READS_COLLADA
    assert_reaches((errand){.from = save_collada_chain()}, LINKS / 8.0F);
#endif
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_chain_is_read_merged_and_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
