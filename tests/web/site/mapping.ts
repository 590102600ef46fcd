/** Correcting the joint map. */
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { capture, hero, puzzlingCapture } from './fixtures.js';
import { assertPosesAs, poseGap, write } from './native.js';
import { visitor } from './visit.js';

const { page } = visitor;
const joint = visitor.find('combobox', 'Joint');

await test('a joint that is clicked on the stage takes the chosen role', async () => {
  const files = [hero(), write('hello.bvh', capture('wave'))];
  await visitor.drop(...files);
  await visitor.press('Joint map', 'tab');

  // The chosen role's joint is lit, which shows where to click.

  await visitor.choose('Head');
  await joint.selectOption({ label: 'HeadTop_End' });
  await visitor.settle();
  const { x, y } = await visitor.look('cyan');
  await visitor.press('Discard');
  await visitor.stage.click({ position: { x, y } });
  assert.match(
    await page.getByRole('option', { name: /^Head.*changed/ }).innerText(),
    /HeadTop_End/,
  );

  await visitor.choose('Right hand');
  await joint.selectOption({ label: 'RightHandMiddle2' });
  await visitor.press('Apply');
  const map = write('by-hand.txt', '[model]\nhead = HeadTop_End\nright_hand = RightHandMiddle2\n');
  const corrected = await visitor.download('.glb');
  assertPosesAs(corrected, [...files, '--map', map], 'hello');
  assertPosesAs(corrected, [...files, '--map', await visitor.download('Joint map')], 'hello');
  assert.ok(poseGap([corrected], files, 'hello') > 0.01, 'the correction shows');

  await visitor.press('Undo: Correct the joint map');
  assertPosesAs(await visitor.download('.glb'), files, 'hello');
});

await test('a correction that makes no body is refused, and stays a draft', async () => {
  await visitor.drop(hero(), write('hello.bvh', capture('wave')));
  await visitor.press('Joint map', 'tab');
  await visitor.choose('Left shin');
  await joint.selectOption({ label: 'None' });
  await visitor.press('Apply');
  assert.match(await page.getByRole('alert').innerText(), /left_shin/);
  await visitor.press('Discard');
  await visitor.press('Clips', 'tab');
  assert.deepEqual(await visitor.clipNames(), ['hello']);
});

await test('a clip file that is not understood plays once its joints are picked', async () => {
  const { path, numbers } = puzzlingCapture();
  await visitor.drop(hero(), path);
  await visitor.press('Pick the joints of puzzle.bvh');
  assert.equal(await visitor.characterName(), 'puzzle.bvh');

  const limbs = {
    thigh: 'UpLeg',
    shin: 'Leg',
    foot: 'Foot',
    'upper arm': 'Arm',
    forearm: 'ForeArm',
  };
  const sided = ['Left', 'Right'].flatMap((side) =>
    Object.entries(limbs).map(([role, name]) => [`${side} ${role}`, side + name] as const),
  );
  const lines = ['[clips]'];
  for (const [role, name] of [['Hips', 'Hips'] as const, ...sided]) {
    await visitor.choose(role);
    await joint.selectOption({ label: numbers[name] });
    lines.push(`${role.toLowerCase().replaceAll(' ', '_')} = ${numbers[name] ?? ''}`);
  }
  await visitor.press('Apply');
  assert.equal(await visitor.characterName(), 'hero.glb');
  assertPosesAs(
    await visitor.download('.limber'),
    [hero(), path, '--map', write('puzzle.txt', lines.join('\n'))],
    'puzzle',
  );
});
