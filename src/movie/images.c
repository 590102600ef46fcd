#include "base/file.h"
#include "base/folder.h"
#include "base/path.h"
#include "base/table.h"
#include "formats/image/decoder.h"
#include "movie/reading.h"

enum {
    MOST_IMAGE_BYTES = 256 << 20 /* for the file, and for its pixels */
};

static void *reserve_file(void *context, size_t size) {
    lmb_image_job *job = context;
    if (size > MOST_IMAGE_BYTES) {
        job->fault = "is too large";
        return NULL;
    }
    uint8_t *room = lmb_arena_allocate_block(job->arena, size);
    job->file = (lmb_bytes){room, size};
    return room;
}

static bool decode(lmb_image_job *job) {
    const bool is_dds = lmb_image_kind_of(job->file) == LMB_IMAGE_DDS;
    if (!(is_dds ? lmb_decode_dds(job) : lmb_decode_with_stb(job)) || job->fault) {
        return false;
    }
    lmb_source_image *image = &job->image;
    image->pixels = lmb_texture_rgba(job->arena, image);
    image->format = LMB_TEXTURE_RGBA8;
    image->level_count = 1;
    image->size = 4 * (size_t)image->width * (size_t)image->height;
    return image->pixels != NULL;
}

const lmb_texture *lmb_read_image(const lmb_reading *reading, const lmb_xml_element *element,
                                  const char *name) {
    const char *file = lmb_read_string(element, name, NULL);
    const char *path = file ? lmb_path_beside(reading->arena, reading->path, file) : NULL;
    if (!path || !lmb_reading_ok(reading)) {
        return NULL;
    }
    lmb_error error = {0};
    lmb_image_job job = {.arena = reading->arena, .most_bytes = MOST_IMAGE_BYTES};
    if (lmb_check_inside(reading->only_from, path, &error) &&
        lmb_read_file(path, reserve_file, &job, &error) && decode(&job)) {
        const lmb_texture texture = {.name = path,
                                     .width = job.image.width,
                                     .height = job.image.height,
                                     .level_count = 1,
                                     .pixels = job.image.pixels,
                                     .size = job.image.size};
        *reading->image_hash = lmb_hash(job.file.data, job.file.size, *reading->image_hash);
        return lmb_arena_copy(reading->arena, &texture, 1, sizeof texture);
    }
    if (job.fault) {
        lmb_set_error(&error, LMB_ERROR_DAMAGED, "%s: %s", path, job.fault);
    }
    lmb_set_fault(reading, lmb_offset_of(element, name), "%s", error.message);
    return NULL;
}
