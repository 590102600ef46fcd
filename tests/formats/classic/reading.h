/* Reading a file in a test, and asking where its vertices go. */
#ifndef LMB_TESTS_FORMATS_CLASSIC_READING_H
#define LMB_TESTS_FORMATS_CLASSIC_READING_H

#include "base/buffer.h"
#include "import/gather.h"
#include "support/support.h"

/* Start one as `{0}`. Each reading releases the one before, and finish() the last. */
typedef struct reading {
    lmb_source source;
    const lmb_bytes *bytes; /* to read in place of the file, or NULL */
    lmb_import_desc desc;
    lmb_error error;
    warning_log warnings;
    counting_allocator memory;
} reading;

/* Makes the source an empty one. */
void start_reading(reading *file, const char *path);

bool try_reading(reading *file, const char *path);
const lmb_source *read_model(reading *file, const char *path);

/* The same for bytes, from a copy of exactly their size so that a sanitizer sees a read past the
 * end. `name` is in the scratch folder. */
bool try_bytes(reading *file, const char *name, const void *bytes, size_t size);

/* The same for a buffer, which it releases. */
bool try_buffer(reading *file, const char *name, lmb_buffer made);
const lmb_source *read_buffer(reading *file, const char *name, lmb_buffer made);

/* As read_model(), after reading it with each of its allocations failing. */
const lmb_source *read_and_run_out(reading *file, const char *path);

/* Checks that nothing has leaked. */
void finish(reading *file);

/* The message must name the file. The second expects LMB_ERROR_DAMAGED. */
void assert_refused_as(lmb_status code, const char *name, const char *text,
                       const char *message_part);
void assert_refused(const char *name, const char *text, const char *message_part);

/* `text` with the first `old_part` replaced. It lives until the next call, and may be passed to it.
 */
const char *edited(const char *text, const char *old_part, const char *new_part);

/* A clip of -1 is the rest pose. The results live in the source's arena. */
const lmb_matrix *pose_joints(reading *file, int clip, float seconds);
lmb_vec3 posed_joint(reading *file, int clip, float seconds, const char *name);
lmb_vec3 posed_vertex(const lmb_source_mesh *mesh, int vertex, const lmb_matrix *joints);
lmb_box posed_box(reading *file, int clip, float seconds);

/* The whole weight of one of the source's joints on a vertex. */
float weight_on(const lmb_source_mesh *mesh, int vertex, int joint);

/* To within 1e-5. */
void assert_same_transform(lmb_transform actual, lmb_transform expected);
void assert_color(lmb_vec4 actual, lmb_vec3 expected, float alpha);

/* By the winding, and as long as twice the area. */
lmb_vec3 triangle_facing(const lmb_source_mesh *mesh, int triangle);

#endif
