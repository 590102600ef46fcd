/** Serves the test's project as plain files, with no special headers, to a page in Chromium. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { after } from 'node:test';

import { chromium, type Page } from 'playwright-core';

const IMPORT_MAP = {
  imports: {
    three: '/node_modules/three/build/three.module.js',
    limber: '/node_modules/limber/dist/index.js',
    'limber/import': '/node_modules/limber/dist/import.js',
    'limber/three': '/node_modules/limber/dist/three.js',
  },
};
const FRONT_PAGE = `<!doctype html><link rel="icon" href="data:,"><body>
  <script type="importmap">${JSON.stringify(IMPORT_MAP)}</script>`;

/** The paths that were found, since the page was opened. */
export const served: string[] = [];

/** Like many development servers, it answers an unknown path with the front page. */
const server = createServer((request, response) => {
  const path = decodeURIComponent(new URL(request.url ?? '', 'http://localhost').pathname);
  readFile(join('.', path)).then(
    (content) => {
      served.push(path);
      response
        .writeHead(200, path.endsWith('.js') ? { 'content-type': 'text/javascript' } : {})
        .end(content);
    },
    () => response.writeHead(200, { 'content-type': 'text/html' }).end(FRONT_PAGE),
  );
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
  args: ['--enable-unsafe-swiftshader'],
});

after(async () => {
  await browser.close();
  server.close();
});

/** Does some work in a new page, in which nothing may log an error, as of a shader. */
export async function inPage(path: string, work: (page: Page) => Promise<void>): Promise<void> {
  const page = await browser.newPage({ viewport: { width: 160, height: 120 } });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    if (message.type() === 'error' || /^(THREE|WebGL)|GL_INVALID/.test(message.text())) {
      errors.push(message.text());
    }
  });
  served.length = 0;
  try {
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`);
    await work(page);
  } finally {
    await page.close();
  }
  assert.deepEqual(errors, []);
}
