import * as THREE from 'three';

import type { Model } from '../runtime/model.js';
import type { Texture } from '../runtime/types.js';

const WRAPS = {
  repeat: THREE.RepeatWrapping,
  clamp: THREE.ClampToEdgeWrapping,
  mirror: THREE.MirroredRepeatWrapping,
};

const BLOCK_FORMATS = {
  bc1: { format: THREE.RGBA_S3TC_DXT1_Format, blockBytes: 8 },
  bc2: { format: THREE.RGBA_S3TC_DXT3_Format, blockBytes: 16 },
  bc3: { format: THREE.RGBA_S3TC_DXT5_Format, blockBytes: 16 },
};

function compressed(
  info: Texture,
  kind: keyof typeof BLOCK_FORMATS,
  bytes: Uint8Array,
): THREE.Texture {
  const { format, blockBytes } = BLOCK_FORMATS[kind];
  let end = 0;
  const levels = Array.from({ length: info.levelCount }, (_, level) => {
    const width = Math.max(1, info.width >> level);
    const height = Math.max(1, info.height >> level);
    const start = end;
    end += Math.ceil(width / 4) * Math.ceil(height / 4) * blockBytes;
    return { data: bytes.subarray(start, end), width, height };
  });
  return new THREE.CompressedTexture(levels, info.width, info.height, format);
}

function pixelsOf(model: Model, index: number, info: Texture): THREE.Texture | null {
  if (info.format === 'encoded') {
    const image = model.textureImage(index);
    return image ? new THREE.Texture(image) : null;
  }
  const bytes = model.textureBytes(index);
  if (info.format !== 'rgba8') {
    return compressed(info, info.format, bytes);
  }
  const texture = new THREE.DataTexture(
    bytes.subarray(0, 4 * info.width * info.height),
    info.width,
    info.height,
  );
  texture.generateMipmaps = true;
  return texture;
}

/** Null for an index of -1, and for an image that has not been decoded. */
export function makeTexture(
  model: Model,
  index: number,
  colorSpace: THREE.ColorSpace,
): THREE.Texture | null {
  const info = model.textures[index];
  const texture = info ? pixelsOf(model, index, info) : null;
  if (info && texture) {
    texture.name = info.name;
    texture.colorSpace = colorSpace;
    texture.flipY = false;
    texture.wrapS = WRAPS[info.wrapU];
    texture.wrapT = WRAPS[info.wrapV];
    texture.magFilter = info.pixelated ? THREE.NearestFilter : THREE.LinearFilter;
    texture.minFilter =
      texture.generateMipmaps || info.levelCount > 1
        ? THREE.LinearMipmapLinearFilter
        : THREE.LinearFilter;
    texture.needsUpdate = true;
  }
  return texture;
}
