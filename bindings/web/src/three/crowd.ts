import * as THREE from 'three';

import { LimberError } from '../error.js';
import { PALETTE_ROW_FLOATS, PlayerBatch } from '../runtime/batch.js';
import { checkModel, type Model } from '../runtime/model.js';
import type { Player, PlayerOptions } from '../runtime/player.js';
import type { Geometry } from '../runtime/types.js';
import { skinWithPalette } from './crowd-shader.js';
import { makeMaterials, type MaterialFactory } from './materials.js';
import { Shared, toBox3 } from './shared.js';

export interface CrowdOptions extends PlayerOptions {
  readonly material?: MaterialFactory;
}

const matrix = new THREE.Matrix4();
const step = new THREE.Matrix4();
const ray = new THREE.Ray();
const box = new THREE.Box3();

function skinAttributes({
  binds,
  weights,
  weightCount,
  dualQuaternionShares,
}: Geometry): Map<string, THREE.BufferAttribute> {
  const four = (array: Uint16Array | Float32Array, first: number): THREE.BufferAttribute =>
    new THREE.BufferAttribute(
      array.filter((_, i) => i % weightCount >= first && i % weightCount < first + 4),
      4,
    );
  const attributes = new Map([
    ['lmb_binds', four(binds, 0)],
    ['lmb_weights', four(weights, 0)],
  ]);
  if (weightCount === 8) {
    attributes.set('lmb_more_binds', four(binds, 4)).set('lmb_more_weights', four(weights, 4));
  }
  if (dualQuaternionShares) {
    attributes.set('lmb_share', new THREE.BufferAttribute(dualQuaternionShares, 1));
  }
  return attributes;
}

/** The triangles of all the parts that have a material. */
function indicesOf(model: Model, all: Uint32Array, material: number): Uint32Array {
  const parts = model.meshes
    .flatMap((mesh) => mesh.parts)
    .filter((part) => part.material === material);
  const indices = new Uint32Array(parts.reduce((count, part) => count + part.indexCount, 0));
  let end = 0;
  for (const { firstIndex, indexCount } of parts) {
    indices.set(all.subarray(firstIndex, firstIndex + indexCount), end);
    end += indexCount;
  }
  return indices;
}

/** It is uploaded straight from the runtime's memory, which may have moved since the update. */
function makePalette(batch: PlayerBatch): THREE.DataTexture {
  const texture = new THREE.DataTexture(
    null,
    PALETTE_ROW_FLOATS / 4,
    1,
    THREE.RGBAFormat,
    THREE.FloatType,
  );
  Object.defineProperty(texture.image, 'data', { get: () => batch.palette });
  return texture;
}

/**
 * Many characters of one model, each with a live animation of its own. They are drawn in one call
 * for each material. It needs WebGLRenderer.
 */
export class Crowd extends THREE.Group {
  readonly model: Model;
  /** One for each character, to choose its clips or to set its graph's parameters. */
  readonly players: readonly Player[];
  /** One for each material. */
  readonly meshes: readonly THREE.InstancedMesh[];
  /** Set it to false to play travelling clips on the spot, or to apply `movement()` yourself. */
  followsRootMotion = true;

  readonly #batch: PlayerBatch;
  readonly #palette: THREE.IUniform<THREE.DataTexture>;
  readonly #materials: THREE.Material[];
  readonly #places: THREE.InstancedBufferAttribute;
  #colors: THREE.InstancedBufferAttribute | undefined;
  #shared: Shared | undefined;

  constructor(model: Model, capacity: number, options: CrowdOptions = {}) {
    super();
    const dualQuaternions = checkModel(model).hasDualQuaternions;
    this.#batch = new PlayerBatch(model, capacity, { ...options, dualQuaternions });
    const shared = (this.#shared = Shared.of(model));
    this.model = model;
    this.players = this.#batch.players;
    this.#palette = { value: makePalette(this.#batch) };
    this.#places = new THREE.InstancedBufferAttribute(new Float32Array(16 * capacity), 16);
    this.players.forEach((_, index) => this.setMatrixAt(index, matrix.identity()));

    const skinned = shared.geometry.maxError > 0 ? model.geometry(8) : shared.geometry;
    const attributes = skinAttributes(skinned);
    const skin = {
      palette: this.#palette,
      bindCount: model.binds.length,
      hasEightWeights: skinned.weightCount === 8,
      hasDualQuaternions: dualQuaternions,
    };
    const materials = makeMaterials(model, shared, options.material);
    this.#materials = [...materials];
    this.meshes = materials.flatMap((material, index) => {
      const indices = indicesOf(model, skinned.indices, index);
      if (indices.length === 0) {
        return [];
      }
      const geometry = shared
        .makeGeometry()
        .deleteAttribute('skinIndex')
        .deleteAttribute('skinWeight');
      geometry.setIndex(new THREE.BufferAttribute(indices, 1));
      attributes.forEach((attribute, name) => geometry.setAttribute(name, attribute));
      const mesh = this.#makeMesh(geometry, skinWithPalette(material, skin));
      mesh.customDepthMaterial = skinWithPalette(new THREE.MeshDepthMaterial(), skin);
      mesh.customDistanceMaterial = skinWithPalette(new THREE.MeshDistanceMaterial(), skin);
      this.#materials.push(mesh.customDepthMaterial, mesh.customDistanceMaterial);
      return mesh;
    });
    this.count = capacity;
    this.update(0);
  }

  #makeMesh(geometry: THREE.BufferGeometry, material: THREE.Material): THREE.InstancedMesh {
    const mesh = new THREE.InstancedMesh(geometry, material, 0);
    geometry.boundingBox = toBox3(this.model.bounds);
    geometry.boundingSphere = geometry.boundingBox.getBoundingSphere(new THREE.Sphere());
    mesh.name = material.name;
    mesh.instanceMatrix = this.#places;
    mesh.castShadow = mesh.receiveShadow = true;
    mesh.frustumCulled = false; // its bounds would have to follow every character
    mesh.raycast = () => undefined; // the crowd answers for all its meshes
    this.add(mesh);
    return mesh;
  }

