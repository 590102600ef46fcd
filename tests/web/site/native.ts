/** The native `limber`, which makes the tests' files and judges the page's downloads. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'limber-page-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** A path in a folder that goes when the tests end. */
export function scratch(name: string): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

export function write(name: string, content: string | Uint8Array): string {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

function limber(...words: string[]): string {
  return execFileSync(process.env.LIMBER ?? 'limber', words, { encoding: 'utf8', stdio: 'pipe' });
}

export function convert(name: string, ...words: string[]): string {
  limber('convert', ...words, '-o', scratch(name));
  return scratch(name);
}

interface Info {
  readonly clips: readonly { name: string; seconds: number; loop: boolean | null }[];
  readonly textures: readonly { width: number }[];
  readonly min: readonly [number, number, number];
  readonly max: readonly [number, number, number];
}

export function info(path: string): Info {
  return JSON.parse(limber('info', path, '--json')) as Info;
}

export function clipNamesOf(path: string): string[] {
  return info(path).clips.map(({ name }) => name);
}

function pose(words: readonly string[], clip: string, seconds: number): number[] {
  limber('pose', ...words, '--clip', clip, '--time', String(seconds), '-o', scratch('pose.obj'));
  const lines = readFileSync(scratch('pose.obj'), 'utf8').split('\n');
  return lines
    .filter((line) => line.startsWith('v '))
    .flatMap((line) => line.split(' ').slice(1, 4).map(Number));
}

/** The most that any coordinate differs between the poses of two commands, in metres. */
export function poseGap(
  one: readonly string[],
  other: readonly string[],
  clip: string,
  seconds = 0.4,
): number {
  const [first, second] = [pose(one, clip, seconds), pose(other, clip, seconds)];
  assert.ok(first.length > 0);
  assert.equal(first.length, second.length);
  return first.reduce(
    (most, value, index) => Math.max(most, Math.abs(value - (second[index] ?? NaN))),
    0,
  );
}

/** Each side is compressed to 0.1 mm, and the two builds round differently. */
const TOLERANCE_METRES = 0.001;

export function assertPosesAs(download: string, words: readonly string[], clip: string): void {
  const gap = poseGap([download], words, clip);
  assert.ok(gap < TOLERANCE_METRES, `${clip} is ${gap} m from the command line's`);
}
