/** Nothing that a user passes may crash the host, spoil later work, or leave memory behind. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

import { LimberError, load, memoryInUse, Player, PlayerBatch } from 'limber';
import { Source } from 'limber/import';
import { Character, Crowd } from 'limber/three';

import { armFiles, bentCorners, cornersOf, dracoStrip, GRAPH } from './arm.js';
import { assertNear, seeded } from './support.js';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc') as () => void;

const loadArm = (): ReturnType<typeof load> =>
  load('arm.gltf', { files: armFiles(), graph: GRAPH });

async function assertStillWorks(): Promise<void> {
  const player = new Player(await loadArm(), { graph: false });
  player.play('bend');
  player.update(0.5);
  assertNear(cornersOf(player), bentCorners(0.5));
}

/** Every WebAssembly memory that has been made, since the importer does not show its own. */
const memories: { readonly exports: WebAssembly.Exports }[] = [];
const instantiate = WebAssembly.instantiate.bind(WebAssembly);
Object.assign(WebAssembly, {
  instantiate: async (code: WebAssembly.Module, imports: WebAssembly.Imports) => {
    const instance = await instantiate(code, imports);
    memories.push(instance);
    return instance;
  },
});

function modulesInUse(): number[] {
  return memories.map(({ exports }) => (exports.web_memory_in_use as () => number)());
}

test('loading and freeing a character 1,000 times does not grow the memory', async () => {
  async function cycle(count: number): Promise<number> {
    for (let i = 0; i < count; i++) {
      const model = await loadArm();
      for (const user of [new Character(model), new Crowd(model, 3)]) {
        user.update(0.1);
        user.dispose();
      }
      model.dispose();
    }
    await new Promise(setImmediate);
    collect();
    return process.memoryUsage().heapUsed;
  }
  const heapBefore = await cycle(200);
  const before = modulesInUse();
  const heapAfter = await cycle(1000);
  assert.equal(before.length, 2);
  assert.deepEqual(modulesInUse(), before);
  assert.ok(heapAfter - heapBefore < 1 << 20, `the heap grew by ${heapAfter - heapBefore} bytes`);
});

test('what is forgotten is freed when it is collected', async () => {
  const before = await memoryInUse();
  await (async () => new PlayerBatch(await loadArm(), 10))();
  assert.ok((await memoryInUse()) > before);
  for (let round = 0; round < 100 && (await memoryInUse()) > before; round++) {
    await new Promise(setImmediate);
    collect();
  }
  assert.equal(await memoryInUse(), before);
});

test('damaged files are errors, or load', async () => {
  const random = seeded(1);
  const source = await Source.open('arm.gltf', { files: armFiles() });
  const damage = (bytes: Uint8Array): Buffer => {
    const copy = Buffer.from(bytes);
    for (let count = 1 + random(3); count > 0; count--) {
      copy[random(copy.length)] = [0xff, 0x7f, 0x39, random(256)][random(4)] ?? 0;
    }
    return copy;
  };
  const inputs: Parameters<typeof load>[] = [];
  for (const bytes of [source.toGlb(), source.toGlb({ compress: true }), source.toLimber()]) {
    inputs.push(...Array.from({ length: 150 }, (): Parameters<typeof load> => [damage(bytes)]));
  }
  for (let i = 0; i < 30; i++) {
    inputs.push([await dracoStrip(damage)]);
  }
  let failures = 0;
  for (const input of inputs) {
    try {
      new Character(await load(...input)).update(0.5);
    } catch (error) {
      assert.ok(error instanceof LimberError && error.cause === undefined, error as Error);
      failures++;
    }
  }
  assert.ok(failures > inputs.length / 3 && failures < inputs.length);
  await assertStillWorks();
});

test('every method survives every kind of argument', async () => {
  const random = seeded(2);
  const model = await loadArm();
  const odd: unknown[] = [
    ...[undefined, null, NaN, Infinity, -1, 0, 1, 0.5, 2 ** 31, 1e30, 5n, true, Symbol.iterator],
    ...[
      '',
      'bend',
      'elbow',
      'go',
      'length',
      '__proto__',
      'a\0b',
      '\ud800',
      '%s%n',
      'x'.repeat(5000),
    ],
    ...[
      {},
      [],
      new Float32Array(1),
      { fade: -1, speed: 1e38, start: -1e38, layer: 0 },
      { graph: '{' },
      model,
    ],
  ];
  const source = await Source.open('arm.gltf', { files: armFiles() });
  const targets = [
    model,
    source,
    new Player(model),
    new PlayerBatch(model, 2),
    new Character(model),
    new Crowd(model, 2),
  ];
  for (const target of targets) {
    const members = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(target)));
    for (const [name, { value }] of members.filter(
      ([each]) => !['constructor', 'dispose'].includes(each),
    )) {
      for (let round = 0; typeof value === 'function' && round < 100; round++) {
        try {
          await Reflect.apply(
            value as () => unknown,
            target,
            [0, 1, 2, 3].map(() => odd[random(odd.length)]),
          );
        } catch (error) {
          const isOrderly =
            error instanceof TypeError || (error instanceof LimberError && error.code !== 'limit');
          assert.ok(isOrderly, `${name}() threw ${String(error)}`);
        }
      }
    }
  }
  await assertStillWorks();
});
