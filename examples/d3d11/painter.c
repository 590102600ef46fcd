#include "painter.h"

#include "constants.h"
#include "images.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* player.hlsl, as the build preprocessed it. */
static const char single_hlsl[] = {
#include "single.hlsl.inc"
};
static const char crowd_hlsl[] = {
#include "crowd.hlsl.inc"
};

enum {
    WEIGHT_COUNT = 8,
    PALETTE_ROW_BYTES = LMB_GPU_ROW_TEXELS * sizeof(lmb_vec4)
};

enum {
    VERTICES,
    BINDS,
    WEIGHTS,
    INSTANCES,
    PLACES,
    STREAM_COUNT
};

#define EACH_VERTEX(name, index, format, stream, offset)                                           \
    { name, index, DXGI_FORMAT_##format, stream, offset, D3D11_INPUT_PER_VERTEX_DATA, 0 }
#define EACH_INSTANCE(name, index, format, stream, offset)                                         \
    { name, index, DXGI_FORMAT_##format, stream, offset, D3D11_INPUT_PER_INSTANCE_DATA, 1 }

/* Lines use the first of these, one character those for each vertex, and a crowd all. */
static const D3D11_INPUT_ELEMENT_DESC inputs[] = {
    EACH_VERTEX("POSITION", 0, R32G32B32_FLOAT, VERTICES, offsetof(lmb_gpu_vertex, position)),
    EACH_VERTEX("NORMAL", 0, R32G32B32_FLOAT, VERTICES, offsetof(lmb_gpu_vertex, normal)),
    EACH_VERTEX("TEXCOORD", 0, R32G32_FLOAT, VERTICES, offsetof(lmb_gpu_vertex, uv)),
    EACH_VERTEX("COLOR", 0, R32G32B32A32_FLOAT, VERTICES, offsetof(lmb_gpu_vertex, color)),
    EACH_VERTEX("SHARE", 0, R32_FLOAT, VERTICES, offsetof(lmb_gpu_vertex, dual_quaternion_share)),
    EACH_VERTEX("BLENDINDICES", 0, R16G16B16A16_UINT, BINDS, 0),
    EACH_VERTEX("BLENDINDICES", 1, R16G16B16A16_UINT, BINDS, 4 * sizeof(uint16_t)),
    EACH_VERTEX("BLENDWEIGHT", 0, R32G32B32A32_FLOAT, WEIGHTS, 0),
    EACH_VERTEX("BLENDWEIGHT", 1, R32G32B32A32_FLOAT, WEIGHTS, 4 * sizeof(float)),
    EACH_INSTANCE("NOW", 0, R32G32B32_FLOAT, INSTANCES, offsetof(lmb_instance, now)),
    EACH_INSTANCE("BEFORE", 0, R32G32B32_FLOAT, INSTANCES, offsetof(lmb_instance, before)),
    EACH_INSTANCE("FADE", 0, R32_FLOAT, INSTANCES, offsetof(lmb_instance, fade)),
    EACH_INSTANCE("PLACE", 0, R32G32B32A32_FLOAT, PLACES, 0),
    EACH_INSTANCE("PLACE", 1, R32G32B32A32_FLOAT, PLACES, sizeof(lmb_vec4)),
    EACH_INSTANCE("PLACE", 2, R32G32B32A32_FLOAT, PLACES, 2 * sizeof(lmb_vec4)),
    EACH_INSTANCE("TINT", 0, R32G32B32A32_FLOAT, PLACES, offsetof(show_place, tint)),
};

enum {
    VERTEX_INPUT_COUNT = 9
};

struct painter {
    device *device;
    const show *show;
    draw_constants constants;
    ID3D11Buffer *constant_buffer;
    vertex_stage single_stage, crowd_stage, line_stage;
    ID3D11PixelShader *light_shader, *line_shader;
    ID3D11RasterizerState *solid, *wire;
    ID3D11BlendState *alpha_as_coverage;

    lmb_gpu_mesh *mesh;
    ID3D11Buffer *streams[STREAM_COUNT];
    ID3D11Buffer *indices;
    gpu_image *images; /* white, then one for each texture that a material uses */

    lmb_gpu_vertex *morphed;
    lmb_dual_quat *palette; /* padded to whole rows */
    ID3D11Texture2D *palette_texture;
    ID3D11ShaderResourceView *palette_view;
    lmb_vec3 *bone_ends; /* two for each joint */
    ID3D11Buffer *bone_buffer;

    ID3D11ShaderResourceView *baked_view;
    ID3D11Buffer *baked_layout;
};

static void *allocate(const painter *p, size_t count, size_t size) {
    void *items = calloc(count + 1, size);
    if (!items) {
        p->device->error = (lmb_error){LMB_ERROR_MEMORY, "not enough memory"};
    }
    return items;
}

static void make_pipeline(painter *p) {
    device *d = p->device;
    p->constant_buffer = device_buffer(d, D3D11_BIND_CONSTANT_BUFFER, NULL, sizeof p->constants);
    p->single_stage =
        device_vertex_stage(d, single_hlsl, "skin_vertex", inputs, VERTEX_INPUT_COUNT);
    p->line_stage = device_vertex_stage(d, single_hlsl, "line_vertex", inputs, 1);
    p->light_shader = device_pixel_shader(d, single_hlsl, "light_pixel");
    p->line_shader = device_pixel_shader(d, single_hlsl, "line_pixel");

    /* The faces lie a little deeper than their edges, so that a wireframe shows over them. */
    D3D11_RASTERIZER_DESC raster = {.FillMode = D3D11_FILL_SOLID,
                                    .CullMode = D3D11_CULL_NONE,
                                    .DepthBias = 16,
                                    .SlopeScaledDepthBias = 1,
                                    .DepthClipEnable = TRUE,
                                    .MultisampleEnable = TRUE};
    device_keep(d, ID3D11Device_CreateRasterizerState(d->d3d, &raster, &p->solid), &p->solid,
                "a rasterizer state");
    raster.FillMode = D3D11_FILL_WIREFRAME;
    raster.DepthBias = 0;
    raster.SlopeScaledDepthBias = 0;
    device_keep(d, ID3D11Device_CreateRasterizerState(d->d3d, &raster, &p->wire), &p->wire,
                "a rasterizer state");
    const D3D11_BLEND_DESC blend = {.AlphaToCoverageEnable = TRUE,
                                    .RenderTarget[0].RenderTargetWriteMask =
                                        D3D11_COLOR_WRITE_ENABLE_ALL};
    device_keep(d, ID3D11Device_CreateBlendState(d->d3d, &blend, &p->alpha_as_coverage),
                &p->alpha_as_coverage, "a blend state");
}

static void upload_mesh(painter *p) {
    device *d = p->device;
    const lmb_gpu_mesh *mesh = p->mesh;
    const size_t count = (size_t)mesh->vertex_count;
    p->streams[VERTICES] =
        device_buffer(d, D3D11_BIND_VERTEX_BUFFER, mesh->vertices, count * sizeof(lmb_gpu_vertex));
    p->streams[BINDS] = device_buffer(d, D3D11_BIND_VERTEX_BUFFER, mesh->binds,
                                      count * WEIGHT_COUNT * sizeof(uint16_t));
    p->streams[WEIGHTS] = device_buffer(d, D3D11_BIND_VERTEX_BUFFER, mesh->weights,
                                        count * WEIGHT_COUNT * sizeof(float));
    p->indices = device_buffer(d, D3D11_BIND_INDEX_BUFFER, mesh->indices,
                               (size_t)mesh->index_count * sizeof(uint32_t));
    if (p->show->info.morph_count > 0 && (p->morphed = allocate(p, count, sizeof *p->morphed))) {
        memcpy(p->morphed, mesh->vertices, count * sizeof *p->morphed);
    }
    if (mesh->trimmed_vertex_count > 0) {
        fprintf(stderr, "warning: %d vertices keep only %d weights, which moves one by %.2g mm\n",
                mesh->trimmed_vertex_count, WEIGHT_COUNT, (double)mesh->max_error * 1000);
    }
}

static void upload_images(painter *p) {
    const show *s = p->show;
    p->images = allocate(p, (size_t)s->info.texture_count + 1, sizeof *p->images);
    for (int i = 0; p->images && i < s->info.material_count; i++) {
        const int texture = lmb_model_material(s->model, i).color_texture;
        if (!p->images[texture + 1].view) {
            p->images[texture + 1] = upload_image(p->device, s->model, texture);
        }
    }
}

static void make_palette(painter *p) {
    const size_t bytes = (size_t)p->show->info.bind_count * sizeof(lmb_dual_quat);
    const size_t rows = bytes / PALETTE_ROW_BYTES + 1;
    const D3D11_TEXTURE2D_DESC desc = {.Width = LMB_GPU_ROW_TEXELS,
                                       .Height = (UINT)rows,
                                       .MipLevels = 1,
                                       .ArraySize = 1,
                                       .Format = DXGI_FORMAT_R32G32B32A32_FLOAT,
                                       .SampleDesc.Count = 1,
                                       .BindFlags = D3D11_BIND_SHADER_RESOURCE};
    p->palette = allocate(p, rows, PALETTE_ROW_BYTES);
    p->palette_view = device_texture(p->device, &desc, NULL, false, &p->palette_texture);
}

painter *painter_create(device *d, const show *s) {
    painter *p = allocate(&(painter){.device = d}, 1, sizeof *p);
    if (!p) {
        return NULL;
    }
    *p = (painter){.device = d, .show = s};
    make_pipeline(p);
    const size_t end_count = 2 * (size_t)s->info.joint_count;
    p->bone_ends = allocate(p, end_count, sizeof(lmb_vec3));
    p->bone_buffer = device_buffer(d, D3D11_BIND_VERTEX_BUFFER, NULL, end_count * sizeof(lmb_vec3));
    if (s->info.index_count > 0) {
        const lmb_gpu_mesh_desc desc = {.weight_count = WEIGHT_COUNT};
        p->mesh = lmb_gpu_mesh_create(s->model, &desc, &d->error);
    }
    if (p->mesh) {
        upload_mesh(p);
        upload_images(p);
        make_palette(p);
    }
    if (!device_is_ok(d)) {
        painter_destroy(p);
        return NULL;
    }
    return p;
}

void painter_destroy(painter *p) {
    if (p) {
        lmb_gpu_mesh_destroy(p->mesh);
        free(p->images);
        free(p->morphed);
        free(p->palette);
        free(p->bone_ends);
        free(p);
    }
}

static void upload_bake(painter *p, const lmb_bake *bake) {
    const D3D11_TEXTURE2D_DESC desc = {.Width = (UINT)bake->width,
                                       .Height = (UINT)bake->height,
                                       .MipLevels = 1,
                                       .ArraySize = (UINT)bake->layer_count,
                                       .Format = bake->half_floats ? DXGI_FORMAT_R16G16B16A16_FLOAT
                                                                   : DXGI_FORMAT_R32G32B32A32_FLOAT,
                                       .SampleDesc.Count = 1,
                                       .Usage = D3D11_USAGE_IMMUTABLE,
                                       .BindFlags = D3D11_BIND_SHADER_RESOURCE};
    const size_t layer_bytes = bake->size / desc.ArraySize;
    D3D11_SUBRESOURCE_DATA *layers = allocate(p, desc.ArraySize, sizeof *layers);
    if (!layers) {
        return;
    }
    for (size_t i = 0; i < desc.ArraySize; i++) {
        layers[i].pSysMem = (const char *)bake->texels + i * layer_bytes;
        layers[i].SysMemPitch = (UINT)(layer_bytes / desc.Height);
    }
    p->baked_view = device_texture(p->device, &desc, layers, true, NULL);
    p->baked_layout =
        device_buffer(p->device, D3D11_BIND_CONSTANT_BUFFER, &bake->layout, sizeof bake->layout);
    free(layers);
}

static void upload_crowd(painter *p) {
    device *d = p->device;
    const size_t count = (size_t)p->show->crowd_count;
    upload_bake(p, p->show->bake);
    p->crowd_stage = device_vertex_stage(d, crowd_hlsl, "skin_vertex", inputs, ARRAYSIZE(inputs));
    p->streams[INSTANCES] =
        device_buffer(d, D3D11_BIND_VERTEX_BUFFER, NULL, count * sizeof(lmb_instance));
    p->streams[PLACES] =
        device_buffer(d, D3D11_BIND_VERTEX_BUFFER, p->show->places, count * sizeof(show_place));
}

static void use_stage(const painter *p, vertex_stage stage) {
    ID3D11DeviceContext_IASetInputLayout(p->device->context, stage.layout);
    ID3D11DeviceContext_VSSetShader(p->device->context, stage.shader, NULL, 0);
}

/* All that a crowd needs each frame is its instances. */
static void prepare_crowd(const painter *p) {
    if (p->morphed) {
        device_update(p->device, p->streams[VERTICES], p->mesh->vertices);
    }
    device_update(p->device, p->streams[INSTANCES], p->show->instances);
    ID3D11DeviceContext_VSSetShaderResources(p->device->context, 0, 1, &p->baked_view);
    ID3D11DeviceContext_VSSetConstantBuffers(p->device->context, 1, 1, &p->baked_layout);
    use_stage(p, p->crowd_stage);
}

/* The CPU morphs, and the GPU skins the result. */
static void prepare_single(const painter *p) {
    const show *s = p->show;
    if (p->morphed) {
        const float *weights = lmb_pose_morph_weights(s->now.pose);
        lmb_skin(s->model, &(lmb_skin_desc){.morph_weights = weights,
                                            .positions = &p->morphed->position.x,
                                            .normals = &p->morphed->normal.x,
                                            .stride = sizeof *p->morphed});
        device_update(p->device, p->streams[VERTICES], p->morphed);
    }
    lmb_skin_dual_quats(s->model_from_mesh, s->info.bind_count, p->palette);
    device_update(p->device, p->palette_texture, p->palette);
    ID3D11DeviceContext_VSSetShaderResources(p->device->context, 0, 1, &p->palette_view);
    use_stage(p, p->single_stage);
}

static void draw_mesh(painter *p) {
    static const UINT strides[STREAM_COUNT] = {
        sizeof(lmb_gpu_vertex), WEIGHT_COUNT * sizeof(uint16_t), WEIGHT_COUNT * sizeof(float),
        sizeof(lmb_instance), sizeof(show_place)};
    static const UINT offsets[STREAM_COUNT] = {0};
    ID3D11DeviceContext *context = p->device->context;
    const show *s = p->show;
    const UINT copies = s->has_crowd ? (UINT)s->crowd_count : 1;
    ID3D11DeviceContext_IASetVertexBuffers(context, 0, STREAM_COUNT, p->streams, strides, offsets);
    ID3D11DeviceContext_IASetIndexBuffer(context, p->indices, DXGI_FORMAT_R32_UINT, 0);
    ID3D11DeviceContext_IASetPrimitiveTopology(context, D3D11_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
    ID3D11DeviceContext_RSSetState(context, p->solid);
    ID3D11DeviceContext_PSSetShader(context, p->light_shader, NULL, 0);
    for (int i = 0; i < s->info.part_count; i++) {
        const lmb_part part = lmb_model_part(s->model, i);
        const lmb_material material = lmb_model_material(s->model, part.material);
        const gpu_image *image = &p->images[material.color_texture + 1];
        set_material(&p->constants, &material);
        device_update(p->device, p->constant_buffer, &p->constants);
        ID3D11DeviceContext_PSSetShaderResources(context, 2, 1, &image->view);
        ID3D11DeviceContext_PSSetSamplers(context, 0, 1, &image->sampler);
        ID3D11DeviceContext_DrawIndexedInstanced(context, (UINT)part.index_count, copies,
                                                 (UINT)part.first_index, 0, 0);
    }
    if (s->has_wireframe) {
        p->constants.color = (lmb_vec4){0.02F, 0.16F, 0.6F, 1};
        device_update(p->device, p->constant_buffer, &p->constants);
        ID3D11DeviceContext_RSSetState(context, p->wire);
        ID3D11DeviceContext_PSSetShader(context, p->line_shader, NULL, 0);
        ID3D11DeviceContext_DrawIndexedInstanced(context, (UINT)s->info.index_count, copies, 0, 0,
                                                 0);
    }
}

static lmb_vec3 origin_of(const lmb_matrix *matrix) {
    return (lmb_vec3){matrix->m[0][3], matrix->m[1][3], matrix->m[2][3]};
}

/* Returns how many ends it wrote. A bone runs to the nearest ancestor that is a bone too. */
static UINT list_bones(const painter *p) {
    const show *s = p->show;
    UINT count = 0;
    for (int i = 0; i < s->info.joint_count; i++) {
        const lmb_joint joint = lmb_model_joint(s->model, i);
        int parent = joint.kind == LMB_JOINT_BONE ? joint.parent : -1;
        while (parent >= 0 && lmb_model_joint(s->model, parent).kind != LMB_JOINT_BONE) {
            parent = lmb_model_joint(s->model, parent).parent;
        }
        if (parent >= 0) {
            p->bone_ends[count++] = origin_of(&s->model_from_joint[parent]);
            p->bone_ends[count++] = origin_of(&s->model_from_joint[i]);
        }
    }
    return count;
}

static void draw_bones(painter *p) {
    ID3D11DeviceContext *context = p->device->context;
    const UINT count = list_bones(p);
    p->constants.color = (lmb_vec4){0.05F, 1, 0.3F, 1};
    device_update(p->device, p->constant_buffer, &p->constants);
    device_update(p->device, p->bone_buffer, p->bone_ends);
    use_stage(p, p->line_stage);
    ID3D11DeviceContext_IASetVertexBuffers(context, 0, 1, &p->bone_buffer,
                                           &(UINT){sizeof(lmb_vec3)}, &(UINT){0});
    ID3D11DeviceContext_IASetPrimitiveTopology(context, D3D11_PRIMITIVE_TOPOLOGY_LINELIST);
    ID3D11DeviceContext_RSSetState(context, p->wire);
    ID3D11DeviceContext_PSSetShader(context, p->line_shader, NULL, 0);
    ID3D11DeviceContext_ClearDepthStencilView(context, p->device->depth, D3D11_CLEAR_DEPTH, 1, 0);
    ID3D11DeviceContext_Draw(context, count, 0);
}

bool painter_draw(painter *p) {
    const device *d = p->device;
    const show *s = p->show;
    if (s->has_crowd && !p->baked_view) {
        upload_crowd(p);
    }
    if (!device_is_ok(d)) {
        return false;
    }
    device_begin_frame(d);
    set_camera(&p->constants, s, (float)d->width / (float)d->height);
    ID3D11DeviceContext_VSSetConstantBuffers(d->context, 0, 1, &p->constant_buffer);
    ID3D11DeviceContext_PSSetConstantBuffers(d->context, 0, 1, &p->constant_buffer);
    ID3D11DeviceContext_OMSetBlendState(d->context, p->alpha_as_coverage, NULL, UINT32_MAX);
    if (p->mesh) {
        (s->has_crowd ? prepare_crowd : prepare_single)(p);
        draw_mesh(p);
    }
    if (!s->has_crowd && (s->has_bones || !p->mesh)) {
        draw_bones(p);
    }
    return true;
}
