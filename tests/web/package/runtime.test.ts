import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Worker } from 'node:worker_threads';

import { load, Player, PlayerBatch } from 'limber';

import { armFiles, bentCorners, cornersOf, cornerVertices, GRAPH, TEXELS } from './arm.js';
import { assertNear, failure, PROJECT } from './support.js';

const arm = await load('arm.gltf', {
  files: armFiles(),
  recipe: 'event click=bend:0.25\nonce travel',
});

test('a model describes itself', () => {
  assert.deepEqual(
    arm.joints.slice(0, 2).map(({ name, parent, kind }) => [name, parent, kind]),
    [
      ['shoulder', -1, 'bone'],
      ['elbow', 0, 'bone'],
    ],
  );
  assert.deepEqual(arm.joints[1]?.rest, {
    translation: [0, 1, 0],
    rotation: [0, 0, 0, 1],
    scale: [1, 1, 1],
  });
  assert.deepEqual(
    arm.clips.map(({ name, duration, looping }) => [name, duration, looping]),
    [
      ['bend', 1, 'unmarked'],
      ['travel', 1, 'once'],
    ],
  );
  assert.deepEqual(arm.meshes, [
    {
      name: 'sleeve',
      firstVertex: 0,
      vertexCount: 4,
      parts: [{ material: 0, firstIndex: 0, indexCount: 6 }],
    },
  ]);
  assert.deepEqual(
    [arm.morphs, arm.events, arm.binds],
    [[{ name: 'wide', restWeight: 0 }], ['click'], [0, 1]],
  );
  assertNear([...arm.bounds.min, ...arm.bounds.max], [0, 0, 0, 1, 2, 0]);
  const [material, texture] = [arm.materials[0], arm.textures[0]];
  assert.deepEqual(
    [
      material?.name,
      material?.doubleSided,
      material?.colorTexture,
      material?.normalTexture,
      material?.roughnessFactor,
      material?.unlit,
    ],
    ['cloth', true, 0, -1, 0.75, false],
  );
  assert.deepEqual(
    [texture?.height, texture?.wrapU, texture?.wrapV, texture?.pixelated],
    [2, 'clamp', 'mirror', true],
  );
  assert.deepEqual([...arm.textureBytes(0)], TEXELS);
  const weights = arm.jointWeights('elbow');
  assert.deepEqual(
    cornerVertices(arm).map((vertex) => weights[vertex]),
    [0, 0, 1, 1],
  );
});

test('a player morphs and skins as the mathematics says', () => {
  const player = new Player(arm);
  player.play('bend', { start: 0.1, speed: 2 });
  player.setMorph('wide', 0.5);
  player.update(0.25);
  assertNear(cornersOf(player), bentCorners(0.6, 0.5));
  const [cos, sin] = [Math.cos(0.3 * Math.PI), Math.sin(0.3 * Math.PI)];
  const elbow = [cos, sin, 0, 0, -sin, cos, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1];
  assertNear(player.jointMatrix('elbow'), elbow);
  assertNear(player.jointMatrices().subarray(16, 32), elbow);
  assertNear(player.skinMatrices().subarray(28, 32), [sin, 1 - cos, 0, 1]);

  player.setMorph('wide', null);
  player.play('bend', { start: 0.4, speed: 0 });
  player.update(10);
  assertNear(cornersOf(player), bentCorners(0.4));
});

test('half way through a fade to rest, the elbow is half bent', () => {
  const player = new Player(arm);
  player.play('bend', { start: 1, wrap: 'clamp' });
  player.update(0);
  assert.equal(player.playing().finished, true);
  player.stop({ fade: 2, easing: 'linear' });
  player.update(1);
  assertNear(cornersOf(player), bentCorners(0.5));
});

test('root motion is taken out of the pose', () => {
  const player = new Player(arm, { rootMotion: 'travel' });
  player.play('travel');
  player.update(0.25);
  assertNear([...player.movement().translation, player.movement().turn], [0, 0, 0.5, 0]);
  assertNear(cornersOf(player), bentCorners(0));
});

