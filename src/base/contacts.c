#include "base/contacts.h"

#include "base/assert.h"
#include "base/maths.h"

/* In leg lengths. Animators and capture systems miss the floor by a little, so a point's ground is
 * the lowest that it comes in the clip, within these bounds. */
static const float DEEPEST_GROUND = -0.03F;
static const float HIGHEST_GROUND = 0.12F;
static const float DOWN_HEIGHT = 0.016F;   /* above that ground: surely down */
static const float LIFTED_HEIGHT = 0.055F; /* surely not */
static const float SLIP_SPEED = 0.3F;      /* a second; it grows with the speed of the swing */

static lmb_vec3 point_at(const lmb_foot_paths *paths, int sample, int point) {
    return paths->points[sample * paths->point_count + point];
}

/* Over the ground, from this sample to the next. */
static lmb_vec3 step_velocity(const lmb_foot_paths *paths, int sample, int point) {
    const lmb_vec3 step =
        lmb_vec3_sub(point_at(paths, sample + 1, point), point_at(paths, sample, point));
    return (lmb_vec3){step.x / paths->step_seconds, 0, step.z / paths->step_seconds};
}

static float ground_of(const lmb_foot_paths *paths, int point) {
    float lowest = FLT_MAX;
    for (int sample = 0; sample < paths->sample_count; sample++) {
        lowest = lmb_min(point_at(paths, sample, point).y, lowest);
    }
    return lmb_clamp(lowest, DEEPEST_GROUND * paths->leg_length,
                     HIGHEST_GROUND * paths->leg_length);
}

/* ---- The ground's velocity ---- */

/* Lists the speeds along an axis of the points that are down, and returns how many there are. Those
 * further than `reach` from the velocity `near` are left out. */
static int list_speeds(const lmb_foot_paths *paths, lmb_vec3 axis, lmb_vec3 near, float reach,
                       float *speeds) {
    int count = 0;
    for (int point = 0; point < paths->point_count; point++) {
        const float top = ground_of(paths, point) + DOWN_HEIGHT * paths->leg_length;
        for (int sample = 0; sample + 1 < paths->sample_count; sample++) {
            const lmb_vec3 velocity = step_velocity(paths, sample, point);
            const bool is_down = point_at(paths, sample, point).y <= top;
            if (is_down && lmb_vec3_distance(velocity, near) <= reach) {
                speeds[count++] = lmb_vec3_dot(velocity, axis);
            }
        }
    }
    return count;
}

static float median_speed(const lmb_foot_paths *paths, lmb_vec3 axis, float *scratch) {
    const int count = list_speeds(paths, axis, (lmb_vec3){0, 0, 0}, FLT_MAX, scratch);
    return count > 0 ? lmb_select(scratch, count, count / 2) : 0;
}

static float mean_speed(const lmb_foot_paths *paths, lmb_vec3 axis, lmb_vec3 median,
                        float *scratch) {
    const int count = list_speeds(paths, axis, median, lmb_vec3_length(median) / 10, scratch);
    float sum = lmb_vec3_dot(median, axis);
    for (int i = 0; i < count; i++) {
        sum += scratch[i];
    }
    return sum / (float)(count + 1);
}

/* The median ignores feet that skim the ground as they swing. The mean of what is near it then
 * evens out a foot that does not move at quite one speed. */
lmb_vec3 lmb_ground_velocity(const lmb_foot_paths *paths, float *scratch) {
    LMB_ASSERT(paths->sample_count >= 2 && paths->step_seconds > 0);
    const lmb_vec3 x = {1, 0, 0};
    const lmb_vec3 z = {0, 0, 1};
    const lmb_vec3 median = {median_speed(paths, x, scratch), 0, median_speed(paths, z, scratch)};
    return (lmb_vec3){mean_speed(paths, x, median, scratch), 0,
                      mean_speed(paths, z, median, scratch)};
}

/* ---- Contacts ---- */

/* Of the steps before and after a sample, the slower. So the moment of landing counts as planted.
 */
static float slip_speed(const lmb_foot_paths *paths, int sample, int point, lmb_vec3 ground) {
    const int before = lmb_max_int(sample - 1, 0);
    const int after = lmb_min_int(sample, paths->sample_count - 2);
    return lmb_min(lmb_vec3_distance(step_velocity(paths, before, point), ground),
                   lmb_vec3_distance(step_velocity(paths, after, point), ground));
}

static float mean_slip_speed(const lmb_foot_paths *paths, int point, lmb_vec3 ground) {
    float sum = 0;
    for (int sample = 0; sample + 1 < paths->sample_count; sample++) {
        sum += lmb_vec3_distance(step_velocity(paths, sample, point), ground);
    }
    return sum / (float)(paths->sample_count - 1);
}

void lmb_find_contacts(const lmb_foot_paths *paths, int first, int end, lmb_vec3 ground_velocity,
                       float *contacts) {
    LMB_ASSERT(paths->sample_count >= 2 && 0 <= first && end <= paths->point_count);
    const float leg = paths->leg_length;
    for (int sample = 0; sample < paths->sample_count; sample++) {
        contacts[sample] = 0;
    }
    for (int point = first; point < end; point++) {
        const float ground = ground_of(paths, point);
        const float slow =
            lmb_max(SLIP_SPEED * leg, 0.3F * mean_slip_speed(paths, point, ground_velocity));
        for (int sample = 0; sample < paths->sample_count; sample++) {
            const float height = point_at(paths, sample, point).y - ground;
            const float speed = slip_speed(paths, sample, point, ground_velocity);
            const float contact = lmb_ramp(LIFTED_HEIGHT * leg, DOWN_HEIGHT * leg, height) *
                                  lmb_ramp(2 * slow, slow, speed);
            contacts[sample] = lmb_max(contact, contacts[sample]);
        }
    }
}
