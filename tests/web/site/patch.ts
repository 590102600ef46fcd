/** Finds a colour in a picture. */

export type Color = 'green' | 'orange' | 'cyan' | 'yellow';

/** How many pixels have the colour, and where their middle is. */
export interface Patch {
  readonly count: number;
  readonly x: number;
  readonly y: number;
}

/** `file` is a PNG in base 64. This is sent to the browser, so it refers to nothing else. */
export async function findPatch({ file, color }: { file: string; color: Color }): Promise<Patch> {
  const tests: Record<Color, (red: number, green: number, blue: number) => boolean> = {
    green: (red, green, blue) => green > 120 && green > 2 * Math.max(red, blue),
    orange: (red, green, blue) => red > 120 && red > 1.4 * green && green > 1.4 * blue,
    cyan: (red, green, blue) => blue > 150 && green > 120 && blue > 2.5 * red,
    yellow: (red, green, blue) =>
      green > 130 && red < 1.25 * green && green > 1.25 * blue && red > green,
  };
  const image = await createImageBitmap(
    new Blob([Uint8Array.from(atob(file), (byte) => byte.charCodeAt(0))]),
  );
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d', {
    willReadFrequently: true,
  });
  context?.drawImage(image, 0, 0);
  const bytes = context?.getImageData(0, 0, image.width, image.height).data ?? new Uint8Array();
  const found: number[] = [];
  for (let pixel = 0; 4 * pixel < bytes.length; pixel++) {
    if (tests[color](bytes[4 * pixel] ?? 0, bytes[4 * pixel + 1] ?? 0, bytes[4 * pixel + 2] ?? 0)) {
      found.push(pixel);
    }
  }
  // The median, since a glint elsewhere may have the colour too.
  const median = (of: (pixel: number) => number): number =>
    found.map(of).sort((a, b) => a - b)[found.length >> 1] ?? NaN;
  return {
    count: found.length,
    x: median((pixel) => pixel % image.width),
    y: median((pixel) => Math.floor(pixel / image.width)),
  };
}
