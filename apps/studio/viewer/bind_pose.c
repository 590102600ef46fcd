/* An inverse bind says where its joint was in the space of a mesh, but no format says where that
 * space was. The first mesh is stood upright, and the others join it by the joints they share. */
#include "viewer/bind_pose.h"

#include "base/maths.h"
#include "base/memory.h"
#include "limber/mesh.h"

#include <string.h>

enum {
    WEIGHTS_READ = 8
};

typedef struct binding {
    const lmb_model *model;
    lmb_model_info info;
    lmb_matrix *model_from_joint;
    bool *is_placed; /* for each joint */
    bool *is_used;   /* for each bind, by the mesh in hand */
    lmb_matrix model_from_mesh;
    bool has_mesh_space;
} binding;

static void rest_on_parents(const binding *self) {
    for (int i = 0; i < self->info.joint_count; i++) {
        const lmb_joint joint = lmb_model_joint(self->model, i);
        const lmb_matrix own = lmb_matrix_from_transform(&joint.rest);
        if (!self->is_placed[i]) {
            self->model_from_joint[i] =
                joint.parent < 0 ? own
                                 : lmb_matrix_mul(&self->model_from_joint[joint.parent], &own);
        }
    }
}

static lmb_matrix skinning_matrix(const binding *self, lmb_bind bind) {
    return lmb_matrix_mul(&self->model_from_joint[bind.joint], &bind.joint_from_mesh);
}

/* The mesh space that a joint at rest gives, turned to the nearest axes: the rest pose may lean,
 * but files differ from their meshes only by quarter turns and units. */
static lmb_matrix upright_space(const binding *self, lmb_bind root) {
    const lmb_matrix leaning = skinning_matrix(self, root);
    lmb_matrix upright = {0};
    for (int column = 0; column < 3; column++) {
        int row = 0;
        for (int i = 1; i < 3; i++) {
            row = fabsf(leaning.m[i][column]) > fabsf(leaning.m[row][column]) ? i : row;
        }
        upright.m[row][column] =
            copysignf(lmb_vec3_length(lmb_matrix_column(&leaning, column)), leaning.m[row][column]);
    }
    lmb_matrix mesh_from_root;
    if (!(lmb_matrix_determinant(&upright) * lmb_matrix_determinant(&leaning) > 0) ||
        !lmb_matrix_invert(&root.joint_from_mesh, &mesh_from_root)) {
        return leaning;
    }
    const lmb_vec3 shift =
        lmb_vec3_sub(lmb_matrix_column(&self->model_from_joint[root.joint], 3),
                     lmb_matrix_point(&upright, lmb_matrix_column(&mesh_from_root, 3)));
    /* A small shift is the rest pose crouching, and the mesh's own origin is the better ground. */
    if (lmb_vec3_length(shift) > 0.2F * lmb_box_longest_side(self->info.bounds)) {
        upright.m[0][3] = shift.x;
        upright.m[1][3] = shift.y;
        upright.m[2][3] = shift.z;
    }
    return upright;
}

/* Returns how many binds move the mesh. */
static int mark_binds(const binding *self, lmb_mesh mesh) {
    memset(self->is_used, 0, (size_t)self->info.bind_count * sizeof *self->is_used);
    int used = 0;
    for (int i = 0; i < mesh.vertex_count; i++) {
        lmb_influence weights[WEIGHTS_READ];
        const int count =
            lmb_model_influences(self->model, mesh.first_vertex + i, weights, WEIGHTS_READ);
        for (int j = 0; j < lmb_min_int(count, WEIGHTS_READ); j++) {
            used += !self->is_used[weights[j].bind];
            self->is_used[weights[j].bind] = true;
        }
    }
    return used;
}

static void find_mesh_space(binding *self) {
    lmb_bind root = {.joint = self->info.joint_count};
    for (int i = 0; i < self->info.bind_count; i++) {
        const lmb_bind bind = lmb_model_bind(self->model, i);
        if (self->is_used[i] && self->is_placed[bind.joint]) {
            self->model_from_mesh = skinning_matrix(self, bind);
            return;
        }
        root = self->is_used[i] && bind.joint < root.joint ? bind : root;
    }
    /* A limb that is a mesh of its own keeps the last space, unless that is far from its joint. */
    lmb_matrix mesh_from_root = LMB_MATRIX_IDENTITY;
    lmb_matrix_invert(&root.joint_from_mesh, &mesh_from_root);
    const lmb_vec3 place =
        lmb_matrix_point(&self->model_from_mesh, lmb_matrix_column(&mesh_from_root, 3));
    const lmb_vec3 resting = lmb_matrix_column(&self->model_from_joint[root.joint], 3);
    if (!self->has_mesh_space ||
        lmb_vec3_distance(place, resting) > 0.2F * lmb_box_longest_side(self->info.bounds)) {
        self->model_from_mesh = upright_space(self, root);
    }
    self->has_mesh_space = true;
}

static void place_joints(const binding *self) {
    for (int i = 0; i < self->info.bind_count; i++) {
        const lmb_bind bind = lmb_model_bind(self->model, i);
        lmb_matrix mesh_from_joint;
        if (self->is_used[i] && !self->is_placed[bind.joint] &&
            lmb_matrix_invert(&bind.joint_from_mesh, &mesh_from_joint)) {
            self->model_from_joint[bind.joint] =
                lmb_matrix_mul(&self->model_from_mesh, &mesh_from_joint);
            self->is_placed[bind.joint] = true;
        }
    }
    rest_on_parents(self);
}

/* Returns how many binds move the mesh, and marks them; or 0 if it is rigid. */
static int mark_skin(const binding *self, int mesh) {
    const int used = mark_binds(self, lmb_model_mesh(self->model, mesh));
    return used > 1 ? used : 0;
}

static void bind_mesh(binding *self, int mesh) {
    if (mark_skin(self, mesh)) {
        find_mesh_space(self);
        place_joints(self);
    }
}

lmb_matrix *viewer_bind_pose(const lmb_model *model, lmb_arena *arena) {
    binding self = {.model = model, .info = lmb_model_describe(model)};
    self.model_from_joint = LMB_NEW(arena, lmb_matrix, self.info.joint_count);
    self.is_placed = LMB_NEW(arena, bool, self.info.joint_count);
    self.is_used = LMB_NEW(arena, bool, self.info.bind_count);
    if (!self.model_from_joint || !self.is_placed || !self.is_used) {
        return NULL;
    }
    rest_on_parents(&self);
    int body = 0;
    int most = 0;
    for (int i = 0; i < self.info.mesh_count; i++) {
        const int used = mark_skin(&self, i);
        body = used > most ? i : body;
        most = lmb_max_int(used, most);
    }
    for (int i = 0; i < self.info.mesh_count; i++) {
        bind_mesh(&self, (body + i) % self.info.mesh_count);
    }
    return self.model_from_joint;
}
