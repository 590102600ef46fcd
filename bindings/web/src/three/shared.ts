import * as THREE from 'three';

import type { Model } from '../runtime/model.js';
import type { Box, Geometry } from '../runtime/types.js';
import { makeTexture } from './textures.js';

const ofModel = new WeakMap<Model, Shared>();

export function toBox3({ min, max }: Box, target = new THREE.Box3()): THREE.Box3 {
  target.min.fromArray(min);
  target.max.fromArray(max);
  return target;
}

/** The buffers and textures of a model, which go to the GPU once for all of its characters. */
export class Shared {
  readonly geometry: Geometry;
  readonly index: THREE.BufferAttribute;
  /** By three.js's names. */
  readonly attributes = new Map<string, THREE.BufferAttribute>();
  /** Whether four weights and linear skinning, which are all that three.js has, look the same. */
  readonly suitsThree: boolean;
  readonly #model: Model;
  readonly #textures = new Map<string, THREE.Texture | null>();
  #users = 0;

  /** Each call needs a `release()`. */
  static of(model: Model): Shared {
    const shared = ofModel.get(model) ?? new Shared(model);
    ofModel.set(model, shared);
    shared.#users++;
    return shared;
  }

  private constructor(model: Model) {
    const geometry = model.geometry(4);
    const arrays = [
      ['position', geometry.positions, 3],
      ['normal', geometry.normals, 3],
      ['tangent', geometry.tangents, 4],
      ['uv', geometry.uvs, 2],
      ['color', geometry.colors, 4],
      ['skinIndex', geometry.binds, 4],
      ['skinWeight', geometry.weights, 4],
    ] as const;
    for (const [name, array, width] of arrays) {
      if (array) {
        this.attributes.set(name, new THREE.BufferAttribute(array, width));
      }
    }
    const unseenError = toBox3(model.bounds).getSize(new THREE.Vector3()).length() / 1000;
    this.suitsThree = !geometry.dualQuaternionShares && geometry.maxError <= unseenError;
    this.index = new THREE.BufferAttribute(geometry.indices, 1);
    this.geometry = geometry;
    this.#model = model;
  }

  texture(index: number, colorSpace: THREE.ColorSpace): THREE.Texture | null {
    const key = `${index} ${colorSpace}`;
    if (!this.#textures.has(key)) {
      this.#textures.set(key, makeTexture(this.#model, index, colorSpace));
    }
    return this.#textures.get(key) ?? null;
  }

  /** With every shared buffer. */
  makeGeometry(): THREE.BufferGeometry {
    const geometry = new THREE.BufferGeometry().setIndex(this.index);
    this.attributes.forEach((attribute, name) => geometry.setAttribute(name, attribute));
    return geometry;
  }

  /** Disposes of a user's geometries. three.js would free their shared buffers too, if they stayed. */
  release(geometries: readonly THREE.BufferGeometry[]): void {
    const isLast = --this.#users === 0;
    for (const geometry of geometries) {
      for (const [name, attribute] of this.attributes) {
        if (!isLast && geometry.getAttribute(name) === attribute) {
          geometry.deleteAttribute(name);
        }
      }
      geometry.setIndex(!isLast && geometry.index === this.index ? null : geometry.index);
      geometry.dispose();
    }
    if (isLast) {
      this.#textures.forEach((texture) => texture?.dispose());
      ofModel.delete(this.#model);
    }
  }
}
