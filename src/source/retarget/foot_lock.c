/* The locks are those that minimise
 *
 *     the sum of  lock[i]^2  +  weight[i] * (lock[i + 1] - lock[i] + slip[i])^2
 *
 * The weight is great while the foot is planted, so there the lock undoes the slip. In the air
 * there is no slip and little weight, so it fades. Setting the derivatives to zero gives a
 * tridiagonal system, which the Thomas algorithm solves in one sweep each way. */
#include "source/retarget/foot_lock.h"

#include "base/assert.h"
#include "base/maths.h"

/* How long a lock takes to fade, which makes a weight of (seconds / step)^2. */
static const double PLANTED_SECONDS = 8;
static const double LIFTED_SECONDS = 0.1;

static lmb_vec3 scaled(lmb_vec3 v, double factor) {
    return lmb_vec3_scale(v, (float)factor);
}

/* The gap at the seam is spread over the steps, where each gives most easily. */
static void close_loop(lmb_lock_step *steps, int count) {
    const lmb_vec3 gap = lmb_vec3_sub(steps[0].lock, steps[count - 1].lock);
    double total = 0;
    for (int i = 0; i + 1 < count; i++) {
        total += 1 / steps[i].weight;
    }
    double share = -0.5;
    for (int i = 0; i < count; i++) {
        steps[i].lock = lmb_vec3_add(steps[i].lock, scaled(gap, share));
        share += i + 1 < count ? 1 / (steps[i].weight * total) : 0;
    }
}

void lmb_solve_foot_lock(lmb_lock_step *steps, int count, float step_seconds, bool is_looped) {
    LMB_ASSERT(count >= 2 && step_seconds > 0);
    for (int i = 0; i + 1 < count; i++) {
        const double seconds =
            LIFTED_SECONDS * pow(PLANTED_SECONDS / LIFTED_SECONDS, (double)steps[i].contact);
        steps[i].weight = pow(seconds / (double)step_seconds, 2);
        steps[i].slip = lmb_vec3_scale(steps[i].slip, lmb_min(2 * steps[i].contact, 1));
    }
    /* Going forwards, the frames up to i come to one term, stiffness * (lock[i] - mean)^2, and the
     * mean is kept in `lock`. In this form no large numbers are subtracted. */
    double stiffness = 1;
    steps[0].lock = (lmb_vec3){0, 0, 0};
    for (int i = 0; i + 1 < count; i++) {
        steps[i].carry = steps[i].weight / (stiffness + steps[i].weight);
        stiffness = 1 + stiffness * steps[i].carry;
        steps[i + 1].lock = scaled(lmb_vec3_sub(steps[i].lock, steps[i].slip), 1 - 1 / stiffness);
    }
    for (int i = count - 2; i >= 0; i--) {
        steps[i].lock = lmb_vec3_lerp(steps[i].lock, lmb_vec3_add(steps[i + 1].lock, steps[i].slip),
                                      (float)steps[i].carry);
    }
    if (is_looped) {
        close_loop(steps, count);
    }
}
