/* A model's colour textures on the GPU. */
#ifndef EXAMPLE_IMAGES_H
#define EXAMPLE_IMAGES_H

#include "device.h"

#include <limber/mesh.h>

typedef struct gpu_image {
    ID3D11ShaderResourceView *view;
    ID3D11SamplerState *sampler;
} gpu_image;

/* An index of -1 gives plain white. */
gpu_image upload_image(device *d, const lmb_model *model, int texture);

#endif
