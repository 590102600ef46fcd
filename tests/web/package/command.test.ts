/** The package's command is the native one, so the two must say the same. */
import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { armFiles, dracoStrip } from './arm.js';
import { assertNear, folderWith, NATIVE, PACKAGED, run } from './support.js';

const strip = await dracoStrip();
const folder = folderWith([
  ...armFiles(),
  [strip.name, strip.bytes],
  ['bad/é.fbx', 'Kaydara FBX Binary'],
  ['old.glb', 'old'],
]);

function both(...words: string[]): [packaged: unknown[], native: unknown[]] {
  const outcome = (program: string): unknown[] => {
    const { status, stdout, stderr } = run(program, words, folder);
    return [status, stdout, stderr];
  };
  return [outcome(PACKAGED), outcome(NATIVE)];
}

function posed(program: string, ...words: string[]): number[] {
  assert.equal(run(program, ['pose', ...words, '-o', 'pose.obj'], folder).status, 0);
  const lines = readFileSync(join(folder, 'pose.obj'), 'utf8').match(/^v .*/gm) ?? [];
  assert.ok(lines.length > 0);
  return lines.flatMap((line) => line.split(' ').slice(1).map(Number));
}

test('it has the SIMD lane, and the version of the package', () => {
  const { version } = JSON.parse(readFileSync('node_modules/limber/package.json', 'utf8')) as {
    version: string;
  };
  assert.equal(run(PACKAGED, ['--version']).stdout, `limber ${version} (wasm)\n`);
});

test('info, its errors and its statuses are those of the native command', () => {
  symlinkSync('../arm.gltf', join(folder, 'bad/link.gltf'));
  assert.deepEqual(...both('info', 'arm.gltf'));
  assert.deepEqual(...both('info', 'strip.gltf'));
  assert.deepEqual(...both('info', 'bad', '--only-from', 'bad'));
  assert.deepEqual(...both('info', 'absent.glb', '--json'));
  assert.deepEqual(...both('info', '--jsno'));
});

test('its kernels pose as the native ones do', () => {
  for (const skinning of ['linear', 'dual-quaternion']) {
    const words = ['mannequin', '--clip', 'run', '--time', '0.31', '--skinning', skinning];
    assertNear(posed(PACKAGED, ...words), posed(NATIVE, ...words), 3e-4);
  }
});

test('what it converts, the native command reads', () => {
  const words = ['--clip', 'half', '--time', '0.25'];
  for (const file of ['half.glb', 'half.limber']) {
    assert.equal(
      run(PACKAGED, ['convert', 'arm.gltf', '--cut', 'half=bend:0.5:1', '-o', file], folder).status,
      0,
    );
    assertNear(
      posed(NATIVE, file, ...words),
      posed(NATIVE, 'arm.gltf', '--clip', 'bend', '--time', '0.75'),
    );
  }
});

test('a write that fails leaves the folder as it was', () => {
  chmodSync(join(folder, 'old.glb'), 0o444);
  const before = readdirSync(folder);
  assert.deepEqual(...both('convert', 'arm.gltf', '-o', 'old.glb'));
  assert.deepEqual(...both('convert', 'arm.gltf', '-o', 'nowhere/new.glb'));
  assert.deepEqual(
    [readdirSync(folder), readFileSync(join(folder, 'old.glb'), 'utf8')],
    [before, 'old'],
  );
});
