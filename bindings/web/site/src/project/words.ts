/** Numbers as the page writes them. */

/** "1 clip", or "1,200 clips". */
export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

export function inSeconds(seconds: number): string {
  return `${seconds.toFixed(2)} s`;
}

export function threeFigures(number: number): string {
  return number.toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function inBytes(size: number): string {
  return size < 1e6 ? `${threeFigures(size / 1e3)} kB` : `${threeFigures(size / 1e6)} MB`;
}
