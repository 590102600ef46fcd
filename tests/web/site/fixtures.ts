/** The files that the tests give to the page. */
import { readFileSync } from 'node:fs';

import { convert, write } from './native.js';

/** A character of other proportions than the mannequin's clips, with none of its own. */
export function hero(): string {
  return convert('hero.glb', 'mannequin', '--drop-clip', '*', '--height', '1.2');
}

/** One of the mannequin's clips as motion capture, on joints of other names. */
export function capture(clip: string, ...edits: string[]): string {
  const text = readFileSync(convert('plain.bvh', 'mannequin', '--clips', clip, ...edits), 'utf8');
  return text.replace(/(ROOT|JOINT) /g, '$1 actor_');
}

/** A lopsided humanoid whose joints are only numbered, so neither shape nor names give it away. */
export function puzzlingCapture(): { path: string; numbers: Record<string, string> } {
  const numbers: Record<string, string> = {};
  const text = capture('wave')
    .replace(/(actor_LeftForeArm\s*{\s*OFFSET).*/, '$1 0.9 0 0')
    .replace(
      /actor_(\S+)/g,
      (_, name: string) => (numbers[name] ??= `j${Object.keys(numbers).length}`),
    );
  return { path: write('puzzle.bvh', text), numbers };
}

/** Four texels of pure green. */
export function greenImage(name: string): string {
  const header = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 0, 24, 0];
  return write(
    name,
    Uint8Array.from([...header, ...Array.from({ length: 4 }, () => [0, 255, 0]).flat()]),
  );
}

/**
 * A square, in a .gltf and a .bin file, which asks for the texture "skin/green.tga". Its morph
 * halves its width, and its clip slides it. Everything in it is called `name`.
 */
export function banner(
  folder: string,
  name = 'banner',
  file = 'banner',
): [gltf: string, bin: string] {
  const corners = [
    [-1, 0],
    [1, 0],
    [1, 2],
    [-1, 0],
    [1, 2],
    [-1, 2],
  ] as const;
  const arrays = [
    {
      type: 'VEC3',
      count: 6,
      min: [-1, 0, 0],
      max: [1, 2, 0],
      values: corners.flatMap(([x, y]) => [x, y, 0]),
    },
    { type: 'VEC2', count: 6, values: corners.flatMap(([x, y]) => [x, y]) },
    {
      type: 'VEC3',
      count: 6,
      min: [-0.5, 0, 0],
      max: [0.5, 0, 0],
      values: corners.flatMap(([x]) => [-x / 2, 0, 0]),
    },
    { type: 'SCALAR', count: 2, min: [0], max: [1], values: [0, 1] },
    { type: 'VEC3', count: 2, values: [0, 0, 0, 0.2, 0, 0] },
  ];
  const bytes = new Uint8Array(Float32Array.from(arrays.flatMap(({ values }) => values)).buffer);
  let end = 0;
  const accessors = arrays.map(({ values, ...accessor }) => {
    end += 4 * values.length;
    return { ...accessor, componentType: 5126, bufferView: 0, byteOffset: end - 4 * values.length };
  });
  const primitive = {
    attributes: { POSITION: 0, TEXCOORD_0: 1 },
    targets: [{ POSITION: 2 }],
    material: 0,
  };
  const channel = { sampler: 0, target: { node: 0, path: 'translation' } };
  const gltf = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ name, mesh: 0 }],
    meshes: [{ name, primitives: [primitive], extras: { targetNames: [name] } }],
    materials: [
      { name, pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 } },
    ],
    textures: [{ source: 0 }],
    images: [{ uri: 'skin/green.tga' }],
    animations: [{ name, channels: [channel], samplers: [{ input: 3, output: 4 }] }],
    accessors,
    bufferViews: [{ buffer: 0, byteLength: bytes.length }],
    buffers: [{ uri: 'banner.bin', byteLength: bytes.length }],
  };
  return [
    write(`${folder}/${file}.gltf`, JSON.stringify(gltf)),
    write(`${folder}/banner.bin`, bytes),
  ];
}
