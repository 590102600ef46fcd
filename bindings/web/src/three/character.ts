import * as THREE from 'three';

import { LimberError } from '../error.js';
import type { Model } from '../runtime/model.js';
import {
  Player,
  type PlayerOptions,
  type PlayOptions,
  type SkinTargets,
} from '../runtime/player.js';
import { makeMaterials, type MaterialFactory } from './materials.js';
import { PlayerMesh, PlayerSkeleton } from './meshes.js';
import { Shared } from './shared.js';

export interface CharacterOptions extends PlayerOptions {
  /**
   * 'gpu' is three.js's own skinning: linear, with four weights. 'cpu' is exact. The default is
   * 'gpu' unless the difference would show.
   */
  readonly skinning?: 'gpu' | 'cpu';
  readonly material?: MaterialFactory;
}

const UP = new THREE.Vector3(0, 1, 0);
const step = new THREE.Vector3();
const jointMatrix = new Float32Array(16);

/** An animated character for a scene. Its meshes cast and receive shadows. */
export class Character extends THREE.Group {
  readonly model: Model;
  readonly player: Player;
  /** One for each part of each of the model's meshes, with that mesh's name. */
  readonly meshes: readonly THREE.Mesh[];
  readonly skinning: 'gpu' | 'cpu';
  /** Set it to false to play travelling clips on the spot, or to apply `movement()` yourself. */
  followsRootMotion = true;

  readonly #options: CharacterOptions;
  readonly #materials: THREE.Material[];
  readonly #geometries: THREE.BufferGeometry[] = [];
  readonly #skeleton: PlayerSkeleton;
  readonly #joints = new Map<number, THREE.Object3D>();
  /** The buffers that are its own, since the CPU morphs or skins them. */
  readonly #deformed = new Map<string, THREE.BufferAttribute>();
  readonly #targets: SkinTargets;
  /** Those that are in the buffers, and room for the next. */
  #morphWeights: [shown: Float32Array, next: Float32Array];
  #shared: Shared | undefined;

