/** One figure in the middle of the stage, scaled so that its size is 1. */
import type { Model } from 'limber';
import { Character } from 'limber/three';
import { Group, Vector3 } from 'three';

import { Bones } from './bones.js';
import { frameClip, type Framing, frontOf } from './framing.js';
import type { Shot } from './orbit.js';
import { WeightPaint } from './weights.js';

export interface Look {
  /** An index of the model's, or -1 for the rest pose. */
  readonly clip: number;
  readonly seconds: number;
  readonly morphs: ReadonlyMap<number, number>;
  readonly showsBones: boolean;
  readonly showsWeights: boolean;
  /** An index of the model's. */
  readonly joint: number | undefined;
}

export class Solo extends Group {
  readonly bones: Bones;
  /** How far the figure has gone from the model's origin, in its own size. */
  readonly travel = new Vector3();
  readonly #model: Model;
  readonly #character: Character;
  readonly #paint: WeightPaint;
  #clip = -1;
  #framing: Framing;
  #morphs: Look['morphs'] = new Map();

  constructor(model: Model) {
    super();
    this.#model = model;
    this.#character = new Character(model, { graph: false });

    this.#paint = new WeightPaint(model, this.#character);
    this.#framing = frameClip(this.#character.player);
    this.bones = new Bones(model);
    this.add(this.#character, this.bones);
  }

  get shot(): Shot {
    const { size, floor, top } = this.#framing;
    const targetHeight = (0.5 * (top - floor)) / size;
    return { radius: 0.74, targetHeight, front: frontOf(this.#model), elevation: 0.17 };
  }

  morphWeights(): number[] {
    return [...this.#character.player.morphWeights()];
  }

  pose(look: Look): void {
    const { player } = this.#character;
    const duration = this.#model.clips[look.clip]?.duration ?? 0;
    this.#holdMorphs(look.morphs);
    this.#play(look.clip);
    player.seek(look.seconds);
    this.#character.update(0);
    this.#centre(duration > 0 ? Math.min(look.seconds / duration, 1) : 0);

    this.#paint.show(look.showsWeights ? look.joint : undefined);
    this.bones.visible = look.showsBones;
    if (look.showsBones) {
      this.bones.pose(player.jointMatrices(), this.#framing.size, look.joint);
    }
  }

  override dispose(): void {
    super.dispose();
    this.removeFromParent();
    this.#paint.dispose();
    this.bones.dispose();
    this.#character.dispose();
  }

  #play(clip: number): void {
    if (clip !== this.#clip) {
      // The page keeps the time, and a looping player could never show the last frame.
      this.#character.player.play(clip, { wrap: 'clamp' });
      this.#framing = frameClip(this.#character.player, this.#model.clips[clip]);
      this.#clip = clip;
    }
  }

  #holdMorphs(morphs: Look['morphs']): void {
    if (morphs !== this.#morphs) {
      for (const morph of [...this.#morphs.keys(), ...morphs.keys()]) {
        this.#character.player.setMorph(morph, morphs.get(morph) ?? null);
      }
      this.#morphs = morphs;
    }
  }

  #centre(share: number): void {
    const { size, floor, path } = this.#framing;
    path.getPoint(share, this.travel).divideScalar(size);
    this.scale.setScalar(1 / size);
    this.position.set(0, -floor / size, 0).sub(this.travel);
  }
}
