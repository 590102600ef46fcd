/** The runtime's structs. Each is named for its type in include/limber. */
import { bool, enumeration, float, int, struct, text, vec3, vec4 } from '../wasm/layout.js';

export const BOX = struct({ min: vec3, max: vec3 });

export const MODEL_INFO = struct({
  jointCount: int,
  bindCount: int,
  morphCount: int,
  clipCount: int,
  meshCount: int,
  partCount: int,
  materialCount: int,
  textureCount: int,
  vertexCount: int,
  indexCount: int,
  hasTangents: bool,
  bounds: BOX,
  hasGraph: bool,
});

export const BODY_KIND = enumeration('kind of body', ['none', 'humanoid', 'animal']);
export const BODY_INFO = struct({ kind: BODY_KIND, up: vec3, front: vec3, legLength: float });

export const JOINT = struct({
  name: text,
  parent: int,
  kind: enumeration('kind of joint', ['bone', 'node', 'helper']),
  rest: struct({ translation: vec3, rotation: vec4, scale: vec3 }),
});

export const MORPH = struct({ name: text, restWeight: float });

export const CLIP_INFO = struct({
  name: text,
  duration: float,
  frameRate: float,
  maxError: float,
  size: int,
  bounds: BOX,
});

export const STRIDE = struct({ speed: float, direction: vec3 });

export const MESH = struct({
  name: text,
  firstVertex: int,
  vertexCount: int,
  firstPart: int,
  partCount: int,
});

export const PART = struct({ material: int, firstIndex: int, indexCount: int });

export const MATERIAL = struct({
  name: text,
  color: vec4,
  emission: vec3,
  roughness: float,
  metalness: float,
  alphaMode: enumeration('alpha mode', ['opaque', 'cutout', 'blend']),
  alphaCutoff: float,
  doubleSided: bool,
  colorTexture: int,
  normalTexture: int,
  emissionTexture: int,
  metalRoughTexture: int,
  occlusionTexture: int,
  roughnessFactor: float,
  metalnessFactor: float,
  normalScale: float,
  occlusionStrength: float,
  unlit: bool,
});

const TEXTURE_WRAP = enumeration('texture wrap', ['repeat', 'clamp', 'mirror']);

/** The start of an `lmb_texture`. */
export const TEXTURE_INFO = struct({
  name: text,
  format: enumeration('texture format', ['rgba8', 'bc1', 'bc2', 'bc3', 'encoded']),
  width: int,
  height: int,
  levelCount: int,
  wrapU: TEXTURE_WRAP,
  wrapV: TEXTURE_WRAP,
  pixelated: bool,
});
export const TEXTURE = struct({ info: TEXTURE_INFO, pixels: int, size: int });

export const GPU_MESH_DESC = struct({ weightCount: int });

export const GPU_MESH = struct({
  vertexCount: int,
  indexCount: int,
  vertices: int,
  indices: int,
  influenceCount: int,
  influences: int,
  weightCount: int,
  binds: int,
  weights: int,
  trimmedVertexCount: int,
  maxError: float,
});

/** The offsets of an `lmb_gpu_vertex`'s fields, and its size, in floats. */
export const GPU_VERTEX = {
  position: 0,
  normal: 3,
  tangent: 6,
  uv: 10,
  color: 12,
  share: 16,
  size: 19,
} as const;

export const SKIN_DESC = struct({
  matrices: int,
  morphWeights: int,
  method: int,
  quickNormals: bool,
  positions: int,
  normals: int,
  tangents: int,
});

export const PLAYER_DESC = struct({
  layers: int,
  layerCount: int,
  parameterCount: int,
  inertial: bool,
  rootMode: enumeration('root motion', ['none', 'travel', 'travel-and-turn']),
  rootJointName: int,
  onEvent: int,
  context: int,
  allocator: struct({ allocate: int, release: int, context: int }),
  graph: int,
  matrices: int,
});

export const PLAY_DESC = struct({
  layer: int,
  fade: float,
  easing: enumeration('easing', ['smooth', 'linear', 'in', 'out']),
  wrap: enumeration('wrap', ['loop', 'clamp', 'ping-pong']),
  speed: float,
  start: float,
  inStep: bool,
});

export const LAYER_INFO = struct({
  clip: int,
  motion: int,
  state: int,
  time: float,
  fade: float,
  finished: bool,
});

/** The sizes of an `lmb_matrix` and an `lmb_dual_quat`, in floats. */
export const MATRIX_FLOATS = 12;
export const DUAL_QUAT_FLOATS = 20;
