/** Files coming in: good ones, bad ones, and many. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

import { banner, capture, greenImage, hero } from './fixtures.js';
import { assertPosesAs, clipNamesOf, convert, info, scratch, write } from './native.js';
import { visitor } from './visit.js';

const { page } = visitor;

await test('a character and clips, dropped together, come out as on the command line', async () => {
  const files = [hero(), write('stroll.bvh', capture('walk')), write('hello.bvh', capture('wave'))];
  await visitor.drop(...[...files].reverse());
  assert.equal(await visitor.characterName(), 'hero.glb');
  assert.deepEqual(await visitor.clipNames(), ['hello', 'stroll']);
  assert.equal(await page.getByText('retargeted', { exact: true }).count(), 2);
  for (const format of ['.glb', '.limber']) {
    const download = await visitor.download(format);
    assert.ok(download.endsWith(`hero${format}`));
    assertPosesAs(download, files, 'stroll');
  }
});

await test('clips that were picked first go on to the character that follows', async () => {
  await visitor.pick(
    () => visitor.find('button', 'Add clips').click(),
    write('jump.bvh', capture('wave')), // the mannequin has a jump of its own
  );
  assert.match(await visitor.news(), /Added 1 clip, retargeted to mannequin/);
  assert.match(
    await page.getByRole('option', { name: /retargeted/, selected: true }).innerText(),
    /^jump/,
  );
  await visitor.press('Open');
  await visitor.pick(() => visitor.find('menuitem', /^Files/).click(), hero());
  assert.equal(await visitor.characterName(), 'hero.glb');
  assert.deepEqual(await visitor.clipNames(), ['jump']);
});

await test('a second copy of a clip file is numbered, unless a character comes with it', async () => {
  const clip = write('hello.bvh', capture('wave'));
  await visitor.drop(clip);
  await visitor.drop(hero(), clip);
  assert.deepEqual(await visitor.clipNames(), ['hello']);
  await visitor.drop(clip);
  assert.deepEqual(await visitor.clipNames(), ['hello', 'hello_2']);
});

await test('a file with a mesh and clips can be taken as either', async () => {
  await visitor.drop(hero());
  await visitor.find('heading', 'No clips yet').waitFor();
  await visitor.drop(convert('sprint.glb', 'mannequin', '--clips', 'run'));
  assert.equal(await visitor.characterName(), 'hero.glb');
  assert.deepEqual(await visitor.clipNames(), ['sprint']);
  await visitor.press('Make sprint.glb the character');
  assert.equal(await visitor.characterName(), 'sprint.glb');
});

await test('a missing texture is explained, and can be dropped later', async () => {
  await visitor.drop(...banner('bare'));
  assert.equal((await visitor.look('green')).count, 0);
  await visitor.press(/^Warnings/, 'tab');
  assert.match(
    await page.getByRole('tabpanel').innerText(),
    /A texture was not found[^]*green\.tga/,
  );
  await visitor.drop(greenImage('elsewhere/GREEN.tga'));
  await visitor.find('heading', 'All is well').waitFor();
  assert.ok((await visitor.look('green')).count > 1000);
  assert.equal(info(await visitor.download('.glb')).textures[0]?.width, 2);
});

await test('a folder brings its textures, dropped or picked', async () => {
  banner('folder/inner');
  greenImage('folder/inner/skin/green.tga');
  write('folder/notes.txt', 'not a model');
  await visitor.drop(scratch('folder'));
  assert.ok((await visitor.look('green')).count > 1000);
  await visitor.startAgain();
  await visitor.press('Open');
  await visitor.pick(() => visitor.find('menuitem', /^A folder/).click(), scratch('folder'));
  assert.ok((await visitor.look('green')).count > 1000);
});

await test('a bad file gets its message, and what was loaded stays', async () => {
  const good = write('hello.bvh', capture('wave'));
  await visitor.drop(hero(), good);
  const bad = {
    'half.glb': readFileSync(hero()).subarray(0, 5000),
    'empty.fbx': '',
    'words.bvh': 'not motion capture',
    'scene.blend': 'BLENDER-v300',
    'notes.txt': 'not a model',
    'stray.png': 'not asked for',
  };
  for (const [name, content] of Object.entries(bad)) {
    await visitor.drop(write(name, content));
    assert.ok((await page.getByRole('alert').innerText()).includes(name), name);
    assert.equal(await visitor.characterName(), 'hero.glb');
  }
  await visitor.drop(
    scratch('half.glb'),
    scratch('notes.txt'),
    write('stroll.bvh', capture('walk')),
  );
  assert.match(await visitor.news(), /Added 1 clip[^]*notes\.txt[^]*half\.glb/);
  const download = await visitor.download('.limber');
  assert.deepEqual(clipNamesOf(download), ['hello', 'stroll']);
  assertPosesAs(download, [hero(), good], 'hello');
});

await test('names from files stay text', async () => {
  const name = '<img src=x onerror=alert(1)>&amp;';
  await visitor.drop(...banner('markup', name, name));
  assert.equal(await visitor.characterName(), `${name}.gltf`);
  for (const tab of ['Clips', 'Skeleton', 'Morphs', 'Joint map', /^Warnings/]) {
    await visitor.press(tab, 'tab');
    assert.ok((await page.getByRole('tabpanel').textContent())?.includes(name), String(tab));
    assert.equal(await page.locator('img[src=x]').count(), 0);
  }
});

await test('long work shows its progress, and can be cancelled', async () => {
  await visitor.press('Mirror');
  const before = await visitor.clipNames();
  const long = capture('idle', '--retime', 'idle=0.2');
  await visitor.letGo(
    Array.from({ length: 150 }, (_, take) => write(`takes/take${take}.bvh`, long)),
  );
  await visitor.find('progressbar', /^\d+ of 150: Adding take/).waitFor();
  await visitor.press('Cancel');
  assert.match(await visitor.news(), /Cancelled/);
  assert.deepEqual(await visitor.clipNames(), before);
  assert.deepEqual(clipNamesOf(await visitor.download('.glb')), before);
});
