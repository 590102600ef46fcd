/**
 * A glTF character whose poses can be worked out by hand. It is a strip 2 m tall and 1 m wide, with
 * an elbow half way up that its top edge follows.
 *
 *   bend    turns the elbow a quarter turn about Z in a second, so the top swings towards -X
 *   travel  moves the root 2 m along +Z in a second
 *   wide    a morph, which moves the right edge 1 m further right
 */
import { createRequire } from 'node:module';
import { crc32, deflateSync } from 'node:zlib';

import type { Model, Player } from 'limber';

export const POSITIONS = [0, 0, 0, 1, 0, 0, 0, 2, 0, 1, 2, 0];
const INDICES = [0, 1, 2, 2, 1, 3];

function pngChunk(type: string, data: Uint8Array): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** One texel wide: red above blue. */
export const TEXELS = [255, 0, 0, 255, 0, 0, 255, 255];
export const PNG = Buffer.concat([
  Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
  pngChunk('IHDR', Uint8Array.of(0, 0, 0, 1, 0, 0, 0, 2, 8, 6, 0, 0, 0)),
  pngChunk('IDAT', deflateSync(Uint8Array.of(0, ...TEXELS.slice(0, 4), 0, ...TEXELS.slice(4)))),
  pngChunk('IEND', new Uint8Array()),
]);

const ARRAYS = [
  ['VEC3', Float32Array.from(POSITIONS)],
  ['SCALAR', Uint16Array.from(INDICES)],
  ['VEC2', Float32Array.of(0, 1, 1, 1, 0, 0, 1, 0)],
  ['VEC4', Uint16Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)],
  ['VEC4', Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)],
  ['VEC3', Float32Array.of(0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0)],
  [
    'MAT4',
    Float32Array.from([0, -1].flatMap((y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1])),
  ],
  ['SCALAR', Float32Array.of(0, 1)],
  ['VEC4', Float32Array.of(0, 0, 0, 1, 0, 0, Math.SQRT1_2, Math.SQRT1_2)],
  ['VEC3', Float32Array.of(0, 0, 0, 0, 0, 2)],
  ['VEC3', Float32Array.of(0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1)],
] as const;
const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };

function clip(name: string, output: number, node: number, path: string): object {
  return {
    name,
    samplers: [{ input: 7, output }],
    channels: [{ sampler: 0, target: { node, path } }],
  };
}

/** arm.gltf, and the two files that it refers to. */
export function armFiles(): Map<string, Uint8Array> {
  const buffer = Buffer.concat(ARRAYS.map(([, array]) => new Uint8Array(array.buffer)));
  let end = 0;
  const gltf = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0, 2] }],
    nodes: [
      { name: 'shoulder', children: [1] },
      { name: 'elbow', translation: [0, 1, 0] },
      { name: 'sleeve', mesh: 0, skin: 0 },
    ],
    skins: [{ joints: [0, 1], inverseBindMatrices: 6 }],
    meshes: [
      {
        name: 'sleeve',
        extras: { targetNames: ['wide'] },
        primitives: [
          {
            attributes: { POSITION: 0, NORMAL: 10, TEXCOORD_0: 2, JOINTS_0: 3, WEIGHTS_0: 4 },
            indices: 1,
            targets: [{ POSITION: 5 }],
            material: 0,
          },
        ],
      },
    ],
    materials: [
      {
        name: 'cloth',
        doubleSided: true,
        pbrMetallicRoughness: {
          baseColorTexture: { index: 0 },
          metallicFactor: 0,
          roughnessFactor: 0.75,
        },
      },
    ],
    textures: [{ source: 0, sampler: 0 }],
    samplers: [{ magFilter: 9728, wrapS: 33071, wrapT: 33648 }],
    images: [{ uri: 'textures/my%20cloth.png' }],
    animations: [clip('bend', 8, 1, 'rotation'), clip('travel', 9, 0, 'translation')],
    accessors: ARRAYS.map(([type, array], bufferView) => ({
      bufferView,
      type,
      count: array.length / WIDTHS[type],
      componentType: array instanceof Float32Array ? 5126 : 5123,
    })),
    bufferViews: ARRAYS.map(([, { byteLength }]) => ({
      buffer: 0,
      byteLength,
      byteOffset: (end += byteLength) - byteLength,
    })),
    buffers: [{ uri: 'arm.bin', byteLength: buffer.length }],
  };
  return new Map([
    ['arm.gltf', Buffer.from(JSON.stringify(gltf))],
    ['arm.bin', buffer],
    ['textures/my cloth.png', PNG],
  ]);
}

