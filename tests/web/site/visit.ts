/** The server, the browser and the one visitor that the tests share: a new page is slow to draw. */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { afterEach, beforeEach } from 'node:test';

import { launch, Visitor } from './visitor.js';

const [serve, folder] = process.argv.slice(2);
assert.ok(serve && folder, 'tests/web/site/run runs these tests');

const server = spawn(serve, [folder, '127.0.0.1:0'], { stdio: ['ignore', 'ignore', 'pipe'] });
process.on('exit', () => server.kill());

/** The page is in a folder of the server, as it would be on most hosts. */
export const address = await new Promise<string>((resolve, reject) => {
  server.on('exit', () => reject(new Error('the server has stopped')));
  server.stderr.on('data', (words: Buffer) => {
    const origin = /http:\S+/.exec(words.toString())?.[0];
    if (origin) {
      resolve(`${origin}site/`);
    }
  });
});

export const browser = await launch();
export const visitor = await Visitor.arrive(browser, address);
await visitor.settle();

beforeEach(() => visitor.startAgain());
afterEach(() => visitor.assertNoFaults());

export async function leave(): Promise<void> {
  await browser.close();
  server.kill();
}
