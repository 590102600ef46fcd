/* The plumbing of Direct3D 11: a device, a picture to draw in, and ways to make resources. */
#ifndef EXAMPLE_DEVICE_H
#define EXAMPLE_DEVICE_H

#include <limber/base.h>

#define COBJMACROS
#include <d3d11.h>

/* The first failure sticks in `error`, and everything made lives until the device is closed. So a
 * caller makes all it needs, and then checks once. */
typedef struct device {
    ID3D11Device *d3d;
    ID3D11DeviceContext *context;
    IDXGISwapChain *swap_chain; /* NULL without a window */
    int width, height;
    ID3D11Texture2D *samples; /* what is drawn in */
    ID3D11RenderTargetView *color;
    ID3D11DepthStencilView *depth;
    lmb_error error;
    IUnknown **owned;
    size_t owned_count;
} device;

static inline bool device_is_ok(const device *d) {
    return d->error.code == LMB_OK;
}

/* `window` may be NULL. Close the device even if this fails. */
bool device_open(device *d, HWND window, int width, int height);
void device_close(device *d);
bool device_resize(device *d, int width, int height);

/* Takes the result of a call that makes `what`, and the address of the pointer that it filled. */
bool device_keep(device *d, HRESULT result, void *object_address, const char *what);

/* With no `data`, the buffer is for device_update(). */
ID3D11Buffer *device_buffer(device *d, UINT use, const void *data, size_t size);
void device_update(const device *d, void *resource, const void *data);

/* `texture` may be NULL, or receives the texture behind the view. */
ID3D11ShaderResourceView *device_texture(device *d, const D3D11_TEXTURE2D_DESC *desc,
                                         const D3D11_SUBRESOURCE_DATA *data, bool is_array,
                                         ID3D11Texture2D **texture);

typedef struct vertex_stage {
    ID3D11VertexShader *shader;
    ID3D11InputLayout *layout;
} vertex_stage;

vertex_stage device_vertex_stage(device *d, const char *hlsl, const char *entry,
                                 const D3D11_INPUT_ELEMENT_DESC *inputs, UINT input_count);
ID3D11PixelShader *device_pixel_shader(device *d, const char *hlsl, const char *entry);

void device_begin_frame(const device *d);
bool device_present(device *d);

/* Writes the frame as a 32-bit BMP file, whose alpha is 0 where nothing was drawn. */
bool device_save_frame(device *d, const char *path);

#endif
