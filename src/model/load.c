#include "model/model.h"

#include "base/error.h"
#include "base/file.h"
#include "base/limits.h"
#include "base/table.h"
#include "model/chunks.h"

#include <string.h>

static bool check_preamble(const uint8_t *bytes, size_t size, const char *name, lmb_error *error) {
    const lmb_preamble *preamble = (const lmb_preamble *)bytes;
    if (size == 0) {
        return lmb_fail(error, LMB_ERROR_DAMAGED, "%s: is empty", name);
    }
    if (memcmp(bytes, LMB_MAGIC, size < sizeof preamble->magic ? size : sizeof preamble->magic) !=
        0) {
        return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                        "%s: is not a .limber file (`limber convert` makes one)", name);
    }
    if (size < sizeof(lmb_header) + LMB_TAIL_BYTES) {
        return lmb_fail(error, LMB_ERROR_DAMAGED, "%s: is cut off after %zu bytes", name, size);
    }
    if (preamble->version < 1 || preamble->version > LMB_FORMAT_VERSION) {
        return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                        "%s: is in version %u of the .limber format, and this limber reads 1 to %d",
                        name, preamble->version, LMB_FORMAT_VERSION);
    }
    if (size < preamble->size) {
        return lmb_fail(error, LMB_ERROR_DAMAGED, "%s: is cut off after %zu of its %u bytes", name,
                        size, preamble->size);
    }
    if (size > preamble->size || size % LMB_ALIGNMENT != 0 || size > LMB_MAX_FILE_BYTES) {
        return LMB_FAIL_DAMAGED(error, name, "it has %zu bytes, and says %u", size, preamble->size);
    }
    const uint64_t checksum = lmb_model_checksum(bytes, size);
    /* In the last words, a change of the top bit cancels in the checksum. They are always zeros. */
    static const uint8_t zeros[LMB_TAIL_BYTES];
    return (memcmp(&checksum, preamble->checksum, sizeof checksum) == 0 &&
            memcmp(zeros, preamble->zeros, sizeof preamble->zeros) == 0 &&
            memcmp(zeros, bytes + size - sizeof zeros, sizeof zeros) == 0) ||
           LMB_FAIL_DAMAGED(error, name, "%s", "its checksum does not match");
}

static bool check_sections(const uint8_t *bytes, const lmb_sections *sections, const char *name,
                           lmb_error *error) {
    const char *problem = lmb_check_sections(&((const lmb_header *)bytes)->facts, sections);
    return !problem || LMB_FAIL_DAMAGED(error, name, "%s", problem);
}

static lmb_skeleton make_skeleton(const lmb_sections *sections) {
    enum {
        LONGEST_HASHED_NAME = 256
    };
    lmb_skeleton skeleton =
        lmb_skeleton_make(sections->counts.joints, sections->counts.morph_names);
    skeleton.parents = sections->parents;
    skeleton.joints = sections->joints;
    skeleton.rest = sections->rest;
    skeleton.id = lmb_hash(skeleton.parents, (size_t)skeleton.joint_count * sizeof(int32_t), 0);
    for (int i = 0; i < skeleton.joint_count; i++) {
        const char *name = sections->strings + sections->joints[i].name;
        const char *end = memchr(name, '\0', LONGEST_HASHED_NAME);
        /* A sum, so that no name waits for the hash of the one before. */
        skeleton.id +=
            lmb_hash(name, end ? (size_t)(end - name) : LONGEST_HASHED_NAME, (uint64_t)i << 32);
    }
    return skeleton;
}

static void point_to_cues(lmb_model *model) {
    const lmb_sections *sections = &model->sections;
    int first_event = 0;
    for (int i = 0; i < sections->counts.clips; i++) {
        const lmb_cue_record cue = sections->counts.cues ? sections->cues[i] : (lmb_cue_record){0};
        lmb_clip *clip = &model->clips[i];
        clip->looping = (lmb_looping)cue.looping;
        clip->event_count = (int)cue.event_count;
        clip->events = cue.event_count > 0 ? sections->events + first_event : NULL;
        first_event += clip->event_count;
    }
}

static const lmb_contact *find_contacts(const lmb_sections *sections, int clip, int *count) {
    const uint32_t *starts = sections->contact_starts;
    *count = sections->counts.contact_starts > 0 ? (int)(starts[clip + 1] - starts[clip]) : 0;
    return *count > 0 ? sections->contacts + starts[clip] : NULL;
}