test('a graph takes its transitions, and gives its events', async () => {
  const model = await load('arm.gltf', { files: armFiles(), graph: GRAPH });
  assert.deepEqual(model.graph, {
    parameters: ['tired'],
    triggers: ['go'],
    layers: [{ name: 'body', states: ['resting', 'bending'] }],
  });
  const player = new Player(model);
  const heard: string[] = [];
  player.onEvent = (name) => heard.push(name);
  player.trigger('go');
  player.update(0.75);
  assert.deepEqual(
    [player.playing('body').state, player.playing().clip?.name, heard],
    ['bending', 'bend', ['creak']],
  );
  assertNear(cornersOf(player), bentCorners(0.75));
  player.set('tired', true);
  player.update(0.1);
  assert.equal(player.playing().state, 'resting');
});

test('a batch gives each player its own matrices and events', () => {
  const batch = new PlayerBatch(arm, 40);
  const heard: number[] = [];
  batch.players.forEach((player, index) => {
    player.play('bend', { start: index / 50 });
    player.onEvent = () => heard.push(index);
  });
  batch.update(0.02);
  assert.deepEqual(heard, [12]); // which went from 0.24 to 0.26
  batch.players.forEach((_, index) => {
    const angle = ((index + 1) / 50) * (Math.PI / 2);
    const topRow = batch.palette.subarray(24 * index + 12, 24 * index + 16);
    assertNear(topRow, [Math.cos(angle), -Math.sin(angle), 0, Math.sin(angle)]);
  });
});

test('an exception from a listener reaches the caller, and the player goes on', () => {
  const player = new Player(arm);
  player.play('bend');
  player.onEvent = () => assert.fail('from the listener');
  assert.throws(() => player.update(0.5), /from the listener/);
  player.update(0.25);
  assertNear(cornersOf(player), bentCorners(0.75));
});

test('wrong arguments are errors that say what would do', () => {
  const player = new Player(arm);
  assert.throws(
    () => player.play('walk'),
    failure('argument', /no clip "walk"; try "bend", "travel"/),
  );
  assert.throws(() => player.play(2), failure('argument', /no clip 2/));
  assert.throws(() => player.play('bend', { fade: NaN }), failure('argument', /not finite/));
  assert.throws(
    () => player.set('speed', 1),
    failure('argument', /no parameter "speed"; there are none/),
  );
  assert.throws(
    () => player.skin({ positions: new Float32Array(3) }),
    failure('argument', /at least 12/),
  );
  assert.throws(() => new PlayerBatch(arm, -1), failure('argument', /whole number/));
});

test('things may be disposed of in any order, and more than once', async () => {
  const model = await load(arm.bytes());
  const vertices = cornerVertices(model);
  const batch = new PlayerBatch(model, 2);
  const [first, second] = batch.players;
  assert.ok(first && second);
  model.dispose();
  model.dispose();
  first.dispose();
  await load('mannequin'); // which would take the memory, if that had been freed
  second.play('bend');
  batch.update(0.5);
  assertNear(cornersOf(second, vertices), bentCorners(0.5));
  assert.throws(() => first.update(1), failure('argument', /player has been disposed of/));
  assert.throws(() => new Player(model), failure('argument', /model has been disposed of/));
  batch.dispose();
  assert.throws(() => batch.update(1), failure('argument', /disposed of/));
});

test('a .limber file of the first release plays', async () => {
  const path = `${PROJECT}/tests/runtime/stored/version-1.limber`;
  const model = await load(path);
  assert.ok(model.clips.length > 0);
  assert.deepEqual(Buffer.from(model.bytes()), readFileSync(path));
  await assert.rejects(
    load({ name: 'cut.limber', bytes: model.bytes().subarray(0, 100) }),
    failure('damaged', /^cut\.limber: is cut off/),
  );
});

test('it works in a thread of Node', async () => {
  const script = `import('limber').then(({ load }) => load('mannequin'))
    .then((model) => require('node:worker_threads').parentPort.postMessage(model.body.kind))`;
  const worker = new Worker(script, { eval: true });
  assert.equal(
    await new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject)),
    'humanoid',
  );
});
