/** Someone at the page in Chromium, who finds things by role and name, as a screen reader does. */
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import {
  type Browser,
  type BrowserContextOptions,
  chromium,
  type Locator,
  type Page,
} from 'playwright-core';

import { scratch } from './native.js';
import { type Color, findPatch, type Patch } from './patch.js';

export interface Visit {
  readonly browser: Browser;
  readonly address: string;
}

type Role = Parameters<Page['getByRole']>[0];

const PIXEL_RATIO = 0.5;

export class Visitor {
  readonly page: Page;
  readonly #faults: string[] = [];

  /** The window is small and coarse, and starts paused, since WebGL is drawn in software. */
  static async arrive(
    browser: Browser,
    address: string,
    options: BrowserContextOptions = {},
  ): Promise<Visitor> {
    const page = await browser.newPage({
      viewport: { width: 760, height: 480 },
      deviceScaleFactor: PIXEL_RATIO,
      reducedMotion: 'reduce',
      ...options,
    });
    const visitor = new Visitor(page, address);
    await page.goto(address);
    return visitor;
  }

  private constructor(page: Page, address: string) {
    this.page = page;
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => this.#faults.push(error.message));
    page.on('dialog', (dialog) => this.#faults.push(`a dialog: ${dialog.message()}`));
    page.on(
      'console',
      (message) => message.type() === 'error' && this.#faults.push(message.text()),
    );
    page.context().on('request', (request) => {
      const url = request.url();
      if (
        request.method() !== 'GET' ||
        !url.replace(/^blob:/, '').startsWith(new URL(address).origin)
      ) {
        this.#faults.push(`${request.method()} ${url}`);
      }
    });
  }

  /** No error was logged, nothing was sent, and nothing was asked of another host. */
  assertNoFaults(): void {
    assert.deepEqual(this.#faults.splice(0), []);
  }

  find(role: Role, name: string | RegExp): Locator {
    return this.page.getByRole(role, { name, exact: true });
  }

  get stage(): Locator {
    return this.page.locator('canvas');
  }

  /** Waits until no work is left, and the stage has drawn what came of it. */
  async settle(): Promise<void> {
    await this.page.locator('body:not(:has(progress)) canvas[aria-busy=false]').waitFor();
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  /**
   * Pauses as soon as the text of an element matches, and returns that text. It is done inside the
   * page, so that no more frames are drawn than need be.
   */
  async pauseWhen(selector: string, pattern: RegExp): Promise<string> {
    const text = await this.page.waitForFunction(
      ({ selector, pattern }) => {
        const words = document.querySelector(selector)?.textContent ?? '';
        const pause =
          pattern.test(words) && document.querySelector<HTMLElement>('[aria-label=Pause]');
        if (pause) {
          pause.click();
        }
        return pause ? words : '';
      },
      { selector, pattern },
    );
    await this.settle();
    return text.jsonValue();
  }

  async press(name: string | RegExp, role: Role = 'button'): Promise<void> {
    await this.find(role, name).click();
    await this.settle();
  }

  async choose(item: string): Promise<void> {
    await this.page
      .getByRole('option')
      .and(this.page.locator('li'))
      .filter({ has: this.page.getByText(item, { exact: true }) })
      .first()
      .click();
    await this.settle();
  }

  async type(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
    await this.settle();
  }

  /** Drags files or folders in from the desktop, and does not wait for them. */
  async letGo(files: string[]): Promise<void> {
    const session = await this.page.context().newCDPSession(this.page);
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', {
        type,
        x: 99,
        y: 199,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    }
    await session.detach();
  }

  async drop(...files: string[]): Promise<void> {
    await this.#awaitNews(() => this.letGo(files));
  }

  /** Answers the picker that `open` brings up. */
  async pick(open: () => Promise<void>, files: string | string[]): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), open()]);
    await this.#awaitNews(() => chooser.setFiles(files));
  }

  async #awaitNews(act: () => Promise<void>): Promise<void> {
    if (await this.find('button', 'Dismiss').isVisible()) {
      await this.page.keyboard.press('Escape');
    }
    await act();
    await this.find('button', 'Dismiss').waitFor();
    await this.settle();
  }

  async startAgain(): Promise<void> {
    await this.press('Open');
    await this.press(/^The mannequin/, 'menuitem');
    await this.press('Clips', 'tab');
  }

  /** Returns the path that it was saved at. */
  async download(what: string): Promise<string> {
    await this.press('Download');
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.press(new RegExp(`^${what}`), 'menuitem'),
    ]);
    const path = scratch(`downloads/${download.suggestedFilename()}`);
    await download.saveAs(path);
    return path;
  }

  clipNames(): Promise<string[]> {
    return this.find('listbox', 'Clips').locator('.name').allTextContents();
  }

  async characterName(): Promise<string> {
    return this.page.locator('.caption h2').innerText();
  }

  async news(): Promise<string> {
    return this.page.getByRole('status').innerText();
  }

  /** A PNG of the stage, without what floats over it. */
  async picture(): Promise<Buffer> {
    const overlay = this.page.locator('.overlay');
    await overlay.evaluate(({ style }) => (style.opacity = '0'));
    const picture = await this.page.screenshot({
      clip: (await this.stage.boundingBox()) ?? undefined,
    });
    await overlay.evaluate(({ style }) => (style.opacity = ''));
    return picture;
  }

  /** In the page's pixels. */
  async look(color: Color): Promise<Patch> {
    const file = (await this.picture()).toString('base64');
    const { count, x, y } = await this.page.evaluate(findPatch, { file, color });
    return { count: count / PIXEL_RATIO ** 2, x: x / PIXEL_RATIO, y: y / PIXEL_RATIO };
  }
}

export function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((each) => join(each, 'chromium'));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    // With no GPU, WebGL is emulated. The rest of the page is cheaper drawn without it.
    args: ['--enable-unsafe-swiftshader', '--disable-gpu-compositing'],
  });
}
