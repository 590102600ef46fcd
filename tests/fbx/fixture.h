/* FBX files for tests. Each is written as text, and can be read in any form. */
#ifndef LMB_TESTS_FBX_FIXTURE_H
#define LMB_TESTS_FBX_FIXTURE_H

#include "base/buffer.h"
#include "formats/fbx/scene.h"
#include "support/support.h"

typedef struct fbx_form {
    const char *name;
    int version; /* 0 for text */
    bool is_deflated, is_big_endian;
} fbx_form;

/* The parts of a file, any of which may be NULL. Lengths are in metres unless `settings` say. */
typedef struct fbx_parts {
    const char *settings, *objects, *links, *rest;
} fbx_parts;

/* What was read last. It is released by the next read. */
extern lmb_source loaded;
extern lmb_error load_error;
extern warning_log load_warnings;

/* Runs the tests once in each form. */
int run_in_every_form(const struct CMUnitTest *tests, size_t count);

bool is_text_form(void);

/* A file in the form that the tests are running in, or in text. Release it. */
lmb_buffer make_fbx(fbx_parts parts);
lmb_buffer make_binary_fbx(lmb_bytes text, const fbx_form *form);

bool try_load_bytes(lmb_bytes bytes, const lmb_allocator *allocator);
bool try_load_text(const char *text);

/* A small text file is also read with each of its allocations failing. */
void load_fbx(fbx_parts parts);

/* Without the failing allocations, for long tables. */
void load_fbx_once(fbx_parts parts);

/* These stop early, for tests of one step: at the records, and at the objects and their links. */
extern fbx_scene loaded_scene;
bool try_parse_bytes(lmb_bytes bytes);
void load_scene(fbx_parts parts);

/* Lives for the next 15 calls. */
const char *formatted(const char *format, ...) LMB_PRINTF(1, 2);

/* Reads a list such as "0,0.5,1", and returns its length. */
enum {
    MOST_LISTED = 16
};
int read_list(const char *list, double numbers[MOST_LISTED]);

/* As KEYS(), with the times in seconds. It is formatted(). */
const char *keys_at(const char *seconds, const char *values, const char *flags,
                    const char *numbers);

/* Fails unless the file is refused with this code, and a message with its place and `cause`. */
void assert_refused(fbx_parts parts, lmb_status code, const char *cause);

int joint_named(const lmb_source *source, const char *name);

/* Where a point of a joint's space is in the first clip, or at rest if `seconds` is REST. */
#define REST (-1.0F)
lmb_vec3 point_of(const char *joint, lmb_vec3 point, float seconds);

/* The same for a corner of a mesh's triangles, with its skin and its morphs. */
lmb_vec3 corner_at(int mesh_index, int corner, float seconds);

/* Loads one bone, "a", whose X is the curve. */
void load_curve(const char *keys);
float x_at(float seconds);

/* Joins up to 16 string literals, so that they can be laid out as a list. */
#define LIST(...)                                                                                  \
    JOIN_16(__VA_ARGS__, "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "")
#define JOIN_16(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, ...) a b c d e f g h i j k l m n o p

#define P(name, values) "P: \"" name "\", \"\", \"\", \"\", " values "\n"
#define PROPERTIES(list) "Properties70: {\n" list "}\n"
#define FIELD(name, text) name ": \"" text "\"\n"
#define ARRAY(name, values) name ": *0 { a: " values " }\n"
#define OBJECT(record, id, name, type, body)                                                       \
    record ": " #id ", \"" record "::" name "\", \"" type "\" {\n" body "}\n"
#define BONE(id, name, list) OBJECT("Model", id, name, "LimbNode", PROPERTIES(list))
#define LINK(from, to) "C: \"OO\", " #from ", " #to "\n"
#define LINK_INTO(from, to, property) "C: \"OP\", " #from ", " #to ", \"" property "\"\n"

#define FRAME_RATE(rate) P("TimeMode", "14") P("CustomFrameRate", rate)

#define HALF_SECOND "23093079000"
#define ONE_SECOND "46186158000"
#define TWO_SECONDS "92372316000"
#define FOUR_SECONDS "184744632000"

/* KeyAttrFlags. */
#define HOLD "2"
#define HOLD_NEXT "258"
#define LINEAR "4"
#define AUTOMATIC "264"
#define AUTOMATIC_CLAMPED "24840"
#define TCB "520"
#define GIVEN "1032"
#define WEIGHTED "50332680"

/* All keys share their flags and their four numbers. */
#define KEYS(times, values, flags, numbers)                                                        \
    LIST(ARRAY("KeyTime", times), ARRAY("KeyValueFloat", values), ARRAY("KeyAttrFlags", flags),    \
         ARRAY("KeyAttrDataFloat", numbers), ARRAY("KeyAttrRefCount", "100"))
#define LINE(times, values) KEYS(times, values, LINEAR, "0,0,0,0")

/* A take from 0 to four seconds, whose layer is object 91. */
#define TAKE                                                                                       \
    OBJECT("AnimationStack", 90, "take", "", PROPERTIES(P("LocalStop", FOUR_SECONDS)))             \
    OBJECT("AnimationLayer", 91, "", "", "")
#define TAKE_LINKS LINK(91, 90)

/* A curve node and its one curve, whose id is the node's with a 0 after it. */
#define CURVE(id, keys)                                                                            \
    OBJECT("AnimationCurveNode", id, "", "", "") OBJECT("AnimationCurve", id##0, "", "", keys)
#define DRIVE(id, layer, target, property, axis)                                                   \
    LINK(id, layer) LINK_INTO(id, target, property) LINK_INTO(id##0, id, "d|" axis)

/* Model 1 with geometry 2. */
#define MESH(list, body)                                                                           \
    OBJECT("Model", 1, "mesh", "Mesh", PROPERTIES(list)) OBJECT("Geometry", 2, "", "Mesh", body)
#define MESH_LINKS LINK(1, 0) LINK(2, 1)
#define TRIANGLE ARRAY("Vertices", "0,0,0, 1,0,0, 0,1,0") ARRAY("PolygonVertexIndex", "0,1,-3")

#define ELEMENT(kind, mapping, reference, body)                                                    \
    "LayerElement" kind ": 0 {\n" FIELD("MappingInformationType", mapping)                         \
        FIELD("ReferenceInformationType", reference) body "}\n"

/* A square of two triangles, 0 1 2 and 0 2 3. */
#define SQUARE                                                                                     \
    ARRAY("Vertices", "0,0,0, 1,0,0, 1,1,0, 0,1,0") ARRAY("PolygonVertexIndex", "0,1,-3, 0,2,-4")

#define SKIN(body) OBJECT("Deformer", 3, "", "Skin", body)
#define MOVED(xyz) ARRAY("Transform", "1,0,0,0, 0,1,0,0, 0,0,1,0, " xyz ",1")
#define CLUSTER(id, points, weights, body)                                                         \
    OBJECT("Deformer", id, "", "Cluster",                                                          \
           LIST(ARRAY("Indexes", points), ARRAY("Weights", weights), body))

#define CHANNEL(body)                                                                              \
    OBJECT("Deformer", 3, "", "BlendShape", "")                                                    \
    OBJECT("Deformer", 4, "smile", "BlendShapeChannel", body)
#define SHAPE(id, points, moves)                                                                   \
    OBJECT("Geometry", id, "", "Shape", ARRAY("Indexes", points) ARRAY("Vertices", moves))

#endif
