#include "formats/allowance.h"

#include "formats/collada/document.h"
#include "formats/fbx/scene.h"
#include "formats/gltf/document.h"

enum {
    MOST_CALLERS = 256
};

/* The attempt that is under way. */
static struct {
    const lmb_error *error; /* NULL between attempts */
    bool has_ended;         /* its allowance */
    int64_t fbx_steps;
} trial;

/* Each place that spends is refused once in a program, which keeps the cost small. */
static bool ends_at(const void *caller, const lmb_source *source) {
    static const void *refused[MOST_CALLERS];
    static int count;
    if (!trial.error || source->arena.error != trial.error || trial.has_ended) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        if (refused[i] == caller) {
            return false;
        }
    }
    assert_true(count < MOST_CALLERS);
    refused[count++] = caller;
    trial.has_ended = true;
    return true;
}

/* NOLINTBEGIN: the linker chooses these names. */
bool __real_lmb_gltf_spend(gltf_document *gltf, lmb_json at, size_t count, size_t item_size);
bool __wrap_lmb_gltf_spend(gltf_document *gltf, lmb_json at, size_t count, size_t item_size);
bool __real_lmb_fbx_read_scene(fbx_scene *scene);
bool __wrap_lmb_fbx_read_scene(fbx_scene *scene);
bool __real_lmb_fbx_overspend(fbx_file *file, const fbx_record *place);
bool __wrap_lmb_fbx_overspend(fbx_file *file, const fbx_record *place);

bool __wrap_lmb_gltf_spend(gltf_document *gltf, lmb_json at, size_t count, size_t item_size) {
    if (ends_at(__builtin_return_address(0), gltf->source)) {
        gltf->spent_bytes = UINT64_MAX / 2;
    }
    return __real_lmb_gltf_spend(gltf, at, count, item_size);
}

/* FBX spends inline, so it is given a growing allowance instead. */
bool __wrap_lmb_fbx_read_scene(fbx_scene *scene) {
    if (trial.error) {
        scene->file->steps_left = trial.fbx_steps;
    }
    return __real_lmb_fbx_read_scene(scene);
}

bool __wrap_lmb_fbx_overspend(fbx_file *file, const fbx_record *place) {
    trial.has_ended = true;
    return __real_lmb_fbx_overspend(file, place);
}

#if READS_COLLADA
bool __real_lmb_dae_spend(dae_document *dae, const dae_element *at, int64_t steps);
bool __wrap_lmb_dae_spend(dae_document *dae, const dae_element *at, int64_t steps);

bool __wrap_lmb_dae_spend(dae_document *dae, const dae_element *at, int64_t steps) {
    if (ends_at(__builtin_return_address(0), dae->source)) {
        dae->work_left = -1;
    }
    return __real_lmb_dae_spend(dae, at, steps);
}
#endif
/* NOLINTEND */

void assert_allowance_can_end(spending_fn *attempt, const void *context) {
    trial.fbx_steps = 0;
    do {
        lmb_error error = {0};
        trial.error = &error;
        trial.has_ended = false;
        const bool succeeded = attempt(context, &error);
        trial.error = NULL;
        if (trial.has_ended) {
            assert_fails(succeeded, &error, LMB_ERROR_LIMIT, "the limit");
        } else {
            assert_true(succeeded);
        }
        trial.fbx_steps += 1 + trial.fbx_steps / 16;
    } while (trial.has_ended);
}
