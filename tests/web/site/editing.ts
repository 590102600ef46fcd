/** Edits and undo, judged by the downloads. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';

import { banner, capture, hero } from './fixtures.js';
import { assertPosesAs, clipNamesOf, convert, info, write } from './native.js';
import { visitor } from './visit.js';

const { page } = visitor;

async function rename(name: string): Promise<void> {
  await visitor.press('Rename');
  await visitor.find('textbox', 'Name').fill(name);
  await visitor.type('Enter');
}

await test("the edits are the command line's, and each can be undone", async () => {
  const files = [hero(), write('hello.bvh', capture('wave')), write('stroll.bvh', capture('walk'))];
  await visitor.drop(...files);
  await visitor.press('Mirror');
  await rename('left = "hello", *');
  await visitor.choose('stroll');
  await visitor.press('Cut');
  await visitor.find('textbox', 'Name').fill('step');
  await visitor.find('spinbutton', 'Start (s)').fill('0.1');
  await visitor.find('slider', 'Time').fill('27');
  await visitor.press('End at the playhead');
  await visitor.press('Cut');
  await visitor.press('Loop');
  await visitor.choose('stroll');
  await visitor.press('Drop');

  const names = ['hello', 'left = "hello", *', 'step'];
  assert.deepEqual(await visitor.clipNames(), names);
  const edited = await visitor.download('.glb');
  assert.deepEqual(clipNamesOf(edited), names);
  assert.equal(info(edited).clips[2]?.loop, true);
  assertPosesAs(edited, [...files, '--cut', 'step=stroll:0.1:0.9', '--close-loop', 'step'], 'step');
  assertPosesAs(edited, [...files, '--mirror', 'left=hello', '--drop-clip', 'stroll'], '1');

  await visitor.press('Undo: Drop stroll');
  await visitor.press('Undo: Loop step');
  assertPosesAs(
    await visitor.download('.limber'),
    [...files, '--cut', 'step=stroll:0.1:0.9'],
    'step',
  );
  await visitor.press('Undo: Cut stroll');
  await visitor.press('Undo: Rename hello_mirrored');
  await visitor.press('Undo: Mirror hello');
  assert.deepEqual(await visitor.clipNames(), ['hello', 'stroll']);
  await visitor.press('Redo: Mirror hello');
  assert.deepEqual(clipNamesOf(await visitor.download('.glb')), [
    'hello',
    'stroll',
    'hello_mirrored',
  ]);
});

await test('an undo does not read the files again', async () => {
  await visitor.drop(hero(), write('hello.bvh', capture('wave')));
  await visitor.press('Mirror');
  await visitor.press('Undo: Mirror hello');
  const [worker] = page.workers();
  assert.ok(worker);
  await worker.evaluate(
    'self.read = Blob.prototype.arrayBuffer; delete Blob.prototype.arrayBuffer',
  );
  await visitor.choose('hello');
  await rename('again');
  assert.deepEqual(await visitor.clipNames(), ['again']);
  await worker.evaluate('void (Blob.prototype.arrayBuffer = self.read)');
});

await test('what a file lacks is still said after an edit', async () => {
  const [gltf, bin] = banner('instanced');
  const document = JSON.parse(readFileSync(gltf, 'utf8')) as object;
  writeFileSync(gltf, JSON.stringify({ ...document, extensionsUsed: ['EXT_mesh_gpu_instancing'] }));
  await visitor.drop(gltf, bin);
  await visitor.press('In place');
  await visitor.press(/^Warnings/, 'tab');
  assert.match(await page.getByRole('tabpanel').innerText(), /instancing is not read/);
  await visitor.press(/^Clips/, 'tab');
});

await test('an edit reaches the chosen clip, even if another is named for its index', async () => {
  const [first, second, ...others] = await visitor.clipNames();
  await visitor.choose(first ?? '');
  await rename('1');
  await visitor.choose(second ?? '');
  await visitor.press('Drop');
  assert.deepEqual(await visitor.clipNames(), ['1', ...others]);
});

await test('a name that is taken, and a cut that ends before it starts, are refused', async () => {
  const before = await visitor.clipNames();
  await rename('idle');
  await page.getByText('Another clip has that name.').waitFor();
  await visitor.press('Cancel');
  await visitor.press('Cut');
  await visitor.find('spinbutton', 'Start (s)').fill('0.8');
  await visitor.find('spinbutton', 'End (s)').fill('0.2');
  await visitor.type('Enter');
  await page.getByText('It must end after it starts.').waitFor();
  await visitor.type('Escape');
  assert.deepEqual(await visitor.clipNames(), before);
});

await test('a travelling clip can be kept in place', async () => {
  const [gltf, bin] = banner('travel');
  await visitor.drop(gltf, bin);
  await visitor.press('In place');
  assertPosesAs(await visitor.download('.limber'), [gltf, '--in-place', 'banner'], 'banner');
});

await test('a character can be stood upright and resized', async () => {
  await visitor.drop(convert('lying.glb', hero(), '--up', 'z'));
  await visitor.press('Skeleton', 'tab');
  await visitor.press('Stand upright');
  await visitor.find('spinbutton', 'Height (m)').fill('2.5');
  await visitor.press('Resize');
  const { min, max } = info(await visitor.download('.limber'));
  assert.ok(Math.abs(max[1] - min[1] - 2.5) < 0.001);
  assert.ok(max[2] - min[2] < 1, 'it is thin from front to back');
});
