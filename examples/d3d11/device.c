#include "device.h"

#include <limber/gpu.h>

#include <d3dcompiler.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PICTURE_FORMAT DXGI_FORMAT_B8G8R8A8_UNORM_SRGB

enum {
    SAMPLE_COUNT = 4 /* which feature level 10.1 guarantees */
};

static bool fail(device *d, const char *action, const char *subject, const char *cause) {
    if (device_is_ok(d)) {
        d->error.code = LMB_ERROR_UNSUPPORTED;
        snprintf(d->error.message, sizeof d->error.message, "cannot %s %s: %s", action, subject,
                 cause);
    }
    return false;
}

static bool check(device *d, HRESULT result, const char *what) {
    if (SUCCEEDED(result)) {
        return true;
    }
    char cause[48];
    snprintf(cause, sizeof cause, "Direct3D error 0x%08lX", (unsigned long)result);
    return fail(d, "make", what, result == E_OUTOFMEMORY ? "not enough memory" : cause);
}

/* Releases the interface that a pointer of any type holds, and clears the pointer. */
static void release(void *object_address) {
    IUnknown *object = NULL;
    memcpy((void *)&object, object_address, sizeof(void *));
    if (object) {
        IUnknown_Release(object);
    }
    memset(object_address, 0, sizeof(void *));
}

bool device_keep(device *d, HRESULT result, void *object_address, const char *what) {
    if (!check(d, result, what)) {
        return false;
    }
    IUnknown **owned = realloc(d->owned, (d->owned_count + 1) * sizeof(void *));
    if (!owned) {
        release(object_address);
        return check(d, E_OUTOFMEMORY, what);
    }
    d->owned = owned;
    memcpy(&owned[d->owned_count++], object_address, sizeof(void *));
    return true;
}

static void release_picture(device *d) {
    release(&d->color);
    release(&d->depth);
    release(&d->samples);
}

static D3D11_TEXTURE2D_DESC picture_desc(const device *d, DXGI_FORMAT format, UINT samples,
                                         UINT use) {
    return (D3D11_TEXTURE2D_DESC){.Width = (UINT)d->width,
                                  .Height = (UINT)d->height,
                                  .MipLevels = 1,
                                  .ArraySize = 1,
                                  .Format = format,
                                  .SampleDesc.Count = samples,
                                  .BindFlags = use};
}

static bool make_picture(device *d, const D3D11_TEXTURE2D_DESC *desc, ID3D11Texture2D **texture) {
    return check(d, ID3D11Device_CreateTexture2D(d->d3d, desc, NULL, texture), "the picture");
}

bool device_resize(device *d, int width, int height) {
    ID3D11DeviceContext_OMSetRenderTargets(d->context, 0, NULL, NULL);
    release_picture(d);
    d->width = width;
    d->height = height;
    if (d->swap_chain) {
        check(d,
              IDXGISwapChain_ResizeBuffers(d->swap_chain, 0, (UINT)width, (UINT)height,
                                           DXGI_FORMAT_UNKNOWN, 0),
              "the window's picture");
    }
    const D3D11_TEXTURE2D_DESC color =
        picture_desc(d, PICTURE_FORMAT, SAMPLE_COUNT, D3D11_BIND_RENDER_TARGET);
    const D3D11_TEXTURE2D_DESC depth =
        picture_desc(d, DXGI_FORMAT_D32_FLOAT, SAMPLE_COUNT, D3D11_BIND_DEPTH_STENCIL);
    ID3D11Texture2D *depths = NULL;
    if (make_picture(d, &color, &d->samples) && make_picture(d, &depth, &depths)) {
        check(d,
              ID3D11Device_CreateRenderTargetView(d->d3d, (ID3D11Resource *)d->samples, NULL,
                                                  &d->color),
              "the picture");
        check(
            d,
            ID3D11Device_CreateDepthStencilView(d->d3d, (ID3D11Resource *)depths, NULL, &d->depth),
            "the depth buffer");
    }
    release(&depths);
    return device_is_ok(d);
}

static HRESULT create_device(device *d, D3D_DRIVER_TYPE driver, HWND window) {
    static const D3D_FEATURE_LEVEL levels[] = {D3D_FEATURE_LEVEL_11_0, D3D_FEATURE_LEVEL_10_1};
    if (!window) {
        return D3D11CreateDevice(NULL, driver, NULL, 0, levels, ARRAYSIZE(levels),
                                 D3D11_SDK_VERSION, &d->d3d, NULL, &d->context);
    }
    const DXGI_SWAP_CHAIN_DESC desc = {.BufferDesc.Format = PICTURE_FORMAT,
                                       .SampleDesc.Count = 1,
                                       .BufferUsage = DXGI_USAGE_RENDER_TARGET_OUTPUT,
                                       .BufferCount = 1,
                                       .OutputWindow = window,
                                       .Windowed = TRUE};
    return D3D11CreateDeviceAndSwapChain(NULL, driver, NULL, 0, levels, ARRAYSIZE(levels),
                                         D3D11_SDK_VERSION, &desc, &d->swap_chain, &d->d3d, NULL,
                                         &d->context);
}

