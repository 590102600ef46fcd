#include "runtime/outline.h"

#include <ctype.h>

void add_skin(lmb_source *source, int joint) {
    static const lmb_vec3 corners[] = {{0, 0, 0}, {0.1F, 0, 0}, {0, 0.1F, 0}};
    static const uint32_t indices[] = {0, 1, 2};
    static const lmb_part part = {-1, 0, 3};
    *lmb_source_add_mesh(source, "") = (lmb_source_mesh){
        "belt",          joint,         3, corners, .index_count = 3, .indices = indices,
        .part_count = 1, .parts = &part};
}

lmb_source outline(const char *names, const char *parents, const char *kinds) {
    lmb_source source = lmb_source_make("outline", NULL, NULL);
    for (int i = 0; parents[i]; i++) {
        const int kind = tolower(kinds[i]);
        lmb_source_joint *joint =
            lmb_source_add_joint(&source, lmb_arena_string(&source.arena, names + i, 1));
        joint->parent = parents[i] == '-' ? -1 : parents[i] - '0';
        joint->kind = kind == 'b'   ? LMB_JOINT_BONE
                      : kind == 'n' ? LMB_JOINT_NODE
                                    : LMB_JOINT_HELPER;
        joint->rest.translation.y = 1;
        if (kind != kinds[i]) {
            add_skin(&source, i);
        }
    }
    return source;
}

lmb_model *cook_outline(lmb_source source) {
    lmb_model *model = cook_rig(&source, 1e-5F);
    lmb_source_release(&source);
    return model;
}
