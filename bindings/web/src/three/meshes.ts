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

/** Drawing and culling ask for what they need, so a character that is out of sight costs less. */
export class PlayerSkeleton extends THREE.Skeleton {
  readonly #player: Player;
  readonly #box = new THREE.Box3();
  #hasMatrices = false;
  #hasBox = false;

  constructor(player: Player) {
    const { binds } = player.model;
    super(
      binds.map(() => placeholder),
      binds.map(() => placeholder.matrix),
    );
    this.#player = player;
  }

  invalidate(): void {
    this.#hasMatrices = this.#hasBox = false;
  }

  override update(): void {
    if (!this.#hasMatrices && this.boneMatrices) {
      this.#hasMatrices = true;
      this.#player.skinMatrices(this.boneMatrices);
      if (this.boneTexture) {
        this.boneTexture.needsUpdate = true;
      }
    }
  }

  /** Of all the character's meshes together. */
  get box(): THREE.Box3 {
    if (!this.#hasBox) {
      this.#hasBox = true;
      toBox3(this.#player.bounds(), this.#box);
    }
    return this.#box;
  }
}

export class PlayerMesh extends THREE.SkinnedMesh {
  declare skeleton: PlayerSkeleton;
  readonly #sphere = new THREE.Sphere();

  constructor(
    geometry: THREE.BufferGeometry,
    material: THREE.Material | undefined,
    skeleton: PlayerSkeleton,
  ) {
    super(geometry, material);
    this.skeleton = skeleton;
  }

  /** three.js then asks for them again, when it needs them. */
  forgetBounds(): void {
    this.boundingBox = this.boundingSphere = null;
  }

  override computeBoundingBox(): void {
    this.boundingBox = this.skeleton.box;
  }

  override computeBoundingSphere(): void {
    this.boundingSphere = this.skeleton.box.getBoundingSphere(this.#sphere);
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