bool device_open(device *d, HWND window, int width, int height) {
    *d = (device){0};
    HRESULT result = create_device(d, D3D_DRIVER_TYPE_HARDWARE, window);
    if (FAILED(result)) {
        result = create_device(d, D3D_DRIVER_TYPE_WARP, window);
    }
    return check(d, result, "a Direct3D 11 device") && device_resize(d, width, height);
}

void device_close(device *d) {
    if (d->context) {
        ID3D11DeviceContext_ClearState(d->context);
    }
    while (d->owned_count > 0) {
        release(&d->owned[--d->owned_count]);
    }
    free(d->owned);
    release_picture(d);
    release(&d->swap_chain);
    release(&d->context);
    release(&d->d3d);
}

ID3D11Buffer *device_buffer(device *d, UINT use, const void *data, size_t size) {
    const D3D11_BUFFER_DESC desc = {.ByteWidth = (UINT)size, .BindFlags = use};
    const D3D11_SUBRESOURCE_DATA content = {.pSysMem = data};
    ID3D11Buffer *buffer = NULL;
    const HRESULT result =
        size > UINT32_MAX
            ? E_OUTOFMEMORY
            : ID3D11Device_CreateBuffer(d->d3d, &desc, data ? &content : NULL, &buffer);
    device_keep(d, result, &buffer, "a buffer");
    return buffer;
}

void device_update(const device *d, void *resource, const void *data) {
    /* The pitch only matters to textures, and those that change are lists in rows of RGBA32F. */
    ID3D11DeviceContext_UpdateSubresource(d->context, resource, 0, NULL, data,
                                          LMB_GPU_ROW_TEXELS * sizeof(lmb_vec4), 0);
}

ID3D11ShaderResourceView *device_texture(device *d, const D3D11_TEXTURE2D_DESC *desc,
                                         const D3D11_SUBRESOURCE_DATA *data, bool is_array,
                                         ID3D11Texture2D **texture) {
    ID3D11Texture2D *made = NULL;
    ID3D11ShaderResourceView *view = NULL;
    /* Said outright, since an array of one layer would by default be seen as a plain texture. */
    const D3D11_SHADER_RESOURCE_VIEW_DESC array = {
        .Format = desc->Format,
        .ViewDimension = D3D11_SRV_DIMENSION_TEXTURE2DARRAY,
        .Texture2DArray = {.MipLevels = 1, .ArraySize = desc->ArraySize}};
    if (device_keep(d, ID3D11Device_CreateTexture2D(d->d3d, desc, data, &made), &made,
                    "a texture")) {
        device_keep(d,
                    ID3D11Device_CreateShaderResourceView(d->d3d, (ID3D11Resource *)made,
                                                          is_array ? &array : NULL, &view),
                    &view, "a texture's view");
    }
    if (texture) {
        *texture = made;
    }
    return view;
}

static ID3DBlob *compile(device *d, const char *hlsl, const char *entry, const char *profile) {
    ID3DBlob *code = NULL;
    ID3DBlob *log = NULL;
    const HRESULT result = D3DCompile(hlsl, strlen(hlsl), "player.hlsl", NULL, NULL, entry, profile,
                                      0, 0, &code, &log);
    if (FAILED(result) && log) {
        fail(d, "compile", entry, ID3D10Blob_GetBufferPointer(log));
    }
    release(&log);
    return device_keep(d, result, &code, "a shader") ? code : NULL;
}

vertex_stage device_vertex_stage(device *d, const char *hlsl, const char *entry,
                                 const D3D11_INPUT_ELEMENT_DESC *inputs, UINT input_count) {
    vertex_stage stage = {0};
    ID3DBlob *blob = compile(d, hlsl, entry, "vs_4_0");
    if (blob) {
        const void *code = ID3D10Blob_GetBufferPointer(blob);
        const SIZE_T size = ID3D10Blob_GetBufferSize(blob);
        device_keep(d, ID3D11Device_CreateVertexShader(d->d3d, code, size, NULL, &stage.shader),
                    &stage.shader, "a vertex shader");
        device_keep(
            d,
            ID3D11Device_CreateInputLayout(d->d3d, inputs, input_count, code, size, &stage.layout),
            &stage.layout, "a vertex layout");
    }
    return stage;
}

