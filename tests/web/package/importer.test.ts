import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';

import { load, Player, type Input } from 'limber';
import { isModelPath, Source, type ClipQuality } from 'limber/import';

import { armFiles, bentCorners, cornersOf, dracoStrip, PNG, POSITIONS, TEXELS } from './arm.js';
import { assertNear, failure, folderWith, NATIVE, run } from './support.js';

async function cornersAt(input: Input, clip: string, time: number): Promise<number[]> {
  const player = new Player(await load(input));
  player.play(clip, { wrap: 'clamp' });
  player.update(time);
  return cornersOf(player);
}

test('a model finds its neighbours on a disk, in any letter case', async () => {
  const shouting = [...armFiles()].map(
    ([path, bytes]) => [path === 'arm.gltf' ? path : path.toUpperCase(), bytes] as const,
  );
  const inputs = [
    join(folderWith(shouting), 'arm.gltf'),
    pathToFileURL(join(folderWith(armFiles()), 'arm.gltf')),
  ];
  for (const input of inputs) {
    const model = await load(input);
    assert.deepEqual([model.warnings, [...model.textureBytes(0)]], [[], TEXELS]);
  }
});

test('among dropped files, those that have lost their folders are found', async () => {
  const files = [...armFiles()].map(
    ([path, bytes]) => new File([Uint8Array.from(bytes)], path.replace('textures/my', 'My')),
  );
  assert.deepEqual([...(await load('arm.gltf', { files })).textureBytes(0)], TEXELS);

  const withNamesake = new Map([['other/my cloth.png', new Uint8Array(9)], ...armFiles()]);
  assert.deepEqual([...(await load('arm.gltf', { files: withNamesake })).textureBytes(0)], TEXELS);
  await assert.rejects(load('package.json', { files }), failure('file', /not among the files/));
});

test('a texture that is missing or damaged is a warning, given once', async () => {
  const files = armFiles();
  files.set('textures/my cloth.png', Buffer.concat([PNG.subarray(0, 41), Buffer.alloc(30, 0xff)]));
  assert.deepEqual(
    (await load('arm.gltf', { files })).warnings.map(({ code }) => code),
    ['texture-unreadable'],
  );
  files.delete('textures/my cloth.png');
  const heard: string[] = [];
  await load('arm.gltf', { files, onWarning: ({ code }) => heard.push(code) });
  assert.deepEqual(heard, ['texture-missing']);
});

test('edits reach both kinds of file', async () => {
  const source = await Source.open('arm.gltf', { files: armFiles() });
  source.cut('late', 'bend', 0.5, 1);
  source.retime('late', 0.5);
  source.rename('late', 'a=b:c');
  source.edit('drop-clip', 'travel');
  assert.throws(() => source.mirror('other', 'bned'), failure('argument', /did you mean "bend"/));
  assert.deepEqual(source.describe().clips, ['bend', 'a=b:c']);
  for (const bytes of [source.toLimber(), source.toGlb(), source.toGlb({ compress: true })]) {
    assertNear(await cornersAt(bytes, 'a=b:c', 0.5), bentCorners(0.75));
  }
  source.edit('height', 4);
  assertNear((await load(source.toGlb())).bounds.max, [2, 4, 0]);
  const formats = (['raw', 'encoded', 'none'] as const).map(
    async (textures) => (await load(source.toLimber({ textures }))).textures[0]?.format,
  );
  assert.deepEqual(await Promise.all(formats), ['rgba8', 'encoded', undefined]);
});

test('a copy keeps what its source then loses', async () => {
  const source = await Source.open('arm.gltf', { files: armFiles() });
  const copy = source.copy();
  source.edit('drop-clip', 'bend');
  source.dispose();
  assertNear(await cornersAt(copy.toGlb(), 'bend', 0.75), bentCorners(0.75));
});

test('clips are retargeted, and a joint map corrects that', async () => {
  const jointMap = '[clips]\nleft_toes = none\n';
  const folder = folderWith([['toes.map', jointMap]]);
  assert.equal(
    run(
      NATIVE,
      ['convert', 'mannequin', '--clips', 'walk', '--height', '1.2', '-o', 'stroll.bvh'],
      folder,
    ).status,
    0,
  );
  const clip = join(folder, 'stroll.bvh');
  const source = await Source.open('mannequin', { jointMap });
  await source.addClips(clip);
  const { clips, firstAddedClip } = source.describe();
  assert.equal(clips[firstAddedClip], 'stroll');
  const [own, theirs] = source.mappings();
  const roleIn = (mapping: typeof own, wanted: string): string | undefined =>
    mapping?.roles.find(({ role }) => role === wanted)?.name;
  assert.deepEqual(
    [own?.use, theirs?.use, theirs?.path, theirs?.body],
    ['model', 'retargeted', clip, 'humanoid'],
  );
  assert.deepEqual(
    [roleIn(own, 'left_toes'), roleIn(theirs, 'left_toes'), roleIn(theirs, 'hips')],
    ['LeftToeBase', undefined, 'Hips'],
  );
  assert.equal(source.clipQuality(0), undefined);

  const native = run(
    NATIVE,
    ['info', 'mannequin', clip, '--map', 'toes.map', '--json'],
    folder,
  ).stdout;
  const measures = (quality?: ClipQuality): number[] =>
    quality ? [quality.sinks, quality.floats, quality.slides] : [];
  assertNear(
    measures(source.clipQuality(firstAddedClip)),
    measures((JSON.parse(native) as { clips: ClipQuality[] }).clips[firstAddedClip]),
  );
});

test('work can be watched and cancelled', async () => {
  const steps = new Set<string>();
  await load('arm.gltf', { files: armFiles(), onProgress: ({ step }) => steps.add(step) });
  assert.ok(steps.has('reading') && steps.has('cooking'));

  const controller = new AbortController();
  const options = {
    files: armFiles(),
    signal: controller.signal,
    onProgress: () => controller.abort(new Error('enough')),
  };
  await assert.rejects(load('arm.gltf', options), /enough/);

  let source: Source | undefined = undefined;
  source = await Source.open('arm.gltf', {
    files: armFiles(),
    onProgress: () => source?.edit('no-meshes'),
  });
  assert.throws(() => source.toLimber(), failure('argument', /within onProgress/));
  assert.equal(source.describe().meshCount, 1);
});

test('Draco meshes are decoded, and a damaged one is an error', async () => {
  await assert.rejects(
    load(await dracoStrip((bytes) => bytes.subarray(0, -20))),
    failure('damaged', /compressed data is damaged/),
  );
  const model = await load(await dracoStrip());
  assert.equal(model.triangleCount, 2);
  assertNear(cornersOf(new Player(model)), POSITIONS);
});

test("Assimp's formats are refused by name", async () => {
  const bytes = new TextEncoder().encode('xof 0303txt 0032');
  await assert.rejects(
    load({ name: 'hero.X', bytes }),
    failure('unsupported', /^hero\.X: DirectX files .* Assimp/),
  );
  await assert.rejects(
    load({ name: 'hero.blend', bytes }),
    failure('unsupported', /Blender files/),
  );
  assert.deepEqual(await Promise.all(['a.fbx', 'a.png'].map(isModelPath)), [true, false]);
});

test('what is not a file is an error', async () => {
  await assert.rejects(load('absent.glb'), failure('file', /^absent\.glb: cannot open/));
  await assert.rejects(load('.'), failure('file', /not a regular file/));
  await assert.rejects(load(new Uint8Array()), failure('damaged', /is empty/));
  await assert.rejects(
    load('mannequin', { clips: 'walk.fbx' }),
    failure('argument', /must be a list/),
  );
});
