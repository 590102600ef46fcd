/** Playing, orbiting, and looking inside a character. */
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { banner, greenImage } from './fixtures.js';
import { visitor } from './visit.js';

const { page } = visitor;

await test('scrubbing poses the character at that time', async () => {
  const time = visitor.find('slider', 'Time');
  const start = await visitor.picture();
  await time.fill('16');
  await visitor.settle();
  assert.equal(await time.getAttribute('aria-valuetext'), '0.53 s'); // 16 frames at 30 a second
  assert.notDeepEqual(await visitor.picture(), start);
  await time.fill('0');
  await visitor.settle();
  assert.deepEqual(await visitor.picture(), start);
});

await test('nothing is drawn while nothing changes', async () => {
  const drawCount = await page.evaluate(async () => {
    const { prototype } = WebGL2RenderingContext;
    const original = Object.getOwnPropertyDescriptors(prototype).drawElements;
    let count = 0;
    prototype.drawElements = () => count++;
    for (let frame = 0; frame < 10; frame++) {
      await new Promise(requestAnimationFrame);
    }
    Object.defineProperty(prototype, 'drawElements', original);
    return count;
  });
  assert.equal(drawCount, 0);
});

await test('dragging orbits, and the view can be reset', async () => {
  const start = await visitor.picture();
  await page.mouse.move(100, 200);
  await page.mouse.down();
  await page.mouse.move(200, 200);
  await page.mouse.up();
  await visitor.settle();
  assert.notDeepEqual(await visitor.picture(), start);
  await visitor.press('Reset the view');
  assert.deepEqual(await visitor.picture(), start);
});

await test('a search narrows the clips', async () => {
  const search = page.getByRole('searchbox');
  await search.fill('WA');
  assert.ok((await visitor.clipNames()).every((name) => name.includes('wa')));
  await visitor.choose('wave');
  assert.equal(await page.locator('.transport .name').textContent(), 'wave');
  await search.fill('no such thing');
  await visitor.find('heading', 'No such clip').waitFor();
  await search.clear();
  assert.ok((await visitor.clipNames()).includes('idle'));
});

await test('bones show through the skin', async () => {
  const plain = await visitor.look('orange');
  await visitor.press('Bones');
  assert.ok((await visitor.look('orange')).count > plain.count + 300);
  await visitor.press('Bones');
});

await test("weights light up the chosen joint's skin", async () => {
  await visitor.press('Skeleton', 'tab');
  await visitor.choose('Head');
  const head = await visitor.look('yellow');
  await visitor.choose('LeftLeg');
  const shin = await visitor.look('yellow');
  assert.ok(head.count > 100 && shin.count > 100);
  assert.ok(shin.y > head.y + 100);
  await visitor.press('Weights');
  assert.ok((await visitor.look('yellow')).count < shin.count / 10);
});

await test("a morph's slider changes the shape", async () => {
  await visitor.drop(...banner('morph'), greenImage('morph/green.tga'));
  await visitor.press('Morphs', 'tab');
  const whole = await visitor.look('green');
  await visitor.find('slider', 'banner').fill('1');
  await visitor.settle();
  const share = (await visitor.look('green')).count / whole.count;
  assert.ok(Math.abs(share - 0.5) < 0.05, `the morph halves the width, and left ${share}`);
  await visitor.press('Reset');
  assert.equal((await visitor.look('green')).count, whole.count);
});

await test('a crowd can be turned up and down, plays, and shows its frame time', async () => {
  await visitor.drop(...banner('crowd'), greenImage('crowd/green.tga'));
  await visitor.press('Crowd', 'tab');
  const size = visitor.find('slider', 'Size of the crowd');
  await size.press('ArrowRight');
  await visitor.find('heading', '250 characters').waitFor();
  await visitor.settle();
  const many = await visitor.picture();
  await size.press('Home');
  await visitor.find('heading', '5 characters').waitFor();
  await visitor.settle();
  assert.notDeepEqual(await visitor.picture(), many);

  await visitor.press('Undo: Open a character');
  const still = await visitor.picture();
  const [readings] = await Promise.all([
    visitor.pauseWhen('dl', /\d ms/),
    visitor.find('button', 'Play').click(),
  ]);
  const [frame = NaN, posing = NaN] = readings.match(/[\d.]+ ms/g)?.map(parseFloat) ?? [];
  assert.ok(posing >= 0 && frame > posing);
  assert.notDeepEqual(await visitor.picture(), still);
});
