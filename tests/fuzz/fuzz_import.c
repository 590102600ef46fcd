/* A libFuzzer target for every reader, the cook and the .limber loader.
 *
 * LIMBER_FUZZ_NAME is the name that the input goes by, such as "model.obj". Whatever follows a line
 * of "--8<--" is served as every file that the model refers to: its MTL, its texture, its buffer.
 */
#include "harness.h"
#include "limber/import.h"
#include "limber/limber.h"
#include "model/model.h"

#include <stdlib.h>
#include <string.h>

static bool serve_companion(void *context, const char *path, lmb_file *file) {
    (void)path;
    const lmb_bytes companion = *(const lmb_bytes *)context;
    void *room = companion.data ? lmb_file_reserve(file, companion.size) : NULL;
    if (room) {
        memcpy(room, companion.data, companion.size);
    }
    return room != NULL;
}

/* Whatever is accepted must be safe to play. */
static void play(const lmb_model *model, const lmb_allocator *allocator) {
    const lmb_model_info info = lmb_model_describe(model);
    lmb_pose *pose = lmb_pose_create(model, allocator, NULL);
    lmb_matrix *joints = calloc((size_t)info.joint_count + (size_t)info.bind_count, sizeof *joints);
    float *vertices = calloc((size_t)info.vertex_count + 1, sizeof(float[10]));
    for (int i = 0; i < 3 * info.clip_count && i < 30; i++) {
        const lmb_clip *clip = lmb_model_clip(model, i / 3);
        lmb_pose_sample(pose, clip, lmb_clip_describe(clip).seconds * (float)(i % 3) / 2,
                        LMB_WRAP_CLAMP);
    }
    if (vertices && lmb_pose_joint_matrices(pose, joints) &&
        lmb_skin_matrices(model, joints, joints + info.joint_count)) {
        lmb_skin(model, &(lmb_skin_desc){.matrices = joints + info.joint_count,
                                         .morph_weights = lmb_pose_morph_weights(pose),
                                         .positions = vertices,
                                         .normals = vertices + 3,
                                         .tangents = vertices + 6,
                                         .stride = sizeof(float[10])});
    }
    free(vertices);
    free(joints);
    lmb_pose_destroy(pose);
}

/* A .limber file gets the checksum that lets it in, and is tried both as it is and cooked anew. */
static void import(const uint8_t *data, size_t size, lmb_import_desc desc) {
    const char *name = getenv("LIMBER_FUZZ_NAME");
    const bool is_model =
        size >= sizeof(lmb_header) && size % 64 == 0 && memcmp(data, LMB_MAGIC, 8) == 0;
    uint8_t *sealed = is_model ? malloc(size) : NULL;
    if (sealed) {
        lmb_model_seal(memcpy(sealed, data, size), size);
    }
    for (int round = 0; round <= is_model; round++, desc.tolerance = 0.001F) {
        lmb_error error = {0};
        lmb_model *model = lmb_import_memory(sealed ? sealed : data, size,
                                             name ? name : "model.limber", &desc, &error);
        if (model) {
            play(model, &desc.allocator);
        }
        require(model || error.code != LMB_OK, "a failure says why");
        lmb_model_destroy(model);
    }
    free(sealed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    lmb_bytes file = {data, size};
    lmb_bytes companion = split_off_companion(&file);
    size_t live_bytes = 0;
    import(file.data, file.size,
           (lmb_import_desc){.read_file = serve_companion,
                             .context = &companion,
                             .allocator = allocator_with_budget(&live_bytes)});
    return 0;
}
