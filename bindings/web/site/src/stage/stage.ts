/** Draws what the page's state asks for, and only when that changes. */
import { batch, effect } from '@preact/signals';
import { load, type Model } from 'limber';
import { NeutralToneMapping, Scene, Vector2, Vector3, WebGLRenderer } from 'three';

import type { Figure } from '../project/build.js';
import * as joints from '../state/joints.js';
import { announceFailure } from '../state/notice.js';
import * as view from '../state/view.js';
import { Floor } from './floor.js';
import { FrameMeter } from './frame-meter.js';
import { Lighting } from './lighting.js';
import { Orbit } from './orbit.js';
import { makeRoom } from './room.js';
import { type Look, Solo } from './solo.js';
import { CrowdView } from './crowd-view.js';

const MOST_PIXEL_RATIO = 2;
const CANNOT_SHOW = 'The character cannot be shown';

/** A longer gap, as after the tab was hidden, is not played. */
const LONGEST_STEP_SECONDS = 0.25;

interface Cast {
  readonly figure: Figure;
  readonly model: Model;
  readonly solo: Solo;
}

/** Reading it subscribes to all that the picture depends on. */
function currentLook(): Look {
  const clip = view.clip.value;
  return {
    clip: clip ? (view.figure.value?.clips.indexOf(clip) ?? -1) : -1,
    seconds: view.seconds.value,
    morphs: view.morphOverrides.value,
    showsBones: joints.showsBones.value,
    showsWeights: joints.showsWeights.value,
    joint: joints.markedJoint.value?.index,
  };
}

export class Stage {
  readonly orbit: Orbit;
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #lighting = new Lighting();
  readonly #floor = new Floor();
  readonly #meter = new FrameMeter();
  #cast: Cast | undefined;
  #crowd: CrowdView | undefined;
  #isRequested = false;
  /** When the last picture was drawn, if it was playing. */
  #lastTime: number | undefined;

  /** Throws if the browser has no WebGL 2. */
  constructor(canvas: HTMLCanvasElement) {
    const redraw = (): void => this.#requestPicture();
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#renderer.toneMapping = NeutralToneMapping;
    this.#renderer.shadowMap.enabled = true;
    this.#scene.environment = makeRoom();
    this.#scene.environmentIntensity = 1.25;
    this.#scene.add(this.#lighting, this.#floor);
    this.orbit = new Orbit(canvas, redraw);

    new ResizeObserver(redraw).observe(canvas);
    canvas.addEventListener('webglcontextrestored', redraw);
    document.addEventListener('visibilitychange', () => (this.#lastTime = undefined));
    effect(() => {
      this.#load(view.figure.value).catch((error: unknown) => {
        announceFailure(CANNOT_SHOW, error);
      });
    });
    effect(() => {
      currentLook();
      redraw();
    });
    for (const setting of [view.isPlaying, view.crowdSize, joints.showsCrowd]) {
      setting.subscribe(redraw);
    }
  }

  /** The joint at a pixel of the canvas, by its place in the figure's list. */
  jointAt(x: number, y: number): number | undefined {
    if (!this.#cast || !joints.showsBones.value) {
      return undefined;
    }
    const picture = this.#renderer.getSize(new Vector2());
    const joint = this.#cast.solo.bones.pick(new Vector2(x, y), this.orbit.camera, picture);
    const place = this.#cast.figure.joints.findIndex(({ index }) => index === joint);
    return place < 0 ? undefined : place;
  }

  async #load(figure: Figure | undefined): Promise<void> {
    if (!figure) {
      return;
    }
    const model = await load(figure.model);
    if (view.figure.peek() !== figure) {
      model.dispose();
      return;
    }
    const old = this.#cast;
    this.#cast = { figure, model, solo: new Solo(model) };
    this.#scene.add(this.#cast.solo);
    this.#dismissCrowd();
    old?.solo.removeFromParent();
    // Drawing first keeps the shaders that both use from being compiled again.
    this.#draw(0);
    old?.solo.dispose();
    old?.model.dispose();
  }

  #requestPicture(): void {
    if (!this.#isRequested) {
      this.#isRequested = true;
      requestAnimationFrame((time) => this.#onFrame(time));
    }
  }

  #onFrame(time: number): void {
    const isPlaying = view.isPlaying.value && view.clip.value !== undefined;
    const elapsed = isPlaying ? time - (this.#lastTime ?? time) : 0;
    this.#lastTime = isPlaying ? time : undefined;
    try {
      batch(() => this.#draw(elapsed));
    } catch (error) {
      view.isPlaying.value = false; // or else it would fail again with every frame
      announceFailure(CANNOT_SHOW, error);
    }
    this.#isRequested = false;
    if (isPlaying && view.isPlaying.value) {
      this.#requestPicture();
    }
  }

  #draw(elapsedMilliseconds: number): void {
    const cast = this.#cast;
    if (!cast || cast.figure !== view.figure.peek()) {
      return; // the last picture stays until the next figure has loaded
    }
    this.#fitCanvas();
    const step = Math.min(elapsedMilliseconds / 1000, LONGEST_STEP_SECONDS) * view.speed.value;
    cast.solo.visible = !joints.showsCrowd.value;
    if (cast.solo.visible) {
      this.#poseSolo(cast.solo, step);
    } else {
      this.#poseCrowd(cast.model, step, elapsedMilliseconds);
    }

    this.#renderer.render(this.#scene, this.orbit.camera);
    view.drawn.value = cast.figure;
  }

  #fitCanvas(): void {
    const { clientWidth, clientHeight } = this.#renderer.domElement;
    const size = new Vector2(clientWidth, clientHeight).max(new Vector2(1, 1));
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    if (
      !size.equals(this.#renderer.getSize(new Vector2())) ||
      ratio !== this.#renderer.getPixelRatio()
    ) {
      this.#renderer.setDrawingBufferSize(size.x, size.y, ratio);
      this.orbit.resize(size.x, size.y);
    }
  }

  #poseSolo(solo: Solo, step: number): void {
    this.#dismissCrowd();
    view.advance(step);
    solo.pose(currentLook());
    this.orbit.frame(solo.shot);
    this.#lighting.reach(1.1);
    this.#floor.reach(3);
    this.#floor.follow(solo.travel);
    if (view.tab.value === 'morphs') {
      view.morphWeights.value = solo.morphWeights();
    }
  }

  #poseCrowd(model: Model, step: number, elapsedMilliseconds: number): void {
    if (this.#crowd?.headcount !== view.crowdSize.value) {
      const crowd = new CrowdView(model, view.crowdSize.value);
      this.#dismissCrowd();
      this.#crowd = crowd;
      this.#scene.add(crowd);
      this.orbit.frame(crowd.shot);
      this.#lighting.reach(crowd.radius + 0.5);
      this.#floor.reach(2 * crowd.radius);
      this.#floor.follow(new Vector3());
      this.#lastTime = undefined; // making the crowd is no part of a frame
      crowd.update(0);
      return;
    }
    const start = performance.now();
    this.#crowd.update(step);
    if (elapsedMilliseconds > 0) {
      const reading = this.#meter.add(elapsedMilliseconds, performance.now() - start);
      view.frameTime.value = reading ?? view.frameTime.value;
    }
  }

  #dismissCrowd(): void {
    this.#crowd?.dispose();
    this.#crowd = view.frameTime.value = undefined;
    this.#meter.reset();
  }
}