  constructor(model: Model, options: CharacterOptions = {}) {
    super();
    this.player = new Player(model, options);
    const shared = (this.#shared = Shared.of(model));
    this.model = model;
    this.skinning = options.skinning ?? (shared.suitsThree ? 'gpu' : 'cpu');
    this.#options = options;
    this.#materials = makeMaterials(model, shared, options.material);
    this.#skeleton = new PlayerSkeleton(this.player);
    this.#morphWeights = [
      Float32Array.from(model.morphs, (morph) => morph.restWeight),
      this.player.morphWeights(),
    ];
    this.#targets = {
      positions: this.#ownBuffer(shared, 'position'),
      normals: this.#ownBuffer(shared, 'normal'),
      tangents: this.#ownBuffer(shared, 'tangent'),
    };
    this.meshes = model.meshes.flatMap(({ name, parts }) =>
      parts.map((part) => {
        const mesh = this.#makeMesh(shared.makeGeometry(), this.#materials[part.material]);
        mesh.geometry.setDrawRange(part.firstIndex, part.indexCount);
        mesh.name = name;
        return mesh;
      }),
    );
    this.#show();
  }

  #ownBuffer(shared: Shared, name: string): Float32Array | undefined {
    const attribute = shared.attributes.get(name);
    if (!attribute || (this.skinning === 'gpu' && this.model.morphs.length === 0)) {
      return undefined;
    }
    const array = Float32Array.from(attribute.array);
    this.#deformed.set(
      name,
      new THREE.BufferAttribute(array, attribute.itemSize).setUsage(THREE.DynamicDrawUsage),
    );
    return array;
  }

  #makeMesh(geometry: THREE.BufferGeometry, material: THREE.Material | undefined): THREE.Mesh {
    const mesh =
      this.skinning === 'gpu'
        ? new PlayerMesh(geometry, material, this.#skeleton)
        : new THREE.Mesh(geometry, material);
    this.#deformed.forEach((attribute, name) => geometry.setAttribute(name, attribute));
    this.#geometries.push(geometry);
    mesh.castShadow = mesh.receiveShadow = true;
    // They are always where the character is, and sharing its matrix saves working that out.
    mesh.matrixWorld = this.matrixWorld;
    mesh.matrixAutoUpdate = mesh.matrixWorldAutoUpdate = false;
    this.add(mesh);
    return mesh;
  }

  /** Fades to a clip. `player` has the rest. */
  play(clip: string | number, options?: PlayOptions): void {
    this.player.play(clip, options);
  }

  /** Sets one of the graph's parameters. */
  set(parameter: string, value: number | boolean): void {
    this.player.set(parameter, value);
  }

  /** Raises one of the graph's triggers. */
  trigger(trigger: string): void {
    this.player.trigger(trigger);
  }

  /** Moves time on and poses it. Root motion moves the object itself. Call it every frame. */
  update(seconds: number): void {
    this.player.update(seconds);
    if (!this.#shared) {
      return; // a listener has disposed of it
    }
    if (this.followsRootMotion && this.player.hasRootMotion) {
      const { translation, turn } = this.player.movement();
      this.position.add(
        step.fromArray(translation).multiply(this.scale).applyQuaternion(this.quaternion),
      );
      this.rotateOnAxis(UP, turn);
    }
    this.#show();
  }

  #morphsHaveChanged(): boolean {
    const [shown, next] = this.#morphWeights;
    this.player.morphWeights(next);
    this.#morphWeights = [next, shown];
    return next.some((weight, morph) => weight !== shown[morph]);
  }

  #show(): void {
    this.#skeleton.invalidate();
    for (const mesh of this.meshes) {
      if (mesh instanceof PlayerMesh) {
        mesh.forgetBounds();
      } else {
        mesh.geometry.boundingBox = this.#skeleton.box;
        mesh.geometry.boundingSphere = this.#skeleton.box.getBoundingSphere(
          mesh.geometry.boundingSphere ?? new THREE.Sphere(),
        );
      }
    }
    if (this.#joints.size > 0) {
      this.#joints.forEach((object, joint) => this.#place(object, joint));
    }
    if (this.#deformed.size > 0 && (this.skinning === 'cpu' || this.#morphsHaveChanged())) {
      this.player[this.skinning === 'cpu' ? 'skin' : 'morph'](this.#targets);
      this.#deformed.forEach((attribute) => (attribute.needsUpdate = true));
    }
  }

  #place(object: THREE.Object3D, joint: number): void {
    object.matrix.fromArray(this.player.jointMatrix(joint, jointMatrix));
    object.matrix.decompose(object.position, object.quaternion, object.scale);
  }

  /** An object that follows a joint, to add a sword or a camera to. It takes a role such as 'head'. */
  joint(joint: string | number): THREE.Object3D {
    const index = this.player.jointIndex(joint);
    let object = this.#joints.get(index);
    if (!object) {
      object = new THREE.Object3D();
      object.name = this.model.joints[index]?.name ?? '';
      this.#joints.set(index, object);
      this.#place(object, index);
      this.add(object);
    }
    return object;
  }

  /** Another of the same model and options, in the same place. It starts at rest. */
  override clone(): this {
    if (!this.#shared) {
      throw new LimberError('argument', 'the character has been disposed of');
    }
    return new Character(this.model, this.#options).copy(this, false) as this;
  }

  /** Takes it out of the scene, and frees what it has on the GPU and in the runtime. */
  override dispose(): void {
    super.dispose();
    this.removeFromParent();
    this.meshes.forEach((mesh) => mesh.removeFromParent());
    this.#shared?.release(this.#geometries);
    this.#shared = undefined;
    this.#materials.forEach((material) => material.dispose());
    this.#skeleton.dispose();
    this.player.dispose();
  }
}