  /** How many are updated and drawn, from the first on. It starts as the capacity. */
  override get count(): number {
    return this.#batch.count;
  }

  override set count(count: number) {
    this.#batch.count = count;
    for (const mesh of this.meshes) {
      mesh.count = count;
    }
    const texture = this.#palette.value;
    const rows = this.#batch.palette.length / PALETTE_ROW_FLOATS;
    if (texture.image.height !== rows) {
      texture.dispose(); // a texture on the GPU cannot change its size
      texture.image.height = rows;
    }
    texture.needsUpdate = true;
  }

  #player(index: number): Player {
    const player = this.players[index];
    if (!player) {
      throw new LimberError(
        'argument',
        `there is no character ${index} in a crowd of ${this.players.length}`,
      );
    }
    return player;
  }

  /** Places one character, in the crowd's own space. */
  setMatrixAt(index: number, place: THREE.Matrix4): void {
    this.#player(index);
    place.toArray(this.#places.array, 16 * index);
    this.#places.needsUpdate = true;
  }

  getMatrixAt(index: number, target: THREE.Matrix4): THREE.Matrix4 {
    this.#player(index);
    return target.fromArray(this.#places.array, 16 * index);
  }

  /** Tints one character. The others stay white, which changes nothing. */
  setColorAt(index: number, color: THREE.Color): void {
    this.#player(index);
    if (!this.#colors) {
      this.#colors = new THREE.InstancedBufferAttribute(
        new Float32Array(3 * this.players.length).fill(1),
        3,
      );
      for (const mesh of this.meshes) {
        mesh.instanceColor = this.#colors;
      }
    }
    color.toArray(this.#colors.array, 3 * index);
    this.#colors.needsUpdate = true;
  }

  /** Moves time on and poses them all. Root motion moves their matrices. Call it every frame. */
  update(seconds: number): void {
    this.#batch.update(seconds);
    this.#palette.value.needsUpdate = true;
    const moves = this.#shared && this.followsRootMotion && this.players[0]?.hasRootMotion;
    for (let index = 0; moves && index < this.count; index++) {
      const { translation, turn } = this.#player(index).movement();
      if (turn !== 0 || translation.some((length) => length !== 0)) {
        step.makeRotationY(turn).setPosition(...translation);
        this.setMatrixAt(index, this.getMatrixAt(index, matrix).multiply(step));
      }
    }
  }

  /** Picks characters by the boxes around their poses. A hit's `instanceId` is the index. */
  override raycast(raycaster: THREE.Raycaster, hits: THREE.Intersection[]): void {
    for (let index = 0; this.#shared && index < this.count; index++) {
      this.getMatrixAt(index, matrix).premultiply(this.matrixWorld);
      ray.copy(raycaster.ray).applyMatrix4(step.copy(matrix).invert());
      const point = ray
        .intersectBox(toBox3(this.#player(index).bounds(), box), new THREE.Vector3())
        ?.applyMatrix4(matrix);
      const distance = point?.distanceTo(raycaster.ray.origin) ?? NaN;
      if (point && distance >= raycaster.near && distance <= raycaster.far) {
        hits.push({ distance, point, object: this, instanceId: index });
      }
    }
  }

  /** Takes it out of the scene, and frees what it has on the GPU and in the runtime. */
  override dispose(): void {
    super.dispose();
    this.removeFromParent();
    for (const mesh of this.meshes) {
      mesh.removeFromParent().dispose();
    }
    this.#shared?.release(this.meshes.map((mesh) => mesh.geometry));
    this.#shared = undefined;
    this.#materials.forEach((material) => material.dispose());
    this.#palette.value.dispose();
    this.#batch.dispose();
  }
}
