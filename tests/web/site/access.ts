/** The page by keyboard, and on a phone. */
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { clipNamesOf, scratch } from './native.js';
import { address, browser, visitor } from './visit.js';
import { Visitor } from './visitor.js';

const { page } = visitor;

async function tabTo(role: 'button' | 'application' | 'tab', name: string | RegExp): Promise<void> {
  const focused = visitor.find(role, name).and(page.locator(':focus'));
  for (let presses = 0; (await focused.count()) === 0; presses++) {
    assert.ok(presses < 30, `the Tab key never reaches ${String(name)}`);
    await page.keyboard.press('Tab');
  }
}

await test('a clip is found, edited and downloaded by keyboard alone', async () => {
  const others = (await visitor.clipNames()).filter((name) => name !== 'run');
  await visitor.type('/', 'r', 'u', 'n', 'ArrowDown', 'Home');
  await visitor.type('F2', 'g', 'o', 'Enter');
  await visitor.type('Delete');
  assert.deepEqual(await visitor.clipNames(), others);
  await visitor.type('Control+z');
  await tabTo('button', 'Mirror');
  await visitor.type('Enter');

  await tabTo('button', 'Download');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    visitor.type('Enter', 'ArrowDown', 'Enter'),
  ]);
  await download.saveAs(scratch(download.suggestedFilename()));
  assert.deepEqual(
    clipNamesOf(scratch('mannequin.limber')).sort(),
    [...others, 'go', 'go_mirrored'].sort(),
  );
});

await test('the stage and the tabs take the arrow keys', async () => {
  await tabTo('application', /^Stage/);
  const start = await visitor.picture();
  await visitor.type('ArrowLeft', '+');
  assert.notDeepEqual(await visitor.picture(), start);
  await visitor.type('Home');
  assert.deepEqual(await visitor.picture(), start);
  await tabTo('tab', 'Clips');
  await visitor.type('ArrowRight');
  await visitor.find('listbox', 'Joints').waitFor();
});

await test('on a phone it opens on the mannequin, moving, and all of it fits', async () => {
  const viewport = { width: 360, height: 640 };
  const phone = await Visitor.arrive(browser, address, {
    viewport,
    isMobile: true,
    hasTouch: true,
    reducedMotion: 'no-preference',
  });
  await phone.pauseWhen('.transport .figures', /^(?!0\.00)\d/);
  assert.equal(await phone.characterName(), 'mannequin');

  for (const tab of ['Clips', 'Skeleton', 'Joint map']) {
    await phone.find('tab', tab).tap();
    const boxes = await phone.page
      .locator('button, select, input:visible, [role=listbox]')
      .evaluateAll((controls) =>
        controls.map((control) => {
          const { left, top, right, bottom } = control.getBoundingClientRect();
          return { left, top, right, bottom, what: control.outerHTML.slice(0, 200) };
        }),
      );
    assert.ok(boxes.length > 10);
    for (const { left, top, right, bottom, what } of boxes) {
      assert.ok(
        left >= 0 && top >= 0 && right <= viewport.width && bottom <= viewport.height,
        what,
      );
      assert.ok(Math.min(right - left, bottom - top) >= 24, what); // the least target of WCAG 2.2
    }
  }
  phone.assertNoFaults();
  await phone.page.context().close();
});
