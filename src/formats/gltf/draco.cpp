#include "formats/gltf/draco.h"

#include "formats/gltf/constants.h"

#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>

#include <algorithm>
#include <new>

struct lmb_draco_mesh {
    draco::Mesh mesh;
};

static bool read_stated_count(draco::DecoderBuffer &buffer, uint32_t *count) {
    draco::DracoHeader header{};
    draco::GeometryMetadata metadata;
    if (!draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok() ||
        header.encoder_type != draco::TRIANGULAR_MESH || header.version_major != 2 ||
        header.version_minor < 2 ||
        ((header.flags & METADATA_FLAG_MASK) != 0 &&
         !draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata))) {
        return false;
    }
    uint8_t traversal = 0;
    uint32_t other = 0;
    const bool ok =
        (header.encoder_method != draco::MESH_EDGEBREAKER_ENCODING || buffer.Decode(&traversal)) &&
        draco::DecodeVarint(count, &buffer) && draco::DecodeVarint(&other, &buffer);
    *count = std::max(*count, other);
    return ok;
}

bool lmb_draco_stated_count(const void *bytes, size_t size, uint32_t *count) {
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(static_cast<const char *>(bytes), size);
        return read_stated_count(buffer, count);
    } catch (const std::exception &) {
        return false;
    }
}

lmb_status lmb_draco_decode(const void *bytes, size_t size, lmb_draco_mesh **mesh) {
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(static_cast<const char *>(bytes), size);
        auto decoded = std::make_unique<lmb_draco_mesh>();
        if (!draco::Decoder().DecodeBufferToGeometry(&buffer, &decoded->mesh).ok()) {
            return LMB_ERROR_DAMAGED;
        }
        *mesh = decoded.release();
        return LMB_OK;
    } catch (const std::bad_alloc &) {
        return LMB_ERROR_MEMORY;
    } catch (const std::exception &) {
        return LMB_ERROR_DAMAGED;
    }
}

void lmb_draco_destroy(lmb_draco_mesh *mesh) {
    delete mesh;
}

size_t lmb_draco_vertex_count(const lmb_draco_mesh *mesh) {
    return mesh->mesh.num_points();
}

size_t lmb_draco_triangle_count(const lmb_draco_mesh *mesh) {
    return mesh->mesh.num_faces();
}

void lmb_draco_copy_triangles(const lmb_draco_mesh *mesh, uint32_t *indices) {
    for (draco::FaceIndex face(0); face < mesh->mesh.num_faces(); ++face) {
        for (const draco::PointIndex &corner : mesh->mesh.face(face)) {
            *indices++ = corner.value();
        }
    }
}

template <typename Component>
static bool copy_values(const draco::Mesh &mesh, const draco::PointAttribute &attribute, int width,
                        void *room) {
    auto *out = static_cast<Component *>(room);
    for (draco::PointIndex point(0); point < mesh.num_points(); ++point, out += width) {
        const draco::AttributeValueIndex value = attribute.mapped_index(point);
        if (value.value() >= attribute.size() ||
            !attribute.ConvertValue(value, static_cast<int8_t>(width), out)) {
            return false;
        }
    }
    return true;
}

bool lmb_draco_copy_attribute(const lmb_draco_mesh *mesh, int id, int component, int width,
                              void *out) {
    const draco::PointAttribute *attribute =
        mesh->mesh.GetAttributeByUniqueId(static_cast<uint32_t>(id));
    if (!attribute || (!attribute->is_mapping_identity() &&
                       attribute->indices_map_size() < mesh->mesh.num_points())) {
        return false;
    }
    const auto copy = component == GLTF_INT8     ? copy_values<int8_t>
                      : component == GLTF_UINT8  ? copy_values<uint8_t>
                      : component == GLTF_INT16  ? copy_values<int16_t>
                      : component == GLTF_UINT16 ? copy_values<uint16_t>
                      : component == GLTF_UINT32 ? copy_values<uint32_t>
                                                 : copy_values<float>;
    return copy(mesh->mesh, *attribute, width, out);
}
