/* Collada files for tests, each made by editing the arm of classic/samples.h. */
#ifndef LMB_TESTS_FORMATS_COLLADA_FIXTURE_H
#define LMB_TESTS_FORMATS_COLLADA_FIXTURE_H

#include "formats/classic/samples.h"
#include "formats/collada/document.h"

#define FLOATS(id, stride, values)                                                                 \
    "<source id='" id "'><float_array>" values "</float_array><technique_common>"                  \
    "<accessor stride='" #stride "'/></technique_common></source>"
#define NAMES(id, values) "<source id='" id "'><Name_array>" values "</Name_array></source>"
#define INPUT(semantic, id) "<input semantic='" semantic "' source='#" id "'/>"
#define BY_POINT INPUT("VERTEX", "vertices")
#define INPUT_AT(offset, semantic, id)                                                             \
    "<input semantic='" semantic "' source='#" id "' offset='" #offset "'/>"
#define FOUR(text) text text text text

#define GEOMETRY(id, points, content)                                                              \
    "<geometry id='" id "'><mesh>" FLOATS(id "-p", 3, points) "<vertices>" INPUT(                  \
        "POSITION", id "-p") "</vertices>" content "</mesh></geometry>"
#define SHOWN(id) "<node><instance_geometry url='#" id "'/></node>"
#define DOCUMENT(libraries, nodes)                                                                 \
    "<COLLADA>" libraries "<visual_scene>" nodes "</visual_scene></COLLADA>"
#define ANIMATION(attributes, content) "<animation " attributes ">" content "</animation>"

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

#define SPIN "elbow/spin.ANGLE"

/* The first halves of pairs, and whole ones. */
#define THE_POLYGONS "<triangles...</triangles>"
#define THE_NAMES "<Name_array>upper lower</Name_array>"
#define THE_ANIMATION "<animation id='bend'>...</animation>"
#define ALSO_ANIMATED(curve) "</animation>", curve "</animation>"
#define CLIPS(list)                                                                                \
    "<library_visual_scenes>",                                                                     \
        "<library_animation_clips>" list "</library_animation_clips><library_visual_scenes>"
#define RIGID                                                                                      \
    "<instance_controller url='#skin'>", "<instance_geometry url='#arm'>",                         \
        "</instance_controller>", "</instance_geometry>"

const lmb_source *read_collada(reading *file, const char *text);

/* The same, after reading it with each of its allocations failing. */
const lmb_source *read_collada_hard(reading *file, const char *text);

/* What the reader itself makes, before the source is repaired. */
const lmb_source *read_unrepaired(reading *file, const char *text);

/* For a test of one part of the reader. It lives until the next call. */
dae_document *open_document(reading *file, const char *text);

/* The arm's third vertex, which is at (0, 2.5, 0) and wholly on the elbow. */
lmb_vec3 posed_tip(reading *file, int clip, float seconds);

/* Where that is when the elbow has turned so far about Z. */
lmb_vec3 tip_at(double degrees);

#endif
