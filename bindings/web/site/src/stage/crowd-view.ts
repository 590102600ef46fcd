/** A crowd of one model, in a disc about the middle of the stage. */
import { type Model, Player } from 'limber';
import { Crowd } from 'limber/three';
import { Color, Group, Matrix4 } from 'three';

import { frameClip, frontOf } from './framing.js';
import type { Shot } from './orbit.js';

/** Vogel's sunflower: it fills a disc evenly, and nobody moves when others join. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const SPACING = 0.46;

/** For a model with no textures, whose copies would be hard to tell apart. */
const TINTS = [0xffffff, 0xffa866, 0x7fd0e0, 0xffffff, 0xffd98a, 0x8fa8f0, 0xff9488];

/** Shorter clips are mostly single poses. */
const LEAST_SECONDS = 0.3;

/** Evenly spread from 0 to 1 for any run of `index`, and unrelated for each irrational `seed`. */
function spread(index: number, seed: number): number {
  return (index * seed) % 1;
}

function livelyClips(model: Model): number[] {
  const lively = model.clips.flatMap(({ duration }, index) =>
    duration > LEAST_SECONDS ? [index] : [],
  );
  return lively.length > 0 ? lively : [0];
}

export class CrowdView extends Group {
  readonly headcount: number;
  readonly radius: number;
  readonly shot: Shot;
  readonly #crowd: Crowd;

  constructor(model: Model, count: number) {
    super();
    const rest = new Player(model, { graph: false });
    const { size, floor } = frameClip(rest);
    rest.dispose();

    this.headcount = count;
    this.radius = SPACING * Math.sqrt(count) + 0.5;
    this.shot = {
      radius: 0.66 * this.radius + 0.45,
      targetHeight: 0.2,
      front: frontOf(model),
      elevation: 0.42,
    };
    this.#crowd = new Crowd(model, count, { graph: false, rootMotion: 'travel' });
    this.#crowd.followsRootMotion = false;
    this.scale.setScalar(1 / size);
    this.position.y = -floor / size;
    this.add(this.#crowd);

    const clips = livelyClips(model);
    this.#crowd.players.forEach((player, index) => {
      const clip = clips[Math.floor(spread(index, Math.SQRT2) * clips.length)] ?? 0;
      const start = spread(index, Math.E) * (model.clips[clip]?.duration ?? 0);
      player.play(clip, { wrap: 'loop', start, speed: 0.9 + 0.2 * spread(index, Math.PI) });
      this.#place(index, size, model.textures.length === 0);
    });
  }

  update(seconds: number): void {
    this.#crowd.update(seconds);
  }

  override dispose(): void {
    super.dispose();
    this.removeFromParent();
    this.#crowd.dispose();
  }

  #place(index: number, size: number, isTinted: boolean): void {
    const [distance, angle] = [SPACING * size * Math.sqrt(index + 0.5), index * GOLDEN_ANGLE];
    const matrix = new Matrix4()
      .makeRotationY(spread(index, Math.LN10) - 0.5)
      .setPosition(distance * Math.sin(angle), 0, distance * Math.cos(angle));
    this.#crowd.setMatrixAt(index, matrix);
    if (isTinted) {
      this.#crowd.setColorAt(index, new Color(TINTS[index % TINTS.length]));
    }
  }
}