/** The corners after `seconds` of the bend, and with that much of the morph. */
export function bentCorners(seconds: number, wide = 0): number[] {
  const [cos, sin] = [Math.cos((seconds * Math.PI) / 2), Math.sin((seconds * Math.PI) / 2)];
  const right = 1 + wide;
  return [0, 0, 0, right, 0, 0, -sin, 1 + cos, 0, right * cos - sin, 1 + right * sin + cos, 0];
}

/** For each corner, its vertex in the model. Cooking reorders them. */
export function cornerVertices(model: Model): number[] {
  const { positions } = model.geometry();
  const isAt = (vertex: number, corner: number): boolean =>
    [0, 1].every(
      (axis) =>
        Math.abs((positions[3 * vertex + axis] ?? NaN) - (POSITIONS[3 * corner + axis] ?? NaN)) <
        0.01,
    );
  return [0, 1, 2, 3].map((corner) =>
    Array.from({ length: model.vertexCount }).findIndex((_, vertex) => isAt(vertex, corner)),
  );
}

export function cornersOf(player: Player, vertices = cornerVertices(player.model)): number[] {
  const positions = new Float32Array(3 * player.model.vertexCount);
  player.skin({ positions });
  return vertices.flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]);
}

interface DracoEncoder {
  readonly POSITION: number;
  readonly Mesh: new () => object;
  readonly Metadata: new () => object;
  readonly MetadataBuilder: new () => {
    AddStringEntry(metadata: object, name: string, value: string): void;
  };
  readonly DracoInt8Array: new () => { GetValue(index: number): number };
  readonly Encoder: new () => { EncodeMeshToDracoBuffer(mesh: object, bytes: object): number };
  readonly MeshBuilder: new () => {
    AddFacesToMesh(mesh: object, count: number, indices: Uint32Array): void;
    AddFloatAttribute(
      mesh: object,
      kind: number,
      count: number,
      width: number,
      values: Float32Array,
    ): number;
    AddMetadata(mesh: object, metadata: object): void;
  };
}

/** The strip alone, from Draco's own encoder. It has metadata, which our reader must step over. */
export async function dracoStrip(
  change = (bytes: Buffer): Buffer => bytes,
): Promise<{ name: string; bytes: Uint8Array }> {
  const draco3d = createRequire(import.meta.url)('draco3d') as {
    createEncoderModule(): Promise<DracoEncoder>;
  };
  const draco = await draco3d.createEncoderModule();
  const [mesh, builder, metadata, encoded] = [
    new draco.Mesh(),
    new draco.MeshBuilder(),
    new draco.Metadata(),
    new draco.DracoInt8Array(),
  ];
  builder.AddFacesToMesh(mesh, 2, Uint32Array.from(INDICES));
  const id = builder.AddFloatAttribute(mesh, draco.POSITION, 4, 3, Float32Array.from(POSITIONS));
  new draco.MetadataBuilder().AddStringEntry(metadata, 'name', 'strip');
  builder.AddMetadata(mesh, metadata);
  const length = new draco.Encoder().EncodeMeshToDracoBuffer(mesh, encoded);
  const data = change(Buffer.from(Array.from({ length }, (_, i) => encoded.GetValue(i))));
  const extensions = {
    KHR_draco_mesh_compression: { bufferView: 0, attributes: { POSITION: id } },
  };
  const gltf = {
    asset: { version: '2.0' },
    extensionsUsed: Object.keys(extensions),
    extensionsRequired: Object.keys(extensions),
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, extensions }] }],
    accessors: [
      { type: 'VEC3', count: 4, componentType: 5126 },
      { type: 'SCALAR', count: 6, componentType: 5123 },
    ],
    bufferViews: [{ buffer: 0, byteLength: data.length }],
    buffers: [
      {
        uri: `data:application/octet-stream;base64,${data.toString('base64')}`,
        byteLength: data.length,
      },
    ],
  };
  return { name: 'strip.gltf', bytes: Buffer.from(JSON.stringify(gltf)) };
}

export const GRAPH = {
  parameters: { tired: {} },
  triggers: { go: {} },
  layers: {
    body: {
      states: { resting: {}, bending: { clip: 'bend', events: { name: 'creak', at: 0.5 } } },
      transitions: [
        { from: 'resting', to: 'bending', when: 'go', fade: 0 },
        { from: 'bending', to: 'resting', when: 'tired > 0.5', fade: 0 },
      ],
    },
  },
};