ID3D11PixelShader *device_pixel_shader(device *d, const char *hlsl, const char *entry) {
    ID3D11PixelShader *shader = NULL;
    ID3DBlob *blob = compile(d, hlsl, entry, "ps_4_0");
    if (blob) {
        device_keep(d,
                    ID3D11Device_CreatePixelShader(d->d3d, ID3D10Blob_GetBufferPointer(blob),
                                                   ID3D10Blob_GetBufferSize(blob), NULL, &shader),
                    &shader, "a pixel shader");
    }
    return shader;
}

void device_begin_frame(const device *d) {
    static const float background[4] = {0.025F, 0.03F, 0.042F, 0};
    const D3D11_VIEWPORT viewport = {0, 0, (float)d->width, (float)d->height, 0, 1};
    ID3D11DeviceContext_RSSetViewports(d->context, 1, &viewport);
    ID3D11DeviceContext_OMSetRenderTargets(d->context, 1, &d->color, d->depth);
    ID3D11DeviceContext_ClearRenderTargetView(d->context, d->color, background);
    ID3D11DeviceContext_ClearDepthStencilView(d->context, d->depth, D3D11_CLEAR_DEPTH, 1, 0);
}

static void resolve(const device *d, ID3D11Texture2D *picture) {
    ID3D11DeviceContext_ResolveSubresource(d->context, (ID3D11Resource *)picture, 0,
                                           (ID3D11Resource *)d->samples, 0, PICTURE_FORMAT);
}

bool device_present(device *d) {
    void *back = NULL;
    if (check(d, IDXGISwapChain_GetBuffer(d->swap_chain, 0, &IID_ID3D11Texture2D, &back),
              "the window's picture")) {
        resolve(d, back);
        release(&back);
        check(d, IDXGISwapChain_Present(d->swap_chain, 1, 0), "a frame");
    }
    return device_is_ok(d);
}

static bool write_bmp(const device *d, FILE *file, const D3D11_MAPPED_SUBRESOURCE *pixels) {
    const size_t row_bytes = 4 * (size_t)d->width;
    const DWORD offset = sizeof(BITMAPFILEHEADER) + sizeof(BITMAPV4HEADER);
    const BITMAPFILEHEADER start = {.bfType = 'B' | 'M' << 8,
                                    .bfSize = offset + (DWORD)(row_bytes * (size_t)d->height),
                                    .bfOffBits = offset};
    const BITMAPV4HEADER header = {.bV4Size = sizeof header,
                                   .bV4Width = d->width,
                                   .bV4Height = -d->height, /* top row first */
                                   .bV4Planes = 1,
                                   .bV4BitCount = 32,
                                   .bV4V4Compression = BI_BITFIELDS,
                                   .bV4RedMask = 0xFF0000,
                                   .bV4GreenMask = 0xFF00,
                                   .bV4BlueMask = 0xFF,
                                   .bV4AlphaMask = 0xFF000000,
                                   .bV4CSType = 's' << 24 | 'R' << 16 | 'G' << 8 | 'B'};
    fwrite(&start, sizeof start, 1, file);
    fwrite(&header, sizeof header, 1, file);
    for (size_t y = 0; y < (size_t)d->height; y++) {
        fwrite((const char *)pixels->pData + y * pixels->RowPitch, row_bytes, 1, file);
    }
    const bool written = !ferror(file);
    return fclose(file) == 0 && written;
}

bool device_save_frame(device *d, const char *path) {
    const D3D11_TEXTURE2D_DESC resolved_desc =
        picture_desc(d, PICTURE_FORMAT, 1, D3D11_BIND_RENDER_TARGET);
    D3D11_TEXTURE2D_DESC readable_desc = picture_desc(d, PICTURE_FORMAT, 1, 0);
    readable_desc.Usage = D3D11_USAGE_STAGING;
    readable_desc.CPUAccessFlags = D3D11_CPU_ACCESS_READ;
    ID3D11Texture2D *resolved = NULL;
    ID3D11Texture2D *readable = NULL;
    if (make_picture(d, &resolved_desc, &resolved) && make_picture(d, &readable_desc, &readable)) {
        ID3D11Resource *copy = (ID3D11Resource *)readable;
        resolve(d, resolved);
        ID3D11DeviceContext_CopyResource(d->context, copy, (ID3D11Resource *)resolved);
        D3D11_MAPPED_SUBRESOURCE pixels;
        if (check(d, ID3D11DeviceContext_Map(d->context, copy, 0, D3D11_MAP_READ, 0, &pixels),
                  "a copy of the frame")) {
            FILE *file = fopen(path, "wb");
            if (!file || !write_bmp(d, file, &pixels)) {
                fail(d, "write", path, strerror(errno));
            }
            ID3D11DeviceContext_Unmap(d->context, copy, 0);
        }
    }
    release(&resolved);
    release(&readable);
    return device_is_ok(d);
}
