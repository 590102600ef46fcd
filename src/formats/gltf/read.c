/* The container, the version and the extensions, and then the steps in turn. */
#include "formats/gltf/read.h"

#include "formats/byte_order.h"
#include "formats/gltf/clips.h"
#include "formats/gltf/constants.h"
#include "formats/gltf/extensions.h"
#include "formats/gltf/instances.h"
#include "formats/gltf/materials.h"
#include "formats/gltf/nodes.h"
#include "formats/gltf/original.h"
#include "formats/gltf/vrm.h"

#include <string.h>

static const char old_version[] = "is glTF 1, which limber does not read: convert it to glTF 2.0, "
                                  "for example with gltf-pipeline";

static uint32_t word_at(lmb_bytes bytes, size_t offset) {
    return lmb_load_small_number(bytes.data + offset, 4);
}

static bool check_header(const lmb_source *source, lmb_bytes file) {
    if (file.size < GLB_HEADER_BYTES + GLB_CHUNK_HEADER_BYTES) {
        return lmb_source_fail(source, LMB_ERROR_DAMAGED, "is cut off at byte %zu, in its header",
                               file.size);
    }
    const unsigned version = word_at(file, 4);
    if (version == 1) {
        return lmb_source_fail(source, LMB_ERROR_UNSUPPORTED, "%s", old_version);
    }
    if (version != 2) {
        return lmb_source_fail(source, LMB_ERROR_UNSUPPORTED,
                               "byte 4: is a .glb of version %u, and limber reads version 2",
                               version);
    }
    return word_at(file, 8) <= file.size ||
           lmb_source_fail(source, LMB_ERROR_DAMAGED, "is cut off at byte %zu of %u", file.size,
                           (unsigned)word_at(file, 8));
}

/* Chunks of other kinds belong to extensions, and are passed over. */
static bool split_glb(gltf_document *gltf, lmb_bytes *json) {
    const lmb_bytes file = gltf->reader->bytes;
    if (!check_header(gltf->source, file)) {
        return false;
    }
    const size_t end = word_at(file, 8);
    *json = (lmb_bytes){0};
    for (size_t at = GLB_HEADER_BYTES; at + GLB_CHUNK_HEADER_BYTES <= end;) {
        const lmb_bytes chunk = {file.data + at + GLB_CHUNK_HEADER_BYTES, word_at(file, at)};
        const uint32_t kind = word_at(file, at + 4);
        if (chunk.size > end - at - GLB_CHUNK_HEADER_BYTES) {
            return lmb_source_fail(gltf->source, LMB_ERROR_DAMAGED,
                                   "byte %zu: a chunk of %zu bytes runs past the end of the file",
                                   at, chunk.size);
        }
        if (kind == GLB_JSON_CHUNK && !json->data) {
            *json = chunk;
        } else if (kind == GLB_BINARY_CHUNK && !gltf->binary_chunk.data) {
            gltf->binary_chunk = chunk;
        }
        at += GLB_CHUNK_HEADER_BYTES + chunk.size;
    }
    /* Some writers pad with zeros rather than spaces. */
    while (json->size > 0 && json->data[json->size - 1] == 0) {
        json->size--;
    }
    return json->size > 0 ||
           lmb_source_fail(gltf->source, LMB_ERROR_DAMAGED, "byte 12: there is no chunk of JSON");
}

static bool parse(gltf_document *gltf) {
    lmb_bytes json = gltf->reader->bytes;
    lmb_text text;
    const bool is_binary = json.size >= 4 && word_at(json, 0) == GLB_MAGIC;
    return (!is_binary || split_glb(gltf, &json)) && lmb_decode_text(gltf->scratch, json, &text) &&
           lmb_json_parse(gltf->scratch, text, &gltf->root);
}

static bool check_version(const gltf_document *gltf) {
    const lmb_json asset = lmb_json_member(gltf->root, "asset");
    const lmb_json least = lmb_json_member(asset, "minVersion");
    const lmb_json stated = lmb_json_exists(least) ? least : lmb_json_member(asset, "version");
    const char *version = lmb_json_string(gltf->scratch, stated);
    if (!version) {
        return false;
    }
    /* glTF 1 need not state its version, but keeps in objects what glTF 2 keeps in arrays. */
    if (strncmp(version, "1.", 2) == 0 ||
        (!*version && lmb_json_member(gltf->root, "nodes").type == LMB_JSON_OBJECT)) {
        return lmb_source_fail(gltf->source, LMB_ERROR_UNSUPPORTED, "%s", old_version);
    }
    if (!*version) {
        return lmb_source_fail(gltf->source, LMB_ERROR_DAMAGED,
                               "is JSON but not glTF: it has no string asset.version");
    }
    const bool is_readable = lmb_json_exists(least) ? strcmp(version, "2.0") == 0
                                                    : version[0] == '2' && strchr(".", version[1]);
    return is_readable || lmb_gltf_fail(gltf, stated, LMB_ERROR_UNSUPPORTED,
                                        "needs glTF %s, and limber reads 2.0", version);
}

static bool find_lists(gltf_document *gltf) {
    const struct {
        const char *name;
        lmb_json *list;
    } lists[] = {
        {"accessors", &gltf->accessors}, {"animations", &gltf->animations},
        {"buffers", &gltf->buffers},     {"bufferViews", &gltf->views},
        {"images", &gltf->images},       {"materials", &gltf->materials},
        {"meshes", &gltf->meshes},       {"nodes", &gltf->nodes},
        {"samplers", &gltf->samplers},   {"scenes", &gltf->scenes},
        {"skins", &gltf->skins},         {"textures", &gltf->textures},
    };
    for (int i = 0; i < LMB_COUNT_OF(lists); i++) {
        if (!lmb_gltf_list(gltf, gltf->root, lists[i].name, lists[i].list)) {
            return false;
        }
    }
    gltf->loaded_buffers = LMB_NEW(gltf->scratch, lmb_bytes, lmb_json_count(gltf->buffers));
    gltf->loaded_views = LMB_NEW(gltf->scratch, gltf_view, lmb_json_count(gltf->views));
    return gltf->loaded_buffers && gltf->loaded_views;
}

bool lmb_read_gltf(lmb_reader *reader) {
    lmb_arena *scratch = reader->clips_only ? reader->scratch : &reader->source->arena;
    gltf_document gltf = {.reader = reader,
                          .source = reader->source,
                          .scratch = scratch,
                          .buffer_of_path = {.arena = scratch},
                          .image_of_path = {.arena = scratch},
                          .input_bytes = reader->bytes.size};
    if (!(parse(&gltf) && check_version(&gltf) && lmb_gltf_check_extensions(&gltf) &&
          find_lists(&gltf) && (reader->clips_only || lmb_gltf_read_materials(&gltf)) &&
          lmb_gltf_read_nodes(&gltf) && lmb_gltf_read_vrm(&gltf) &&
          lmb_gltf_read_instances(&gltf) && lmb_gltf_read_clips(&gltf))) {
        return false;
    }
    if (reader->clips_only) {
        lmb_source_warn_of_omissions(reader->source);
    }
    return reader->clips_only || lmb_gltf_keep_original(&gltf);
}
