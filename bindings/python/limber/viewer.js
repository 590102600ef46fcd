// Plays a model in a notebook. It rasterises in software, since a page may have only a few WebGL
// contexts and a notebook may show any number of models.
'use strict';

/**
 * Arrays are little-endian and in base64.
 * @typedef {{vertices: string, faces: string, binds: string, weights: string, matrices: string,
 *     parts: [number, number, number[]][]}} Mesh A part is its first index, index count and colour.
 * @typedef {{frameCount: number, frameRate: number, heading: number, mesh?: Mesh, joints?: string,
 *     parents?: number[]}} Scene It has a mesh, or else joints and their parents.
 * @typedef {{pose: (frame: number) => Float32Array, draw: (points: Float32Array) => void}} Figure
 *     `pose` gives its points in the world, and `draw` takes them in pixels.
 * @typedef {{centre: number[], yaw: number, pitch: number, scale: number}} Camera
 */

const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector('canvas'));
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
const { width, height } = canvas;

/** @param {string} text */
const decode = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer;

/**
 * @param {string} joints
 * @param {number[]} parents
 * @returns {Figure}
 */
function stickFigure(joints, parents) {
  const positions = new Float32Array(decode(joints));
  const size = 3 * parents.length;
  return {
    pose: (frame) => positions.subarray(frame * size, (frame + 1) * size),
    draw(points) {
      context.lineWidth = 7;
      context.lineCap = 'round';
      context.strokeStyle = '#3f6fa8';
      context.beginPath();
      parents.forEach((parent, joint) => {
        const from = parent < 0 ? joint : parent;
        context.moveTo(points[3 * from], points[3 * from + 1]);
        context.lineTo(points[3 * joint], points[3 * joint + 1]);
      });
      context.stroke();
    },
  };
}

/**
 * How brightly each vertex is lit, from the faces around it. The back of a face is lit too.
 * @param {Float32Array} p
 * @param {Int32Array} faces
 */
function lightVertices(p, faces) {
  const normals = new Float32Array(p.length);
  for (let i = 0; i < faces.length; i += 3) {
    const a = 3 * faces[i],
      b = 3 * faces[i + 1],
      c = 3 * faces[i + 2];
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3,
        v = (axis + 2) % 3;
      const cross =
        (p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) -
        (p[b + v] - p[a + v]) * (p[c + u] - p[a + u]);
      normals[a + axis] += cross;
      normals[b + axis] += cross;
      normals[c + axis] += cross;
    }
  }
  const light = new Float32Array(p.length / 3);
  for (let i = 0; i < light.length; i++) {
    const x = normals[3 * i],
      y = normals[3 * i + 1],
      z = normals[3 * i + 2];
    const facing =
      Math.abs(0.78 * z - 0.37 * x - 0.5 * y) / (Math.sqrt(x * x + y * y + z * z) || 1);
    light[i] = 0.34 + 0.52 * facing;
  }
  return light;
}

/**
 * Fills one triangle by its barycentric coordinates, with a depth test and Gouraud shading.
 * @param {{pixels: Uint8ClampedArray, depths: Float32Array}} target
 * @param {Float32Array} p
 * @param {Float32Array} light
 * @param {number} a
 * @param {number} b
 * @param {number} c
 * @param {number[]} colour
 */
function fillTriangle({ pixels, depths }, p, light, a, b, c, colour) {
  const x0 = p[3 * a],
    x1 = p[3 * b],
    x2 = p[3 * c];
  const y0 = p[3 * a + 1],
    y1 = p[3 * b + 1],
    y2 = p[3 * c + 1];
  const area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
  const left = Math.max(Math.ceil(Math.min(x0, x1, x2)), 0);
  const right = Math.min(Math.max(x0, x1, x2), width - 1);
  const bottom = Math.min(Math.max(y0, y1, y2), height - 1);
  for (let y = Math.max(Math.ceil(Math.min(y0, y1, y2)), 0); y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const u = ((x - x0) * (y2 - y0) - (x2 - x0) * (y - y0)) / area;
      const v = ((x1 - x0) * (y - y0) - (x - x0) * (y1 - y0)) / area;
      const w = 1 - u - v;
      const depth = w * p[3 * a + 2] + u * p[3 * b + 2] + v * p[3 * c + 2];
      const at = y * width + x;
      if (u >= 0 && v >= 0 && w >= -1e-6 && depth > depths[at]) {
        const lit = w * light[a] + u * light[b] + v * light[c];
        depths[at] = depth;
        pixels[4 * at] = lit * colour[0];
        pixels[4 * at + 1] = lit * colour[1];
        pixels[4 * at + 2] = lit * colour[2];
        pixels[4 * at + 3] = 255;
      }
    }
  }
}

/**
 * @param {Mesh} mesh
 * @param {number} frameCount
 * @returns {Figure}
 */
function skinnedFigure(mesh, frameCount) {
  const rest = new Float32Array(decode(mesh.vertices));
  const faces = new Int32Array(decode(mesh.faces));
  const binds = new Int32Array(decode(mesh.binds));
  const weights = new Float32Array(decode(mesh.weights));
  const matrices = new Float32Array(decode(mesh.matrices));
  const weightCount = (3 * weights.length) / rest.length;
  const image = new ImageData(width, height);
  const target = { pixels: image.data, depths: new Float32Array(width * height) };
  return {
    pose(frame) {
      const points = new Float32Array(rest.length);
      for (let i = 0; i < weights.length; i++) {
        const weight = weights[i];
        const at = 3 * Math.floor(i / weightCount);
        let m = frame * (matrices.length / frameCount) + 12 * binds[i];
        for (let row = 0; row < 3 && weight > 0; row++, m += 4) {
          points[at + row] +=
            weight *
            (matrices[m] * rest[at] +
              matrices[m + 1] * rest[at + 1] +
              matrices[m + 2] * rest[at + 2] +
              matrices[m + 3]);
        }
      }
      return points;
    },
    draw(points) {
      const light = lightVertices(points, faces);
      target.pixels.fill(0);
      target.depths.fill(-Infinity);
      for (const [first, count, linear] of mesh.parts) {
        const colour = linear.map((value) => 255 * Math.max(value, 0.02) ** (1 / 2.2));
        for (let i = first; i < first + count; i += 3) {
          fillTriangle(target, points, light, faces[i], faces[i + 1], faces[i + 2], colour);
        }
      }
      context.putImageData(image, 0, 0);
    },
  };
}

