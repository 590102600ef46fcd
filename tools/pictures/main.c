/* Writes the lesson's arm, and draws its diagrams. tools/make-pictures runs it. */
#include "diagrams.h"
#include "rig.h"

#include "base/file.h"
#include "base/memory.h"

#include <stdio.h>

static const struct diagram {
    const char *name;
    svg (*draw)(arm *it);
} diagrams[] = {{"spaces", draw_spaces},     {"bind", draw_bind},         {"keys", draw_keys},
                {"blending", draw_blending}, {"skinning", draw_skinning}, {"morphs", draw_morphs},
                {"baking", draw_baking}};

static bool draw_all(arm *it, const char *folder, lmb_error *error) {
    for (int i = 0; i < LMB_COUNT_OF(diagrams); i++) {
        char path[LMB_MAX_PATH];
        snprintf(path, sizeof path, "%s/%s.svg", folder, diagrams[i].name);
        svg drawing = diagrams[i].draw(it);
        if (!svg_save(&drawing, path, error)) {
            return false;
        }
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("Usage: draw-lesson ARM.glb FOLDER\n", stderr);
        return 2;
    }
    lmb_error error = {0};
    arm it;
    bool drawn = write_arm(argv[1], &error) && arm_open(&it, argv[1]);
    if (drawn) {
        drawn = draw_all(&it, argv[2], &error);
        arm_close(&it);
    }
    if (error.code != LMB_OK) {
        fprintf(stderr, "draw-lesson: %s\n", error.message);
    }
    return drawn ? 0 : 1;
}
