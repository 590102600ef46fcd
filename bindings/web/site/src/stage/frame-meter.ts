/** The mean time of frames, given a few times a second so that it can be read. */
import type { FrameTime } from '../state/view.js';

const WINDOW_MILLISECONDS = 500;

export class FrameMeter {
  #frames = 0;
  #total = 0;
  #posing = 0;

  /** Gives a reading whenever a window is full. */
  add(frameMilliseconds: number, poseMilliseconds: number): FrameTime | undefined {
    this.#frames++;
    this.#total += frameMilliseconds;
    this.#posing += poseMilliseconds;
    if (this.#total < WINDOW_MILLISECONDS) {
      return undefined;
    }
    const reading = {
      frameMilliseconds: this.#total / this.#frames,
      poseMilliseconds: this.#posing / this.#frames,
    };
    this.reset();
    return reading;
  }

  reset(): void {
    this.#frames = this.#total = this.#posing = 0;
  }
}
