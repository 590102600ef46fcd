/** The camera, which goes round the middle of the stage by pointer, touch or keyboard. */
import { MathUtils, PerspectiveCamera, Spherical, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

/** What is to be in view. Lengths are in the figure's own size. */
export interface Shot {
  readonly radius: number;
  readonly targetHeight: number;
  /** In radians: where the figure faces, from +Z towards +X, and how far above it to be. */
  readonly front: number;
  readonly elevation: number;
}

const FIELD_OF_VIEW_DEGREES = 30;
/** Of the picture's foot, by the transport. The shot is framed above that. */
const COVERED_PIXELS = 56;
const THREE_QUARTER_VIEW = 0.5;
const KEY_ANGLE = Math.PI / 18;
const KEY_ZOOM = 1.15;

/** What each key adds to the azimuth and the polar angle, and multiplies the distance by. */
const KEYS: Readonly<Record<string, readonly [number, number, number]>> = {
  ArrowLeft: [KEY_ANGLE, 0, 1],
  ArrowRight: [-KEY_ANGLE, 0, 1],
  ArrowUp: [0, -KEY_ANGLE, 1],
  ArrowDown: [0, KEY_ANGLE, 1],
  '+': [0, 0, 1 / KEY_ZOOM],
  '=': [0, 0, 1 / KEY_ZOOM],
  '-': [0, 0, KEY_ZOOM],
};

export class Orbit {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW_DEGREES);
  readonly #controls: OrbitControls;
  #shot: Shot = { radius: 1, targetHeight: 0, front: 0, elevation: 0 };

  constructor(canvas: HTMLCanvasElement, onMove: () => void) {
    this.#controls = new OrbitControls(this.camera, canvas);
    this.#controls.addEventListener('change', onMove);
    canvas.addEventListener('keydown', (event) => this.#onKey(event));
  }

  /** A narrow picture is zoomed out, so that it holds as much across as a square one. */
  resize(width: number, height: number): void {
    const clear = Math.max(height - COVERED_PIXELS, height / 2);
    this.camera.zoom = Math.min(1, width / clear);
    this.camera.setViewOffset(width, clear, 0, 0, width, height);
  }

  /** The same shot again leaves the camera where the visitor put it. */
  frame(shot: Shot): void {
    const keys = Object.keys(shot) as (keyof Shot)[];
    if (keys.some((key) => Math.abs(shot[key] - this.#shot[key]) > 0.01)) {
      this.#shot = shot;
      this.reset();
    }
  }

  reset(): void {
    const { radius, targetHeight, front, elevation } = this.#shot;
    const distance = radius / Math.tan(MathUtils.degToRad(FIELD_OF_VIEW_DEGREES / 2));
    this.camera.near = distance / 100;
    this.camera.far = distance * 20;
    this.camera.updateProjectionMatrix();
    this.#controls.minDistance = distance / 20;
    this.#controls.maxDistance = distance * 5;
    this.#controls.target.set(0, targetHeight, 0);
    this.#place(new Spherical(distance, Math.PI / 2 - elevation, front + THREE_QUARTER_VIEW));
  }

  #place(around: Spherical): void {
    this.camera.position.setFromSpherical(around.makeSafe()).add(this.#controls.target);
    this.#controls.update();
  }

  #onKey(event: KeyboardEvent): void {
    const move = event.ctrlKey || event.metaKey || event.altKey ? undefined : KEYS[event.key];
    if (move) {
      const offset = new Vector3().subVectors(this.camera.position, this.#controls.target);
      const { radius, phi, theta } = new Spherical().setFromVector3(offset);
      this.#place(new Spherical(radius * move[2], phi + move[1], theta + move[0]));
      event.preventDefault();
    } else if (event.key === 'Home') {
      this.reset();
    }
  }
}
