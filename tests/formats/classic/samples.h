/* One arm in each text format.
 *
 * It is a triangle that faces +Z: (0, 0, 0) on the shoulder, (0, 2.5, 0) on the elbow, and (1, 1,
 * 0) half on each. The elbow is at (0, 1, 0), and in half a second turns a quarter about +Z. The
 * OBJ is the end of that. */
#ifndef LMB_TESTS_FORMATS_CLASSIC_SAMPLES_H
#define LMB_TESTS_FORMATS_CLASSIC_SAMPLES_H

#include "reading.h"

extern const char arm_m3d[], arm_md5mesh[], arm_md5anim[], arm_dae[], arm_obj[], arm_mtl[];

/* Only the joints. In three frames the shoulder moves by 2 along X, and turns a quarter about Z. */
extern const char arm_bvh[];

/* One red pixel, and one blue. */
#define RED_TGA "\0\0\2\0\0\0\0\0\0\0\0\0\1\0\1\0\30\0\0\0\377"
#define BLUE_TGA "\0\0\2\0\0\0\0\0\0\0\0\0\1\0\1\0\30\0\377\0\0"

void assert_arm_is_bent(reading *file);

#endif
