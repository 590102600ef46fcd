/** A skeleton, drawn through the skin: a ball for each joint, and a spindle to each child. */
import {
  type Camera,
  Color,
  Group,
  InstancedMesh,
  LatheGeometry,
  Matrix4,
  MeshLambertMaterial,
  Quaternion,
  SphereGeometry,
  Vector2,
  Vector3,
} from 'three';
import type { Model } from 'limber';

const UP = new Vector3(0, 1, 0);
const PICK_PIXELS = 26;

const BONE = new Color(0xff8a3d);
const JOINT = new Color(0xffffff);
const CHOSEN = new Color(0x2fd8ff);

/** The model's bones. One that moves only plain nodes, as a machine does, shows those. */
function drawnJoints(model: Model): Map<number, number> {
  const kind = model.joints.some((joint) => joint.kind === 'bone') ? 'bone' : 'node';
  const parents = new Map<number, number>();
  const nearestDrawn: number[] = [];
  model.joints.forEach((joint, index) => {
    const parent = nearestDrawn[joint.parent] ?? -1;
    nearestDrawn[index] = joint.kind === kind ? index : parent;
    if (joint.kind === kind) {
      parents.set(index, parent);
    }
  });
  return parents;
}

export class Bones extends Group {
  /** Each drawn joint's nearest drawn ancestor, or -1. */
  readonly #parents: Map<number, number>;
  readonly #positions: Vector3[];
  readonly #spindles: InstancedMesh;
  readonly #balls: InstancedMesh;
  // See-through things are drawn last, and these must come after those too.
  readonly #material = new MeshLambertMaterial({ flatShading: true, transparent: true });

  constructor(model: Model) {
    super();
    this.#parents = drawnJoints(model);
    this.#positions = model.joints.map(() => new Vector3());
    const profile = [new Vector2(0, 0), new Vector2(1, 0.18), new Vector2(0, 1)];
    const count = this.#parents.size;
    this.#spindles = new InstancedMesh(new LatheGeometry(profile, 4), this.#material, count);
    this.#balls = new InstancedMesh(new SphereGeometry(1, 10, 6), this.#material, count);
    for (const mesh of [this.#spindles, this.#balls]) {
      mesh.frustumCulled = false;
      mesh.castShadow = model.vertexCount === 0;
      mesh.renderOrder = this.children.length + 1;
      this.add(mesh);
    }
    this.#spindles.onBeforeRender = (renderer) => {
      renderer.state.buffers.depth.setMask(true);
      renderer.clearDepth();
    };
  }

  /** `size` is the figure's, and sets how thick they are. */
  pose(jointMatrices: Float32Array, size: number, chosen: number | undefined): void {
    this.#positions.forEach((position, joint) =>
      position.fromArray(jointMatrices, 16 * joint + 12),
    );
    const [matrix, rotation] = [new Matrix4(), new Quaternion()];
    const [along, scale] = [new Vector3(), new Vector3()];
    let place = 0;
    for (const [joint, parent] of this.#parents) {
      const end = this.#positions[joint] ?? along;
      const start = this.#positions[parent] ?? end;
      const length = along.subVectors(end, start).length();
      const width = Math.min(length / 8, size / 70);
      rotation.setFromUnitVectors(UP, along.normalize());
      matrix.compose(start, rotation, scale.set(width, length, width));
      this.#spindles.setMatrixAt(place, matrix);
      this.#spindles.setColorAt(place, parent === chosen ? CHOSEN : BONE);

      const radius = joint === chosen ? size / 65 : Math.max(0.7 * width, size / 300);
      this.#balls.setMatrixAt(place, matrix.makeScale(radius, radius, radius).setPosition(end));
      this.#balls.setColorAt(place, joint === chosen ? CHOSEN : JOINT);
      place++;
    }
    for (const { instanceMatrix, instanceColor } of [this.#spindles, this.#balls]) {
      instanceMatrix.needsUpdate = true;
      if (instanceColor) {
        instanceColor.needsUpdate = true;
      }
    }
  }

  /** Where a joint is in a picture of that size, in pixels from its top left. */
  #locate(joint: number, camera: Camera, picture: Vector2): Vector2 | undefined {
    const position = this.#positions[joint]?.clone();
    const seen = position && this.localToWorld(position).project(camera);
    return seen && Math.abs(seen.z) < 1
      ? new Vector2(1 + seen.x, 1 - seen.y).multiply(picture).divideScalar(2)
      : undefined;
  }

  /** The joint nearest to a pixel, if any is near enough for a finger to have meant it. */
  pick(pixel: Vector2, camera: Camera, picture: Vector2): number | undefined {
    let nearest: number | undefined;
    let least = PICK_PIXELS;
    for (const joint of this.#parents.keys()) {
      const distance = this.#locate(joint, camera, picture)?.distanceTo(pixel) ?? Infinity;
      if (distance < least) {
        [nearest, least] = [joint, distance];
      }
    }
    return nearest;
  }

  override dispose(): void {
    super.dispose();
    for (const mesh of [this.#spindles, this.#balls]) {
      mesh.geometry.dispose();
      mesh.dispose();
    }
    this.#material.dispose();
  }
}
