/* Collada files for tests, each made by editing the arm of classic/samples.h. */
#ifndef LMB_TESTS_FORMATS_COLLADA_FIXTURE_H
#define LMB_TESTS_FORMATS_COLLADA_FIXTURE_H

#include "formats/classic/samples.h"

#define FLOATS(id, stride, values)                                                                 \
    "<source id='" id "'><float_array>" values "</float_array><technique_common>"                  \
    "<accessor stride='" #stride "'/></technique_common></source>"
#define NAMES(id, values) "<source id='" id "'><Name_array>" values "</Name_array></source>"
#define INPUT(semantic, id) "<input semantic='" semantic "' source='#" id "'/>"

/* A channel with its sampler. `more` is further sources, and `inputs` the inputs for them. */
#define CURVE_WITH(id, target, times, stride, values, more, inputs)                                \
    FLOATS(id "-t", 1, times)                                                                      \
    FLOATS(id "-v", stride, values)                                                                \
    more "<sampler id='" id "-s'>" INPUT("INPUT", id "-t") INPUT("OUTPUT", id "-v") inputs         \
        "</sampler><channel source='#" id "-s' target='" target "'/>"
#define CURVE(id, target, times, stride, values)                                                   \
    CURVE_WITH(id, target, times, stride, values, "", "")

/* The arm, with the first of each pair of strings replaced by the second. In the first, "..."
 * stands for whatever lies between the two parts. */
#define ARM_WITH(...) arm_with((const char *const[]){__VA_ARGS__, NULL})
const char *arm_with(const char *const *edits);

/* The first half of a pair that replaces all the animations, and one that unskins the arm. */
#define THE_ANIMATION "<animation id='bend'>...</animation>"
#define RIGID                                                                                      \
    "<instance_controller url='#skin'>", "<instance_geometry url='#arm'>",                         \
        "</instance_controller>", "</instance_geometry>"

const lmb_source *read_collada(reading *file, const char *text);

/* The same, after reading it with each of its allocations failing. */
const lmb_source *read_collada_hard(reading *file, const char *text);

/* The arm's third vertex, which is at (0, 2.5, 0) and wholly on the elbow. */
lmb_vec3 posed_tip(reading *file, int clip, float seconds);

/* Where that is when the elbow has turned so far about Z. */
lmb_vec3 tip_at(double degrees);

#endif
