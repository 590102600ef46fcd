#include "source/fixtures.h"

#include "base/maths.h"
#include "source/evaluate.h"
#include "source/hierarchy.h"

double lmb_vertical_view_radians(double horizontal_radians, double aspect) {
    return 2 * atan(tan(horizontal_radians / 2) / aspect);
}

static void limit_numbers(lmb_source_fixture *fixture) {
    const float huge = 1e9F;
    const lmb_vec3 color = {lmb_clamp(fixture->color.x, 0, huge),
                            lmb_clamp(fixture->color.y, 0, huge),
                            lmb_clamp(fixture->color.z, 0, huge)};
    const float brightest = fmaxf(fmaxf(color.x, color.y), fmaxf(color.z, 1));
    fixture->color = (lmb_vec3){color.x / brightest, color.y / brightest, color.z / brightest};
    fixture->intensity = brightest * lmb_clamp(fixture->intensity, 0, huge);
    fixture->outer_radians = lmb_clamp(fixture->outer_radians, 1e-4F, 3.14F);
    fixture->inner_radians = lmb_clamp(fixture->inner_radians, 0, 0.999F * fixture->outer_radians);
    fixture->aspect = lmb_clamp(fixture->aspect, 1e-3F, 1e3F);
    fixture->height_metres = lmb_clamp(fixture->height_metres, 1e-6F, huge);
    fixture->near_metres = lmb_clamp(fixture->near_metres, 1e-6F, huge);
    fixture->far_metres = lmb_clamp(fixture->far_metres, 2 * fixture->near_metres, 2 * huge);
}

static bool put_first(lmb_source *source, const lmb_source_fixture **list,
                      lmb_source_fixture fixture) {
    fixture.next = *list;
    const lmb_source_fixture *copy = lmb_arena_copy(&source->arena, &fixture, 1, sizeof fixture);
    *list = copy ? copy : *list;
    return copy != NULL;
}

bool lmb_source_add_fixture(lmb_source *source, int joint, lmb_source_fixture fixture) {
    limit_numbers(&fixture);
    return put_first(source, &source->joints[joint].fixtures, fixture);
}

/* ---- Lifting ---- */

/* How a joint hangs on the nearest one that stays, which may be itself. */
typedef struct mount {
    int holder; /* or -1 */
    bool moves;
    lmb_matrix holder_from_joint;
} mount;

/* Its parent's mount is known. */
static mount find_mount(const lmb_source *source, const mount *mounts, int index, bool moves) {
    const lmb_source_joint *joint = &source->joints[index];
    if (!joint->is_scenery && joint->kind != LMB_JOINT_HELPER) {
        return (mount){index, false, LMB_MATRIX_IDENTITY};
    }
    const mount above =
        joint->parent < 0 ? (mount){-1, false, LMB_MATRIX_IDENTITY} : mounts[joint->parent];
    const lmb_matrix local = lmb_matrix_from_transform(&joint->rest);
    return (mount){above.holder, above.moves || moves,
                   lmb_matrix_mul(&above.holder_from_joint, &local)};
}

static bool lift(lmb_source *source, const mount *from, lmb_source_fixture fixture) {
    const lmb_matrix local = lmb_matrix_from_transform(&fixture.place);
    const lmb_matrix place = lmb_matrix_mul(&from->holder_from_joint, &local);
    fixture.place = lmb_transform_from_matrix(&place);
    fixture.place.scale = (lmb_vec3){1, 1, 1};
    fixture.moves |= from->moves;
    if (!lmb_all_finite(&fixture.place.translation.x, 3) ||
        !lmb_all_finite(&fixture.place.rotation.x, 4)) {
        fixture.kind = LMB_FIXTURE_OTHER;
    }
    return put_first(source,
                     from->holder < 0 ? &source->fixtures : &source->joints[from->holder].fixtures,
                     fixture);
}

static bool has_fixtures(const lmb_source *source) {
    bool found = false;
    for (int i = 0; !found && i < source->joint_count; i++) {
        found = source->joints[i].fixtures != NULL;
    }
    return found;
}

bool lmb_source_lift_fixtures(lmb_source *source, lmb_arena *scratch) {
    if (!has_fixtures(source)) {
        return true;
    }
    const int count = source->joint_count;
    const int *order = lmb_source_walk_joints(source, scratch);
    const bool *is_animated = order ? lmb_find_animated_joints(source, scratch) : NULL;
    mount *mounts = is_animated ? LMB_NEW(scratch, mount, count) : NULL;
    const lmb_source_fixture **own =
        mounts ? LMB_NEW(scratch, const lmb_source_fixture *, count) : NULL;
    if (!own) {
        return false;
    }

    for (int i = 0; i < count; i++) {
        mounts[order[i]] = find_mount(source, mounts, order[i], is_animated[order[i]]);
        own[i] = source->joints[i].fixtures;
        source->joints[i].fixtures = NULL;
    }
    for (int i = count - 1; i >= 0; i--) { /* since each is put first */
        for (const lmb_source_fixture *fixture = own[i]; fixture; fixture = fixture->next) {
            if (!lift(source, &mounts[i], *fixture)) {
                return false;
            }
        }
    }
    return true;
}