static bool open_clips(lmb_model *model, const char *name, lmb_error *error) {
    const lmb_sections *sections = &model->sections;
    for (int i = 0; i < sections->counts.clips; i++) {
        const lmb_clip_record *record = &sections->clips[i];
        const char *problem = lmb_clip_open(&model->clips[i], &model->skeleton, record,
                                            sections->clip_data + record->offset);
        model->clips[i].name = sections->strings + record->name;
        model->clips[i].contacts = find_contacts(sections, i, &model->clips[i].contact_count);
        if (sections->counts.tracked_lanes > 0) {
            model->clips[i].tracked_lanes =
                sections->tracked_lanes + i * lmb_all_groups(&model->skeleton);
        }
        if (problem) {
            return LMB_FAIL_DAMAGED(error, name, "clip \"%s\": %s", model->clips[i].name, problem);
        }
    }
    point_to_cues(model);
    model->mirror_images = NULL;
    if (lmb_has_mirror(sections)) {
        model->mirror_images = (lmb_viewing_clip *)(model->clips + sections->counts.clips);
        lmb_make_mirror_images(model->mirror_images, model->clips, sections);
    }
    return true;
}

static void *allocate(size_t size, const char *name, const lmb_allocator *allocator,
                      lmb_error *error) {
    void *block = lmb_allocate(allocator, size);
    if (!block) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "%s: out of memory", name);
    }
    return block;
}

lmb_model *lmb_model_open(uint8_t *bytes, size_t size, const char *name,
                          const lmb_allocator *allocator, lmb_error *error) {
    lmb_sections sections;
    lmb_model *model = NULL;
    if (check_preamble(bytes, size, name, error) &&
        lmb_find_sections(bytes, size, &sections, name, error) &&
        check_sections(bytes, &sections, name, error)) {
        model = allocate(sizeof *model + (size_t)sections.counts.clips * sizeof(lmb_clip) +
                             lmb_mirror_images_size(&sections),
                         name, allocator, error);
    }
    if (!model) {
        lmb_release(bytes);
        return NULL;
    }
    model->bytes = bytes;
    model->size = size;
    model->facts = ((const lmb_header *)bytes)->facts;
    model->sections = sections;
    model->skeleton = make_skeleton(&sections);
    if (!open_clips(model, name, error)) {
        lmb_model_destroy(model);
        return NULL;
    }
    return model;
}

lmb_model *lmb_model_open_copy(const void *bytes, size_t size, const char *name,
                               const lmb_allocator *allocator, lmb_error *error) {
    uint8_t *copy = allocate(size, name, allocator, error);
    if (copy && size > 0) {
        memcpy(copy, bytes, size);
    }
    return copy ? lmb_model_open(copy, size, name, allocator, error) : NULL;
}

lmb_model *lmb_model_load_memory(const void *bytes, size_t size, const lmb_allocator *allocator,
                                 lmb_error *error) {
    return lmb_model_open_copy(bytes, bytes ? size : 0, "the model in memory", allocator, error);
}

typedef struct loading {
    const char *path;
    const lmb_allocator *allocator;
    lmb_error *error;
    uint8_t *bytes;
    size_t size;
} loading;

static void *reserve(void *context, size_t size) {
    loading *load = context;
    load->size = size;
    load->bytes = allocate(size, load->path, load->allocator, load->error);
    return load->bytes;
}

lmb_model *lmb_model_load(const char *path, const lmb_allocator *allocator, lmb_error *error) {
    if (!path) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT, "lmb_model_load: the path is NULL");
        return NULL;
    }
    loading load = {path, allocator, error, NULL, 0};
    if (!lmb_read_file(path, reserve, &load, error)) {
        lmb_release(load.bytes);
        return NULL;
    }
    return lmb_model_open(load.bytes, load.size, path, allocator, error);
}

const void *lmb_model_bytes(const lmb_model *model, size_t *size) {
    if (size) {
        *size = model ? model->size : 0;
    }
    return model ? model->bytes : NULL;
}

void lmb_model_destroy(lmb_model *model) {
    if (model) {
        lmb_release(model->bytes);
        lmb_release(model);
    }
}
