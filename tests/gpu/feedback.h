/* Runs one path of the shaders for users, and reads the vertices back by transform feedback. */
#ifndef LMB_TESTS_GPU_FEEDBACK_H
#define LMB_TESTS_GPU_FEEDBACK_H

#include "gpu/rig.h"

typedef enum language {
    GLSL_330,
    GLSL_ES_300,
    HLSL /* translated to GLSL by glslangValidator and spirv-cross */
} language;

typedef enum storage {
    IN_UNIFORM_BUFFER, /* in HLSL, a constant buffer */
    IN_BUFFER,         /* a buffer texture; in HLSL, a structured buffer */
    IN_TEXTURE,
    IN_BAKE
} storage;

typedef struct shader_path {
    language language;
    storage palette;
    int weight_count;   /* 4, 8, or 0 for any number */
    storage influences; /* for any number */
    bool has_dual_quaternions;
    bool has_exact_fades; /* with a bake */
    int first_bind;       /* in any other palette */
} shader_path;

enum {
    MOST_UNIFORM_BINDS = 64
};

typedef struct feedback feedback;

/* Needs a current context with a framebuffer. It fails the test if the shader does not compile. */
feedback *feedback_create(const shader_path *path);
void feedback_destroy(feedback *f);

rig_skin feedback_pose(feedback *f, const lmb_model *model, const rig_pose *pose);

/* One instanced draw, which fills a skin for each instance. */
void feedback_crowd(feedback *f, const lmb_model *model, const lmb_bake *bake,
                    const lmb_instance *instances, int count, rig_skin *skins);

#endif
