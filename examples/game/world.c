#include "world.h"

const float world_outline[WORLD_POINTS][2] = {
    {-1000, 0},    {4, 0},        {4, 0.14F},    {4.4F, 0.14F}, {4.4F, 0.28F},
    {4.8F, 0.28F}, {4.8F, 0.42F}, {5.2F, 0.42F}, {5.2F, 0.56F}, {5.6F, 0.56F},
    {5.6F, 0.7F},  {8, 0.7F},     {11, 0},       {30, 0},       {1000, 0}};

lmb_ray_hit world_ground_at(lmb_vec3 point) {
    int i = 0;
    while (i + 2 < WORLD_POINTS && world_outline[i + 1][0] <= point.z) {
        i++;
    }
    const float *from = world_outline[i];
    const float *to = world_outline[i + 1];
    const float slope = (to[1] - from[1]) / (to[0] - from[0]);
    return (lmb_ray_hit){{point.x, from[1] + slope * (point.z - from[0]), point.z}, {0, 1, -slope}};
}

bool world_cast_down(void *context, lmb_vec3 from, float length, lmb_ray_hit *hit) {
    (void)context;
    *hit = world_ground_at(from);
    return hit->point.y <= from.y && hit->point.y >= from.y - length;
}
