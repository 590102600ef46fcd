/** What a model says of itself. Space has Y up, lengths are in metres and times in seconds. */
import type { Vec3, Vec4 } from '../wasm/layout.js';

export interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

export type BodyKind = 'none' | 'humanoid' | 'animal';

export interface Body {
  readonly kind: BodyKind;
  readonly up: Vec3;
  readonly front: Vec3;
  readonly legLength: number;
}

export interface Joint {
  readonly name: string;
  /** A lower index, or -1 for a root. */
  readonly parent: number;
  readonly kind: 'bone' | 'node' | 'helper';
  /** Relative to the parent. The rotation is a quaternion. */
  readonly rest: { readonly translation: Vec3; readonly rotation: Vec4; readonly scale: Vec3 };
}

export interface Morph {
  readonly name: string;
  readonly restWeight: number;
}

export interface Clip {
  readonly name: string;
  readonly duration: number;
  readonly frameRate: number;
  /** What the artist, or an edit, marked it as. */
  readonly looping: 'unmarked' | 'cycle' | 'once';
  /** The furthest that compression moved the skin. */
  readonly maxError: number;
  /** In bytes. */
  readonly size: number;
  /** Holds the skin at every frame. */
  readonly bounds: Box;
}

/** How a character must move for its feet not to slide. */
export interface Stride {
  /** In metres per second. */
  readonly speed: number;
  readonly direction: Vec3;
}

/** The triangles of a mesh that share a material, as a range of the model's indices. */
export interface Part {
  readonly material: number;
  readonly firstIndex: number;
  readonly indexCount: number;
}

/** A named range of the model's vertices. */
export interface Mesh {
  readonly name: string;
  readonly firstVertex: number;
  readonly vertexCount: number;
  readonly parts: readonly Part[];
}

/** glTF's metal-roughness model. Colours are in linear light, and a texture is an index or -1. */
export interface Material {
  readonly name: string;
  readonly color: Vec4;
  readonly emission: Vec3;
  readonly roughnessFactor: number;
  readonly metalnessFactor: number;
  readonly alphaMode: 'opaque' | 'cutout' | 'blend';
  readonly alphaCutoff: number;
  readonly doubleSided: boolean;
  readonly unlit: boolean;
  readonly colorTexture: number;
  readonly normalTexture: number;
  readonly emissionTexture: number;
  readonly metalRoughTexture: number;
  readonly occlusionTexture: number;
  readonly normalScale: number;
  readonly occlusionStrength: number;
}

export type TextureWrap = 'repeat' | 'clamp' | 'mirror';

export interface Texture {
  readonly name: string;
  /** An encoded texture is a whole PNG, JPEG or WebP file. */
  readonly format: 'rgba8' | 'bc1' | 'bc2' | 'bc3' | 'encoded';
  readonly width: number;
  readonly height: number;
  readonly levelCount: number;
  readonly wrapU: TextureWrap;
  readonly wrapV: TextureWrap;
  readonly pixelated: boolean;
}

/** The names in an animation graph. */
export interface Graph {
  readonly parameters: readonly string[];
  readonly triggers: readonly string[];
  readonly layers: readonly { readonly name: string; readonly states: readonly string[] }[];
}

/** All of a model's meshes, in mesh space, as buffers for a GPU. */
export interface Geometry {
  readonly indices: Uint32Array;
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  /** These four are there if the model has them. */
  readonly tangents: Float32Array | undefined;
  readonly uvs: Float32Array | undefined;
  readonly colors: Float32Array | undefined;
  readonly dualQuaternionShares: Float32Array | undefined;
  /** For each vertex, `weightCount` skinning matrices and their weights, heaviest first. */
  readonly binds: Uint16Array;
  readonly weights: Float32Array;
  readonly weightCount: 4 | 8;
  /** The furthest that dropping the other weights moves a vertex. */
  readonly maxError: number;
}