/** @param {Float32Array} points */
function boundsOf(points) {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    low[i % 3] = Math.min(low[i % 3], points[i]);
    high[i % 3] = Math.max(high[i % 3], points[i]);
  }
  return { low, high };
}

/**
 * Orthographically, to pixels and a depth that grows towards the eye.
 * @param {Float32Array} points
 * @param {Camera} camera
 */
function project(points, { centre, yaw, pitch, scale }) {
  const result = new Float32Array(points.length);
  const sinYaw = Math.sin(yaw),
    cosYaw = Math.cos(yaw);
  const sinPitch = Math.sin(pitch),
    cosPitch = Math.cos(pitch);
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i] - centre[0],
      y = points[i + 1] - centre[1],
      z = points[i + 2] - centre[2];
    const near = x * sinYaw + z * cosYaw;
    result[i] = width / 2 + scale * (x * cosYaw - z * sinYaw);
    result[i + 1] = height / 2 - scale * (y * cosPitch - near * sinPitch);
    result[i + 2] = scale * (y * sinPitch + near * cosPitch);
  }
  return result;
}

/**
 * The lines stay put in the world, so that travel shows while the camera follows.
 * @param {Camera} camera
 * @param {number} level
 * @param {number} step
 */
function drawFloor(camera, level, step) {
  const [x, , z] = camera.centre.map((value) => Math.round(value / step) * step);
  const reach = 12 * step;
  context.globalCompositeOperation = 'destination-over';
  context.lineWidth = 2;
  context.strokeStyle = '#d9d7d1';
  context.beginPath();
  for (let line = -12; line <= 12; line++) {
    const along = line * step;
    const ends = project(
      Float32Array.of(
        x + along,
        level,
        z - reach,
        x + along,
        level,
        z + reach,
        x - reach,
        level,
        z + along,
        x + reach,
        level,
        z + along,
      ),
      camera,
    );
    for (const at of [0, 6]) {
      context.moveTo(ends[at], ends[at + 1]);
      context.lineTo(ends[at + 3], ends[at + 4]);
    }
  }
  context.stroke();
  context.globalCompositeOperation = 'source-over';
}

/**
 * The page calls this.
 * @param {Scene} scene
 */
function show(scene) {
  const figure = scene.mesh
    ? skinnedFigure(scene.mesh, scene.frameCount)
    : stickFigure(scene.joints ?? '', scene.parents ?? []);
  const boxes = Array.from({ length: 24 }, (_, i) =>
    boundsOf(figure.pose(Math.round((i / 23) * (scene.frameCount - 1)))),
  );
  const floor = Math.min(...boxes.map(({ low }) => low[1]));
  const top = Math.max(...boxes.map(({ high }) => high[1]));
  const size = Math.max(
    top - floor,
    1e-6,
    ...boxes.map(({ low, high }) => 0.8 * Math.hypot(high[0] - low[0], high[2] - low[2])),
  );
  /** @type {Camera} */
  const camera = {
    centre: [],
    yaw: scene.heading + 0.5,
    pitch: 0.25,
    scale: (0.8 * height) / size,
  };

  const slider = /** @type {HTMLInputElement} */ (document.querySelector('input'));
  const button = /** @type {HTMLButtonElement} */ (document.querySelector('button'));
  let isPlaying = false;
  let start = 0;

  function draw() {
    const points = figure.pose(slider.valueAsNumber);
    camera.centre = [0, (floor + top) / 2, 0];
    for (let i = 0; i < points.length; i += 3) {
      camera.centre[0] += (3 * points[i]) / points.length;
      camera.centre[2] += (3 * points[i + 2]) / points.length;
    }
    context.clearRect(0, 0, width, height);
    figure.draw(project(points, camera));
    drawFloor(camera, floor, size / 4);
  }

  /** @param {boolean} wanted */
  function play(wanted) {
    isPlaying = wanted && scene.frameCount > 1;
    button.textContent = isPlaying ? 'Pause' : 'Play';
    start = performance.now() - (1000 * slider.valueAsNumber) / scene.frameRate;
  }

  // It rests for longer than it draws, to leave the notebook its share of the processor. A browser
  // gives no animation frames while the picture is out of sight.
  function tick() {
    const now = performance.now();
    const frame = Math.floor(((now - start) / 1000) * scene.frameRate) % scene.frameCount;
    if (isPlaying && frame !== slider.valueAsNumber) {
      slider.valueAsNumber = frame;
      draw();
    }
    setTimeout(() => requestAnimationFrame(tick), 2 * (performance.now() - now));
  }

  slider.max = String(scene.frameCount - 1);
  slider.oninput = () => {
    play(false);
    draw();
  };
  button.onclick = () => play(!isPlaying);
  canvas.onpointermove = (event) => {
    if (event.buttons) {
      camera.yaw -= event.movementX / 100;
      camera.pitch = Math.min(Math.max(camera.pitch + event.movementY / 100, 0.05), 1.5);
      draw();
    }
  };
  draw();
  play(true);
  tick();
}
