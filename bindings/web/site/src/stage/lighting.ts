/** A key light that casts the shadow, and a cool rim from behind. */
import { DirectionalLight, Group, Vector3 } from 'three';

const KEY_DIRECTION = new Vector3(-0.5, 0.95, 0.7).normalize();

export class Lighting extends Group {
  readonly #key = new DirectionalLight(0xfff0dc, 2.3);

  constructor() {
    super();
    const rim = new DirectionalLight(0x9cc4ff, 1.7);
    rim.position.set(1, 0.5, -0.9);
    this.#key.castShadow = true;
    this.#key.shadow.mapSize.setScalar(1024);
    this.add(this.#key, rim);
  }

  /** Shadows are cast within this distance of the middle of the stage. */
  reach(radius: number): void {
    const { shadow, position } = this.#key;
    position.copy(KEY_DIRECTION).multiplyScalar(2 * radius);
    shadow.camera.left = shadow.camera.bottom = -radius;
    shadow.camera.right = shadow.camera.top = radius;
    shadow.camera.far = 4 * radius;
    shadow.camera.updateProjectionMatrix();
    // The blur is in texels, which grow with the radius.
    shadow.radius = Math.max(1, 6 / radius);
    shadow.normalBias = radius / 120;
  }
}
