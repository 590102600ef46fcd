/* A libFuzzer target for every reader, the cook and the .limber loader. docs/testing.md says how to
 * run it.
 *
 * LIMBER_FUZZ_NAME is the name that the input goes by, such as "model.obj". Whatever follows a line
 * of "--8<--" is served as every file that the model refers to: its MTL, its texture, its buffer.
 */
#define _GNU_SOURCE

#include "base/memory.h"
#include "limber/import.h"
#include "limber/limber.h"
#include "model/model.h"

#include <stdlib.h>
#include <string.h>

/* Files may describe far more than they hold, within the limits. That is not what is looked for. */
static const size_t MEMORY_BUDGET = (size_t)256 << 20;

typedef struct fuzz_run {
    lmb_bytes companion;
    size_t live_bytes;
} fuzz_run;

static void *allocate_within_budget(void *context, size_t size) {
    fuzz_run *run = context;
    void *memory = size <= MEMORY_BUDGET - run->live_bytes ? malloc(size) : NULL;
    run->live_bytes += memory ? size : 0;
    return memory;
}

static void release_to_budget(void *context, void *memory, size_t size) {
    ((fuzz_run *)context)->live_bytes -= size;
    free(memory);
}

static bool serve_companion(void *context, const char *path, lmb_file *file) {
    (void)path;
    const lmb_bytes companion = ((const fuzz_run *)context)->companion;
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
        } else if (error.code == LMB_OK) {
            abort(); /* a failure must say why */
        }
        lmb_model_destroy(model);
    }
    free(sealed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char divider[] = "\n--8<--\n";
    fuzz_run run = {0};
    const uint8_t *split = memmem(data, size, divider, sizeof divider - 1);
    if (split) {
        const uint8_t *rest = split + sizeof divider - 1;
        run.companion = (lmb_bytes){rest, (size_t)(data + size - rest)};
        size = (size_t)(split - data);
    }
    const lmb_import_desc desc = {.read_file = serve_companion,
                                  .context = &run,
                                  .allocator = {allocate_within_budget, release_to_budget, &run}};
    import(data, size, desc);
    return 0;
}
