import assert from 'node:assert/strict';
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

import type { ErrorCode } from 'limber';

function setting(name: string): string {
  const value = process.env[name];
  assert.ok(value, 'tests/web/package/run runs these tests');
  return value;
}

export const PROJECT = setting('PROJECT');
export const NATIVE = setting('NATIVE_LIMBER');
export const PACKAGED = resolve('node_modules/.bin/limber');

export function run(
  program: string,
  words: readonly string[],
  cwd?: string,
): SpawnSyncReturns<string> {
  return spawnSync(program, words, { cwd, encoding: 'utf8', maxBuffer: 1 << 26 });
}

/** A new folder in the test's project, with these files in it. */
export function folderWith(files: Iterable<readonly [string, Uint8Array | string]>): string {
  const folder = resolve(mkdtempSync('files-'));
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function assertNear(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 1e-3,
): void {
  assert.equal(actual.length, expected.length);
  Array.from(expected).forEach((value, i) => {
    assert.ok(
      Math.abs((actual[i] ?? NaN) - value) <= tolerance,
      `number ${i} is ${actual[i] ?? NaN}, not ${value}`,
    );
  });
}

/** For `assert.throws()` and `assert.rejects()`. */
export const failure = (code: ErrorCode, message: RegExp): object => ({
  name: 'LimberError',
  code,
  message,
});

/** Numbers from 0 to below `limit`, by Lehmer's generator. */
export function seeded(seed: number): (limit: number) => number {
  return (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
}
