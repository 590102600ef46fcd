#include "formats/fbx/texture.h"

#include "base/limits.h"
#include "base/path.h"
#include "formats/base64.h"
#include "formats/texture_search.h"

enum {
    SEARCH_STEPS = 1 << 12 /* looking through folders for an image, as so much other work */
};

static lmb_text path_in(fbx_file *file, const fbx_record *record) {
    static const char *const names[] = {"RelativeFilename", "RelativeFileName", "FileName",
                                        "Filename"};
    lmb_text path = {0};
    for (int i = 0; i < LMB_COUNT_OF(names) && path.length == 0; i++) {
        path = lmb_fbx_child_string(file, record, names[i]);
    }
    return path;
}

lmb_text lmb_fbx_texture_path(const fbx_scene *scene, const fbx_object *texture) {
    const lmb_text own = path_in(scene->file, texture->record);
    const fbx_object *video = lmb_fbx_first_in(scene, texture, FBX_VIDEO);
    return own.length == 0 && video ? path_in(scene->file, video->record) : own;
}

static const fbx_record *content_of(fbx_file *file, const fbx_object *video) {
    const fbx_record *content = lmb_fbx_child(file, video ? video->record : NULL, "Content");
    return lmb_fbx_string(file, content).length > 0 ? content : NULL;
}

/* An image that is used twice is embedded once, so another Video of the same file may have it. */
static const fbx_record *find_content(const fbx_scene *scene, const fbx_object *texture,
                                      lmb_text path) {
    fbx_file *file = scene->file;
    const fbx_record *content = content_of(file, lmb_fbx_first_in(scene, texture, FBX_VIDEO));
    for (int i = 0; !content && i < scene->object_count && lmb_fbx_spend(file, texture->record, 1);
         i++) {
        const fbx_object *video = &scene->objects[i];
        if (video->type == FBX_VIDEO && lmb_same_text(path_in(file, video->record), path)) {
            content = content_of(file, video);
        }
    }
    return content;
}

fbx_object *lmb_fbx_image_texture(const fbx_scene *scene, fbx_object *texture) {
    for (int depth = 0; texture && depth < LMB_MAX_NESTING; depth++) {
        if (lmb_fbx_texture_path(scene, texture).length > 0 ||
            content_of(scene->file, lmb_fbx_first_in(scene, texture, FBX_VIDEO))) {
            return texture;
        }
        texture = lmb_fbx_first_in(scene, texture, FBX_TEXTURE);
    }
    return NULL;
}

/* The content can come in pieces, which in a text file are each in base 64. If it is not,
 * `bytes` is left empty. */
static bool read_content(const fbx_scene *scene, const fbx_record *content, lmb_bytes *bytes) {
    fbx_file *file = scene->file;
    if (!file->is_text && content->value_count == 1) {
        const lmb_text whole = lmb_fbx_string(file, content);
        *bytes = (lmb_bytes){(const uint8_t *)whole.data, whole.length};
        return true;
    }
    uint8_t *data = lmb_fbx_spend(file, content, 16 * (int64_t)content->values_size)
                        ? LMB_NEW(&scene->source->arena, uint8_t, content->values_size)
                        : NULL;
    *bytes = (lmb_bytes){data, 0};
    fbx_cursor values = lmb_fbx_values(file, content);
    for (fbx_value piece = lmb_fbx_next(&values); data && piece.type == FBX_STRING;
         piece = lmb_fbx_next(&values)) {
        size_t size = piece.text.length;
        if (!file->is_text) {
            memcpy(data + bytes->size, piece.text.data, size);
        } else if (!lmb_decode_base64(piece.text, data + bytes->size, &size)) {
            *bytes = (lmb_bytes){0};
            return true;
        }
        bytes->size += size;
    }
    return data != NULL;
}

bool lmb_fbx_use_texture(fbx_scene *scene, fbx_object *texture) {
    if (texture->index >= 0) {
        return true;
    }
    const lmb_text written = lmb_fbx_texture_path(scene, texture);
    const bool clamps_u = lmb_fbx_number(scene, texture, "WrapModeU", 0) == 1;
    const bool clamps_v = lmb_fbx_number(scene, texture, "WrapModeV", 0) == 1;
    lmb_table *known = &scene->texture_paths[clamps_u][clamps_v];
    known->arena = scene->file->arena;
    texture->index = written.length == 0 ? scene->source->texture_count
                                         : lmb_table_add(known, written.data, written.length,
                                                         scene->source->texture_count);
    if (texture->index < scene->source->texture_count) {
        return texture->index >= 0;
    }
    const char *path = lmb_fbx_name(scene, written.length > 0 ? written : texture->name, "");
    lmb_source_texture *added =
        lmb_source_add_texture(scene->source, path ? lmb_path_name(path) : NULL);
    if (!added) {
        return false;
    }
    added->sampler.wrap_u = clamps_u ? LMB_TEXTURE_CLAMP : LMB_TEXTURE_REPEAT;
    added->sampler.wrap_v = clamps_v ? LMB_TEXTURE_CLAMP : LMB_TEXTURE_REPEAT;
    const fbx_record *content = find_content(scene, texture, written);
    if (content && !read_content(scene, content, &added->file)) {
        return false;
    }
    return added->file.size > 0 || (lmb_fbx_spend(scene->file, texture->record, SEARCH_STEPS) &&
                                    lmb_find_texture_file(scene->reader, path, added));
}
