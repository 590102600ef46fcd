#include "formats/gltf/gltf.h"

#include "formats/gltf/output.h"
#include "formats/gltf/rest_correction.h"
#include "source/evaluate.h"

static void store_word(uint8_t *at, size_t word) {
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(word >> (8 * i));
    }
}

/* glTF allows no empty list. */
static void append_json(const glb_output *output, lmb_buffer *file) {
    static const char *const names[GLB_LIST_COUNT] = {
        "scenes",   "nodes",    "skins",  "meshes",    "animations",  "materials",
        "textures", "samplers", "images", "accessors", "bufferViews", "buffers"};
    lmb_buffer_text(file,
                    "{\"asset\":{\"version\":\"2.0\",\"generator\":\"limber " LMB_VERSION "\"}");
    if (output->uses_emissive_strength) {
        lmb_buffer_text(file, ",\"extensionsUsed\":[\"KHR_materials_emissive_strength\"]");
    }
    lmb_buffer_text(file, ",\"scene\":0");
    for (int i = 0; i < GLB_LIST_COUNT; i++) {
        file->failed |= output->lists[i].failed;
        if (output->counts[i] > 0) {
            lmb_buffer_format(file, ",\"%s\":[", names[i]);
            lmb_buffer_append(file, output->lists[i].data, output->lists[i].size);
            lmb_buffer_text(file, "]");
        }
    }
    lmb_buffer_text(file, "}");
    lmb_buffer_append(file, "   ", lmb_align_up(file->size, 4) - file->size);
}

static bool assemble(glb_output *output, lmb_buffer *file) {
    const size_t json_start = GLB_HEADER_BYTES + GLB_CHUNK_HEADER_BYTES;
    const lmb_buffer *binary = &output->binary;
    if (binary->size > 0) {
        lmb_buffer_format(lmb_glb_add(output, GLB_BUFFERS), "{\"byteLength\":%zu}", binary->size);
    }
    lmb_buffer_extend(file, json_start);
    append_json(output, file);
    const size_t json_end = file->size;
    if (binary->size > 0) {
        uint8_t header[GLB_CHUNK_HEADER_BYTES];
        store_word(header, binary->size);
        store_word(header + 4, GLB_BINARY_CHUNK);
        lmb_buffer_append(file, header, sizeof header);
        lmb_buffer_append(file, binary->data, binary->size);
    }
    if (file->failed || binary->failed) {
        return lmb_source_fail(output->source, LMB_ERROR_MEMORY, "out of memory");
    }
    const size_t words[] = {GLB_MAGIC, 2, file->size, json_end - json_start, GLB_JSON_CHUNK};
    for (int i = 0; i < LMB_COUNT_OF(words); i++) {
        store_word(file->data + 4 * i, words[i]);
    }
    return lmb_glb_check_size(output, file->size);
}

static const lmb_matrix *rest_matrices(lmb_arena *arena, const lmb_source *source) {
    lmb_transform *locals = LMB_NEW(arena, lmb_transform, source->joint_count);
    lmb_matrix *model_from_joint = locals ? LMB_NEW(arena, lmb_matrix, source->joint_count) : NULL;
    if (model_from_joint) {
        lmb_source_sample(source, NULL, 0, locals, NULL);
        lmb_source_joint_matrices(source, locals, model_from_joint);
    }
    return model_from_joint;
}

bool lmb_write_glb(const lmb_source *source, lmb_buffer *file) {
    lmb_arena arena = lmb_arena_like(&source->arena);
    lmb_source corrected;
    glb_output output = {.source = &corrected,
                         .model_from_joint = rest_matrices(&arena, source),
                         .arena = &arena,
                         .binary = {.allocator = arena.allocator},
                         .accessor_of_text = {.arena = &arena}};
    for (int i = 0; i < GLB_LIST_COUNT; i++) {
        output.lists[i].allocator = arena.allocator;
    }
    for (int i = 0; i < GLB_USE_COUNT; i++) {
        output.view_of_bytes[i].arena = &arena;
    }
    int *mesh_nodes = LMB_NEW(&arena, int, source->mesh_count);
    const bool ok = mesh_nodes && output.model_from_joint &&
                    lmb_glb_correct_rest(&arena, source, output.model_from_joint, &corrected) &&
                    lmb_glb_write_scene(&output, mesh_nodes) &&
                    lmb_glb_write_clips(&output, mesh_nodes) && lmb_glb_write_materials(&output) &&
                    assemble(&output, file);
    for (int i = 0; i < GLB_LIST_COUNT; i++) {
        lmb_buffer_release(&output.lists[i]);
    }
    lmb_buffer_release(&output.binary);
    lmb_arena_release(&arena);
    return ok;
}
