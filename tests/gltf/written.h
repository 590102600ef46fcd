/* Looking into the JSON and the data of a .glb that has been written and read back. */
#ifndef LMB_TESTS_GLTF_WRITTEN_H
#define LMB_TESTS_GLTF_WRITTEN_H

#include "gltf/checks.h"

/* A channel's target. */
#define POINTER(to) "{'path':'pointer','extensions':{'KHR_animation_pointer':{'pointer':'" to "'}}}"

typedef struct conversion {
    test_source before, after;
} conversion;

/* Writes the source, reads that back, and leaves only the writer's warnings with the first. */
lmb_source *convert(conversion *test);

/* The same with no allocation failing, and the copy unrepaired. */
lmb_source *convert_once(conversion *test);
lmb_source *compress_once(conversion *test);

void finish(conversion *test);

/* A path is such as "nodes/0/name". `expected` has ' for ", and is "null" for what is not there. */
void expect(lmb_source *source, const char *path, const char *expected);
int index_at(const lmb_source *source, const char *path);

/* The same for a path within the accessor that `accessor` names, and within the view of that. */
void expect_in_accessor(lmb_source *source, const char *accessor, const char *path,
                        const char *expected);
void expect_in_view(lmb_source *source, const char *accessor, const char *path,
                    const char *expected);

/* The data of the accessor that a path names, which has a view of its own. */
void expect_data(const lmb_source *source, const char *path, const void *expected, size_t size);

#define EXPECT_FLOATS(source, path, ...)                                                           \
    expect_data(source, path, (const float[]){__VA_ARGS__}, sizeof((const float[]){__VA_ARGS__}))

#endif
