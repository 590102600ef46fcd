/**
 * What metal reflects: a room with a bright ceiling and two soft boxes. It is worked out blurred,
 * since three.js's filtering of a picture takes seconds on a weak device.
 */
import { Color, CubeTexture, DataTexture, LinearMipmapLinearFilter, Vector3 } from 'three';

const FLOOR = new Color(0.1, 0.11, 0.14);
const CEILING = new Color(0.5, 0.53, 0.6);
const SOFT_BOXES = [new Vector3(-0.5, 0.6, 0.7).normalize(), new Vector3(1, 0.3, -0.2).normalize()];

/** The direction through a point of each face of a cube map, in OpenGL's order. */
const FACES: readonly ((u: number, v: number) => Vector3)[] = [
  (u, v) => new Vector3(1, -v, -u),
  (u, v) => new Vector3(-1, -v, u),
  (u, v) => new Vector3(u, 1, v),
  (u, v) => new Vector3(u, -1, -v),
  (u, v) => new Vector3(u, -v, 1),
  (u, v) => new Vector3(-u, -v, -1),
];

/** Each soft box is a spherical Gaussian. */
function lightFrom(direction: Vector3, sharpness: number): Color {
  const height = 0.5 + 0.5 * Math.tanh(0.5 * sharpness * direction.y);
  const light = new Color().lerpColors(FLOOR, CEILING, height);
  for (const box of SOFT_BOXES) {
    light.addScalar(0.1 * Math.sqrt(sharpness) * Math.exp(sharpness * (direction.dot(box) - 1)));
  }
  return light;
}

/** A smaller mip level is for a rougher surface, so its size is also its sharpness. */
function makeLevel(size: number): CubeTexture<DataTexture> {
  const across = (texel: number): number => (2 * texel + 1) / size - 1;
  const faces = FACES.map((through) => {
    const texels = Array.from({ length: size * size }, (_, texel) => {
      const direction = through(across(texel % size), across(Math.floor(texel / size)));
      return [...lightFrom(direction.normalize(), size).toArray(), 1];
    });
    return new DataTexture(
      Uint8ClampedArray.from(texels.flat(), (light) => 255 * light),
      size,
      size,
    );
  });
  return new CubeTexture(faces);
}

export function makeRoom(): CubeTexture<DataTexture> {
  const room = makeLevel(16);
  room.mipmaps = [8, 4, 2, 1].map(makeLevel);
  room.minFilter = LinearMipmapLinearFilter;
  room.generateMipmaps = false;
  room.isPMREMTexture = true;
  room.needsUpdate = true;
  return room;
}
