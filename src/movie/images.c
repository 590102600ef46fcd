#include "movie/images.h"

#include "base/path.h"
#include "formats/image/decoder.h"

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
    lmb_image_job job = {.arena = reading->arena, .most_bytes = LMB_MAX_IMAGE_FILE_BYTES};
    if (lmb_read_stamped_file(reading, path, &job.file, &error) && decode(&job)) {
        const lmb_texture texture = {.name = path,
                                     .width = job.image.width,
                                     .height = job.image.height,
                                     .level_count = 1,
                                     .pixels = job.image.pixels,
                                     .size = job.image.size};
        return lmb_arena_copy(reading->arena, &texture, 1, sizeof texture);
    }
    if (job.fault) {
        lmb_set_error(&error, LMB_ERROR_DAMAGED, "%s: %s", path, job.fault);
    }
    lmb_set_fault(reading, lmb_offset_of(element, name), "%s", error.message);
    return NULL;
}
