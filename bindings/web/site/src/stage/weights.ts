/** Paints a character by how much one joint moves each vertex. */
import type { Model } from 'limber';
import type { Character } from 'limber/three';
import { BufferAttribute, Color, DoubleSide, type Mesh, MeshLambertMaterial } from 'three';

/** From no weight to all of it. It gets steadily lighter, so it reads without the hues. */
export const WEIGHT_COLORS = ['#66739c', '#a55fc4', '#f0646a', '#ffb03d', '#fff3a8'];

const RAMP = WEIGHT_COLORS.map((color) => new Color(color));

function colorsOf(weights: Float32Array): BufferAttribute {
  const colors = new Float32Array(3 * weights.length);
  const color = new Color();
  weights.forEach((weight, vertex) => {
    const along = weight * (RAMP.length - 1);
    const stop = Math.min(Math.floor(along), RAMP.length - 2);
    color.lerpColors(RAMP[stop] ?? color, RAMP[stop + 1] ?? color, along - stop);
    color.toArray(colors, 3 * vertex);
  });
  return new BufferAttribute(colors, 3);
}

function makeMaterial(): MeshLambertMaterial {
  const material = new MeshLambertMaterial({ side: DoubleSide, color: 0xcccccc });
  // The weights have an attribute of their own, since the model may be using `color`.
  material.onBeforeCompile = (shader) => {
    shader.vertexShader = shader.vertexShader.replace(
      'void main() {',
      'attribute vec3 weightColor; varying vec3 vWeightColor; $& vWeightColor = weightColor;',
    );
    shader.fragmentShader = `varying vec3 vWeightColor;\n${shader.fragmentShader}`.replace(
      '#include <color_fragment>',
      'diffuseColor.rgb *= vWeightColor;',
    );
  };
  return material;
}

export class WeightPaint {
  readonly #model: Model;
  readonly #ownMaterials: ReadonlyMap<Mesh, Mesh['material']>;
  readonly #material = makeMaterial();
  #colors: BufferAttribute | undefined;
  #joint: number | undefined;

  constructor(model: Model, character: Character) {
    this.#model = model;
    this.#ownMaterials = new Map(character.meshes.map((mesh) => [mesh, mesh.material]));
  }

  /** With no joint, the character has its own materials again. */
  show(joint: number | undefined): void {
    if (joint === this.#joint) {
      return;
    }
    this.#joint = joint;
    if (joint !== undefined) {
      const colors = colorsOf(this.#model.jointWeights(joint));
      this.#colors = this.#colors?.copyArray(colors.array) ?? colors;
      this.#colors.needsUpdate = true;
    }
    for (const [mesh, own] of this.#ownMaterials) {
      mesh.material = joint === undefined ? own : this.#material;
      if (this.#colors) {
        mesh.geometry.setAttribute('weightColor', this.#colors);
      }
    }
  }

  dispose(): void {
    this.show(undefined);
    this.#material.dispose();
  }
}
