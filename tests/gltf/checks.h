/* Reading, writing and posing, for the glTF tests. */
#ifndef LMB_TESTS_GLTF_CHECKS_H
#define LMB_TESTS_GLTF_CHECKS_H

#include "formats/gltf/gltf.h"
#include "import/gather.h"
#include "limber/limber.h"
#include "support/support.h"

/* A source with all that it refers to. It must stay where it is. */
typedef struct test_source {
    lmb_source source;
    lmb_import_desc desc;
    lmb_error error;
    warning_log warnings;
} test_source;

lmb_source *start_source(test_source *test, const char *path);

/* Fails the test, with the message, if the file cannot be read. Release the result. A small
 * file is also read, and by write_glb() written, with each of its allocations failing. */
lmb_source *read_source(test_source *test, const char *path);

/* The same with no allocation failing, for the rows of a table. */
lmb_source *read_once(test_source *test, const char *path);

/* As the reader leaves it: each node is the joint of its index, and no texture is decoded. */
lmb_source *read_gltf_alone(test_source *test, const char *path);

/* Returns the path of a scratch .glb. If LIMBER_GLB_FOLDER is set, a copy goes there for
 * tests/gltf/validate, unless it has an original, whose faults it keeps. */
const char *write_glb(const lmb_source *source);

/* The same with no allocation failing. */
typedef bool glb_writer(const lmb_source *source, lmb_buffer *file);
const char *write_once(const lmb_source *source, glb_writer *write);

/* Every vertex of every mesh, straight from the curves. A clip of -1 is the rest pose. */
lmb_vec3 *pose_source(lmb_arena *arena, const lmb_source *source, int clip, float seconds,
                      int *count);

/* Fails the test if the import fails. `clip_path` may be NULL. */
lmb_model *import_model(const char *path, const char *clip_path);

/* Saves a model as a .limber file, destroys it, and reads that as read_source() does. */
lmb_source *uncook(test_source *test, lmb_model *model);

/* `normals` may be NULL. */
void skin_model(const lmb_model *model, int clip, float seconds, lmb_vec3 *points,
                lmb_vec3 *normals);

/* Checks a file's vertices five ways: as read, written as .glb with its original and without,
 * cooked and skinned by the runtime, and read back from that. Their order is free. */
void check_pose(const char *path, int clip, float seconds, const lmb_vec3 *expected, int count);

#define CHECK_POSE(path, clip, seconds, ...)                                                       \
    check_pose(path, clip, seconds, (const lmb_vec3[]){__VA_ARGS__},                               \
               LMB_COUNT_OF(((const lmb_vec3[]){__VA_ARGS__})))

/* The import must fail with this code, and a message that holds the path and `cause`. */
void check_refused(const char *path, lmb_status code, const char *cause);

#endif
