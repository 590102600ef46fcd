#include "cook/triangles.h"

#include "base/maths.h"
#include "source/evaluate.h"

/* A mirroring transform turns a triangle over, and a renderer that culls should not have to know.
 */
static void write_indices(const lmb_cooking *cooking, int index, uint32_t *out) {
    const lmb_source_mesh *mesh = &cooking->source->meshes[index];
    const lmb_cooked_mesh *cooked = &cooking->meshes[index];
    int bind = -1;
    bool is_mirrored = false;
    for (int i = 0; i < mesh->index_count; i += 3) {
        const uint32_t *corners = &mesh->indices[i];
        const lmb_influence *heaviest = NULL;
        lmb_vertex_influences(mesh, (int)corners[0], &heaviest);
        if (cooked->binds[heaviest->bind] != bind) {
            bind = cooked->binds[heaviest->bind];
            is_mirrored = lmb_matrix_determinant(&cooking->rest_skinning[bind]) < 0;
        }
        out[i] = cooked->places[corners[0]];
        out[i + 1] = cooked->places[corners[is_mirrored ? 2 : 1]];
        out[i + 2] = cooked->places[corners[is_mirrored ? 1 : 2]];
    }
}

bool lmb_cook_triangles(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    lmb_sections *sections = &cooking->sections;
    sections->counts.meshes = source->mesh_count;
    for (int i = 0; i < source->mesh_count; i++) {
        sections->counts.parts += source->meshes[i].part_count;
        sections->counts.indices += source->meshes[i].index_count;
    }
    lmb_mesh_record *meshes = LMB_NEW(&cooking->arena, lmb_mesh_record, source->mesh_count);
    lmb_part_record *parts = LMB_NEW(&cooking->arena, lmb_part_record, sections->counts.parts);
    uint32_t *indices = LMB_NEW(&cooking->arena, uint32_t, sections->counts.indices);
    if (!meshes || !parts || !indices) {
        return false;
    }
    uint32_t part_count = 0;
    uint32_t index_count = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        meshes[i] = (lmb_mesh_record){
            lmb_cook_name(cooking, mesh->name), (uint32_t)cooking->meshes[i].first_vertex,
            (uint32_t)mesh->vertex_count, part_count, (uint32_t)mesh->part_count};
        write_indices(cooking, i, indices + index_count);
        for (int part = 0; part < mesh->part_count; part++) {
            const uint32_t size = (uint32_t)mesh->parts[part].index_count;
            parts[part_count++] =
                (lmb_part_record){(uint32_t)mesh->parts[part].material, index_count, size};
            index_count += size;
        }
    }
    sections->meshes = meshes;
    sections->parts = parts;
    sections->indices = indices;
    return true;
}
