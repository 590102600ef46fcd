/** Runs in the browser. It draws characters from the front, over a wall that takes their shadows. */
import { load, type Model } from 'limber';
import { Character, Crowd } from 'limber/three';
import * as THREE from 'three';

const SIZE = 64;

const renderer = new THREE.WebGLRenderer();
renderer.setSize(SIZE, SIZE);
renderer.shadowMap.enabled = true;

/** It sees 4 m by 4 m, from (-2, -1) to (2, 3). */
const camera = new THREE.OrthographicCamera(-2, 2, 3, -1, -10, 10);
const light = new THREE.DirectionalLight(0xffffff, 3);
const wall = new THREE.Mesh(
  new THREE.PlaneGeometry(9, 9),
  new THREE.MeshStandardMaterial({ color: 0x00ff00 }),
);
light.position.set(-4, 0, 4);
light.castShadow = wall.receiveShadow = true;
light.shadow.normalBias = 0.05;
wall.position.z = -1;
const scene = new THREE.Scene().add(light, wall);

function draw(...objects: THREE.Object3D[]): Uint8Array {
  scene.add(...objects);
  renderer.render(scene, camera);
  scene.remove(...objects);
  const context = renderer.getContext();
  const pixels = new Uint8Array(4 * SIZE * SIZE);
  context.readPixels(0, 0, SIZE, SIZE, context.RGBA, context.UNSIGNED_BYTE, pixels);
  return pixels;
}

function colorAt(pixels: Uint8Array, [x, y]: readonly [number, number]): string {
  const at = 4 * (Math.floor(((y + 1) / 4) * SIZE) * SIZE + Math.floor(((x + 2) / 4) * SIZE));
  const brightest = Math.max(...pixels.subarray(at, at + 3));
  return brightest < 30
    ? 'shadow'
    : (['red', 'wall', 'blue'][pixels.indexOf(brightest, at) - at] ?? '');
}

const countDifferent = (a: Uint8Array, b: Uint8Array): number =>
  a.filter((value, i) => Math.abs(value - (b[i] ?? 0)) > 24).length;

function posed(
  model: Model,
  kind: 'gpu' | 'cpu' | 'crowd',
  clip: string,
  time: number,
): Character | Crowd {
  const object = kind === 'crowd' ? new Crowd(model, 1) : new Character(model, { skinning: kind });
  (object instanceof Crowd ? object.players[0] : object)?.play(clip, { wrap: 'clamp' });
  object.update(time);
  return object;
}

/** For each way to draw, the colours at those points after that much of the bend. */
export async function armColors(
  path: string,
  time: number,
  points: readonly (readonly [number, number])[],
): Promise<string[][]> {
  const model = await load(path);
  return (['gpu', 'cpu', 'crowd'] as const).map((kind) => {
    const object = posed(model, kind, 'bend', time);
    const pixels = draw(object);
    object.dispose();
    return points.map((point) => colorAt(pixels, point));
  });
}

export interface CrowdReport {
  /** Counts of bytes that differ from a picture of separate characters. */
  readonly againstCharacters: number;
  readonly againstNothing: number;
  readonly afterDisposingOfOthers: number;
  readonly callsForEachMaterial: number;
  readonly leftOnGpu: number;
}

/** Draws three mannequins as a crowd, and as characters that the CPU skins. */
export async function compareCrowd(): Promise<CrowdReport> {
  const empty = draw(new THREE.Group());
  const [wallCalls, kept] = [renderer.info.render.calls, { ...renderer.info.memory }];
  const model = await load('mannequin');
  const crowd = new Crowd(model, 2000);
  crowd.count = 3;
  const characters = ['walk', 'run', 'wave'].map((clip, index) => {
    const character = posed(model, 'cpu', clip, 0.3);
    character.position.x = index - 1.5;
    character.rotation.y = index;
    character.updateMatrix();
    crowd.setMatrixAt(index, character.matrix);
    crowd.players[index]?.play(clip);
    return character;
  });
  const expected = draw(...characters);
  crowd.update(0.3);
  new Crowd(model, 5000).dispose(); // which grows the memory between the update and the upload
  const actual = draw(crowd);
  const passes = 2; // with the shadow's
  const callsForEachMaterial =
    (renderer.info.render.calls - wallCalls) / (passes * model.materials.length);
  characters.forEach((character) => character.dispose());
  const afterDisposingOfOthers = countDifferent(draw(crowd), expected);
  crowd.dispose();
  const { geometries, textures } = renderer.info.memory;
  return {
    againstCharacters: countDifferent(actual, expected),
    againstNothing: countDifferent(empty, expected),
    afterDisposingOfOthers,
    callsForEachMaterial,
    leftOnGpu: geometries - kept.geometries + textures - kept.textures,
  };
}
