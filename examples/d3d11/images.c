#include "images.h"

#include <stdio.h>

static lmb_texture texture_or_white(const lmb_model *model, int index) {
    static const uint8_t pixel[4] = {255, 255, 255, 255};
    const lmb_texture white = {.width = 1, .height = 1, .level_count = 1, .pixels = pixel};
    const lmb_texture texture = lmb_model_texture(model, index);
    if (texture.format == LMB_TEXTURE_ENCODED) {
        fprintf(stderr, "warning: texture %d is left out: this player decodes no images\n", index);
        return white;
    }
    if (texture.format != LMB_TEXTURE_RGBA8 && (texture.width % 4 || texture.height % 4)) {
        fprintf(stderr, "warning: texture %d is left out: Direct3D needs whole blocks\n", index);
        return white;
    }
    return texture.pixels ? texture : white;
}

/* Fills the levels that the model has. */
static void upload_levels(const device *d, ID3D11Texture2D *to, const lmb_texture *texture) {
    const int block_side = texture->format == LMB_TEXTURE_RGBA8 ? 1 : 4;
    const int block_bytes = block_side == 1 ? 4 : texture->format == LMB_TEXTURE_BC1 ? 8 : 16;
    const uint8_t *pixels = texture->pixels;
    for (int level = 0; level < texture->level_count; level++) {
        const int columns = (max(texture->width >> level, 1) + block_side - 1) / block_side;
        const int rows = (max(texture->height >> level, 1) + block_side - 1) / block_side;
        ID3D11DeviceContext_UpdateSubresource(d->context, (ID3D11Resource *)to, (UINT)level, NULL,
                                              pixels, (UINT)(columns * block_bytes), 0);
        pixels += (size_t)columns * (size_t)rows * (size_t)block_bytes;
    }
}

static ID3D11SamplerState *make_sampler(device *d, const lmb_texture *texture) {
    static const D3D11_TEXTURE_ADDRESS_MODE modes[] = {
        [LMB_TEXTURE_REPEAT] = D3D11_TEXTURE_ADDRESS_WRAP,
        [LMB_TEXTURE_CLAMP] = D3D11_TEXTURE_ADDRESS_CLAMP,
        [LMB_TEXTURE_MIRROR] = D3D11_TEXTURE_ADDRESS_MIRROR};
    const D3D11_SAMPLER_DESC desc = {.Filter = texture->pixelated
                                                   ? D3D11_FILTER_MIN_LINEAR_MAG_POINT_MIP_LINEAR
                                                   : D3D11_FILTER_MIN_MAG_MIP_LINEAR,
                                     .AddressU = modes[texture->wrap_u],
                                     .AddressV = modes[texture->wrap_v],
                                     .AddressW = D3D11_TEXTURE_ADDRESS_CLAMP,
                                     .ComparisonFunc = D3D11_COMPARISON_NEVER,
                                     .MaxLOD = D3D11_FLOAT32_MAX};
    ID3D11SamplerState *sampler = NULL;
    device_keep(d, ID3D11Device_CreateSamplerState(d->d3d, &desc, &sampler), &sampler, "a sampler");
    return sampler;
}

gpu_image upload_image(device *d, const lmb_model *model, int texture) {
    static const DXGI_FORMAT formats[] = {[LMB_TEXTURE_RGBA8] = DXGI_FORMAT_R8G8B8A8_UNORM_SRGB,
                                          [LMB_TEXTURE_BC1] = DXGI_FORMAT_BC1_UNORM_SRGB,
                                          [LMB_TEXTURE_BC2] = DXGI_FORMAT_BC2_UNORM_SRGB,
                                          [LMB_TEXTURE_BC3] = DXGI_FORMAT_BC3_UNORM_SRGB};
    const lmb_texture image = texture_or_white(model, texture);
    const bool needs_mips = image.format == LMB_TEXTURE_RGBA8 && image.level_count == 1;
    const D3D11_TEXTURE2D_DESC desc = {
        .Width = (UINT)image.width,
        .Height = (UINT)image.height,
        .MipLevels = needs_mips ? 0 : (UINT)image.level_count,
        .ArraySize = 1,
        .Format = formats[image.format],
        .SampleDesc.Count = 1,
        .BindFlags = D3D11_BIND_SHADER_RESOURCE | (needs_mips ? D3D11_BIND_RENDER_TARGET : 0),
        .MiscFlags = needs_mips ? D3D11_RESOURCE_MISC_GENERATE_MIPS : 0};
    ID3D11Texture2D *made = NULL;
    ID3D11ShaderResourceView *view = device_texture(d, &desc, NULL, false, &made);
    if (view) {
        upload_levels(d, made, &image);
    }
    if (view && needs_mips) {
        ID3D11DeviceContext_GenerateMips(d->context, view);
    }
    return (gpu_image){view, make_sampler(d, &image)};
}
