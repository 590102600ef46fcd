/* A libFuzzer target for PNG, JPEG, BMP, TGA and DDS, as the texture of a model. */
#include "base/table.h"
#include "formats/image/image.h"
#include "harness.h"

/* Keeps the compiler from leaving out the reads. */
static volatile uint64_t seen;

static void use(lmb_arena *arena, const lmb_source_image *image) {
    require(image->width > 0 && image->height > 0 && image->level_count > 0, "it has pixels");
    seen = lmb_hash(image->pixels, image->size, 0);
    const uint8_t *rgba = lmb_texture_rgba(arena, image);
    if (rgba) {
        seen = lmb_hash(rgba, 4 * (size_t)image->width * (size_t)image->height, 0);
    }
}

void try_input(lmb_bytes input) {
    memory_budget budget = {.megabytes = 16};
    const lmb_allocator allocator = allocator_within(&budget);
    lmb_error error = {0};
    lmb_source source = lmb_source_make("model", &allocator, &error);
    lmb_source_texture *texture = lmb_source_add_texture(&source, "image");
    texture->file = input;
    /* The header is read by other code when there is no need for pixels. */
    if (!(input.size % 2 || lmb_source_measure_textures(&source)) ||
        !lmb_source_decode_textures(&source)) {
        require(error.code == LMB_ERROR_MEMORY, "a bad image is only a warning");
    } else if (texture->image.pixels) {
        use(&source.arena, &texture->image);
    }
    lmb_source_release(&source);
    require(budget.live_bytes == 0, "nothing leaks");
}
