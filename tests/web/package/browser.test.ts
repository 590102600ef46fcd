import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';

import { load } from 'limber';

import { armFiles, dracoStrip } from './arm.js';
import { inPage, served } from './chromium.js';
import type * as Drawing from './drawing.js';
import { folderWith } from './support.js';

const strip = await dracoStrip();
const ready = (await load('arm.gltf', { files: armFiles() })).bytes();
const untextured = [...armFiles()]
  .slice(0, 2)
  .map(([path, bytes]) => [`bare/deep/${path}`, bytes] as const);
const files = `/${basename(folderWith([...armFiles(), ...untextured, [strip.name, strip.bytes], ['arm.limber', ready]]))}`;

const wasmServed = (): string[] =>
  served.filter((path) => path.endsWith('.wasm')).map((path) => basename(path, '.wasm'));

test('each module is fetched only when a file needs it, and the runtime is under 100 KB', (context) =>
  inPage(`${files}/`, async (page) => {
    const countTriangles = (path: string): Promise<number> =>
      page.evaluate(async (url) => (await (await import('limber')).load(url)).triangleCount, path);
    assert.equal(await countTriangles('arm.limber'), 2);
    assert.deepEqual(wasmServed(), ['runtime']);
    const sizes = served
      .filter((path) => path.includes('/limber/'))
      .map((path) => gzipSync(readFileSync(`.${path}`)).length);
    const size = sizes.reduce((sum, each) => sum + each);
    context.diagnostic(`the runtime and its scripts are ${size} bytes, gzipped`);
    assert.ok(size < 100_000);

    assert.equal(await countTriangles('arm.gltf'), 2);
    assert.deepEqual(wasmServed(), ['runtime', 'importer']);
    assert.equal(await countTriangles('strip.gltf'), 2);
    assert.deepEqual(wasmServed(), ['runtime', 'importer', 'draco']);
  }));

test("a server's front page is not taken for a model or a texture", () =>
  inPage(`${files}/`, async (page) => {
    const outcomes = await page.evaluate(async () => {
      const limber = await import('limber');
      const { warnings } = await limber.load('bare/deep/arm.gltf');
      return [...warnings.map(({ code }) => code), await limber.load('absent.glb').catch(String)];
    });
    assert.equal(outcomes[0], 'texture-missing');
    assert.match(
      outcomes[1] as string,
      /absent\.glb: cannot open: the server answered with a web page/,
    );
  }));

test('it works in a worker', () =>
  inPage('/', async (page) => {
    writeFileSync(
      'worker.js',
      `import { load } from './node_modules/limber/dist/index.js';
       const models = await Promise.all(['arm.gltf', 'strip.gltf'].map((name) => load('${files}/' + name)));
       postMessage(models.map((model) => [model.triangleCount, model.textureImage(0)?.height]));`,
    );
    const answer = await page.evaluate(
      () =>
        new Promise((resolve, reject) => {
          const worker = new Worker('/worker.js', { type: 'module' });
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = reject;
        }),
    );
    assert.deepEqual(answer, [
      [2, 2],
      [2, undefined],
    ]);
  }));

test('characters and crowds are drawn posed, textured and with shadows', () =>
  inPage('/', async (page) => {
    const drawing = await page.evaluateHandle(
      (path) => import(path) as Promise<typeof Drawing>,
      '/drawing.js',
    );
    const report = await drawing.evaluate((module) => module.compareCrowd());
    assert.ok(report.againstNothing > 400, JSON.stringify(report));
    assert.ok(
      Math.max(report.againstCharacters, report.afterDisposingOfOthers) < 20,
      JSON.stringify(report),
    );
    assert.deepEqual([report.callsForEachMaterial, report.leftOnGpu], [1, 0]);

    // Fully bent, the strip runs from (0, 0) and (1, 0) to (-1, 1) and (-1, 2). Its shadow is 1 m to the right.
    const points = [
      [0.5, 0.2],
      [-0.85, 1.4],
      [0.5, 1.8],
      [0.15, 1.4],
    ] as const;
    for (const path of [`${files}/arm.gltf`, `${files}/arm.limber`]) {
      const colors = await drawing.evaluate((module, values) => module.armColors(...values), [
        path,
        1,
        points,
      ] as const);
      assert.deepEqual(colors, Array(3).fill(['blue', 'red', 'wall', 'shadow']));
    }
  }));
