/** A grid and a shadow, over the backdrop that the style sheet paints. */
import {
  CircleGeometry,
  Group,
  Mesh,
  ShaderMaterial,
  ShadowMaterial,
  Vector2,
  type Vector3,
} from 'three';

const VERTEX_SHADER = `
    varying vec2 onDisc;
    void main() {
        onDisc = position.xz;
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    }`;

// Dividing by the derivative gives the distance to a line in pixels, so lines are one pixel wide.
// They fade towards the rim, and wherever they would crowd together.
const FRAGMENT_SHADER = `
    uniform float radiusInCells;
    uniform vec2 offsetInCells;
    varying vec2 onDisc;
    void main() {
        vec2 cell = onDisc * radiusInCells + offsetInCells;
        vec2 cellsPerPixel = fwidth(cell);
        vec2 pixelsToLine = abs(fract(cell - 0.5) - 0.5) / cellsPerPixel;
        vec2 lines = max(1.0 - pixelsToLine, 0.0) * (1.0 - smoothstep(0.05, 0.3, cellsPerPixel));
        float fade = 1.0 - smoothstep(0.1, 1.0, length(onDisc));
        gl_FragColor = vec4(0.8, 0.87, 1.0, 0.2 * max(lines.x, lines.y) * fade * fade);
    }`;

/** In the figure's own size, like every length on the stage. */
const CELL = 0.28;

export class Floor extends Group {
  readonly #uniforms = { radiusInCells: { value: 1 }, offsetInCells: { value: new Vector2() } };

  constructor() {
    super();
    const disc = new CircleGeometry(1, 32).rotateX(-Math.PI / 2);
    const grid = new ShaderMaterial({
      uniforms: this.#uniforms,
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      transparent: true,
      depthWrite: false,
    });
    const shadow = new Mesh(
      disc,
      new ShadowMaterial({ color: 0x070a12, opacity: 0.45, depthWrite: false }),
    );
    shadow.receiveShadow = true;
    shadow.renderOrder = 1;
    this.add(new Mesh(disc, grid), shadow);
    this.renderOrder = -1; // before a character's own see-through parts
  }

  reach(radius: number): void {
    this.scale.setScalar(radius);
    this.#uniforms.radiusInCells.value = radius / CELL;
  }

  /** A figure that travels is kept in the middle, and the floor goes by under it. */
  follow(travel: Vector3): void {
    this.position.y = -travel.y;
    this.#uniforms.offsetInCells.value.set(travel.x, travel.z).divideScalar(CELL);
  }
}
