/** three.js's meshes and skeleton, which take their pose from a player and not from bones. */
import * as THREE from 'three';

import type { Player } from '../runtime/player.js';
import { toBox3 } from './shared.js';

const matrix = new THREE.Matrix4();
const original = new THREE.Vector4();
const moved = new THREE.Vector4();
const sum = new THREE.Vector4();

/** Every place in a skeleton needs a bone, but none is ever looked at. */
const placeholder = new THREE.Bone();

export class PlayerSkeleton extends THREE.Skeleton {
  #isStale = true;

  constructor(readonly player: Player) {
    super(
      player.model.binds.map(() => placeholder),
      player.model.binds.map(() => placeholder.matrix),
    );
  }

  /** The renderer calls `update()` only for what it draws, so the matrices are fetched then. */
  invalidate(): void {
    this.#isStale = true;
  }

  override update(): void {
    if (this.#isStale && this.boneMatrices) {
      this.#isStale = false;
      this.player.skinMatrices(this.boneMatrices);
      if (this.boneTexture) {
        this.boneTexture.needsUpdate = true;
      }
    }
  }
}

/** The bounds of a player's skin, which are worked out only if culling or picking asks for them. */
export class PlayerBounds {
  readonly #box = new THREE.Box3();
  readonly #sphere = new THREE.Sphere();
  #isStale = true;

  constructor(readonly player: Player) {}

  invalidate(): void {
    this.#isStale = true;
  }

  #refresh(): void {
    if (this.#isStale) {
      this.#isStale = false;
      toBox3(this.player.bounds(), this.#box).getBoundingSphere(this.#sphere);
    }
  }

  /** Makes them the bounds of a mesh or a geometry, for good. */
  giveTo(target: THREE.SkinnedMesh | THREE.BufferGeometry): void {
    const getting = (value: object): PropertyDescriptor => ({
      get: () => {
        this.#refresh();
        return value;
      },
      set: () => undefined,
    });
    Object.defineProperties(target, {
      boundingBox: getting(this.#box),
      boundingSphere: getting(this.#sphere),
      computeBoundingBox: { value: () => undefined },
      computeBoundingSphere: { value: () => undefined },
    });
  }
}

export class PlayerMesh extends THREE.SkinnedMesh {
  constructor(
    geometry: THREE.BufferGeometry,
    material: THREE.Material | undefined,
    skeleton: PlayerSkeleton,
  ) {
    super(geometry, material);
    this.skeleton = skeleton;
  }

  /** The skinning matrices are in the mesh's own space, so the bind matrices stay the identity. */
  override updateMatrixWorld(force?: boolean): void {
    THREE.Mesh.prototype.updateMatrixWorld.call(this, force);
  }

  /** For picking. */
  override applyBoneTransform<T extends THREE.Vector3 | THREE.Vector4>(
    index: number,
    target: T,
  ): T {
    const binds = this.geometry.getAttribute('skinIndex');
    const weights = this.geometry.getAttribute('skinWeight');
    this.skeleton.update();
    original.set(target.x, target.y, target.z, 'w' in target ? target.w : 1);
    sum.set(0, 0, 0, 0);
    for (let i = 0; i < 4; i++) {
      matrix.fromArray(this.skeleton.boneMatrices ?? [], 16 * binds.getComponent(index, i));
      sum.addScaledVector(
        moved.copy(original).applyMatrix4(matrix),
        weights.getComponent(index, i),
      );
    }
    target.setX(sum.x).setY(sum.y).setZ(sum.z);
    return target;
  }
}
