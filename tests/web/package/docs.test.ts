/** Runs the JavaScript, the HTML and the `npx` commands of every page of the docs. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { test } from 'node:test';

import { buildSync } from 'esbuild';

import { inPage } from './chromium.js';
import { folderWith, NATIVE, PACKAGED, PROJECT, run } from './support.js';

interface Block {
  readonly place: string;
  readonly language: string;
  readonly code: string;
}

function blocksOf(page: string): Block[] {
  const folder = folderWith([]);
  const words = ['-v', `to=${folder}`, '-f', 'tests/docs/blocks.awk', page];
  const { status, stdout } = run('awk', words, PROJECT);
  assert.equal(status, 0);
  return (stdout.match(/\S+/g) ?? []).map((name) => ({
    place: `${page}:${parseInt(name)}`,
    language: extname(name).slice(1),
    code: readFileSync(join(folder, name), 'utf8'),
  }));
}

/** The files that the docs speak of. A file's first bytes say its format, whatever its name. */
function makeStandIns(): string {
  const folder = folderWith([
    ['hero.graph.json', readFileSync(join(PROJECT, 'examples/game/hero.graph.json'))],
  ]);
  const make = (name: string, clips: string): void => {
    const words = ['convert', 'mannequin', '--clips', clips, '-o', 'made.glb'];
    assert.equal(run(NATIVE, words, folder).status, 0);
    writeFileSync(join(folder, name), readFileSync(join(folder, 'made.glb')));
  };
  make('hero.fbx', 'idle,walk,run,wave');
  make('walk.fbx', 'walk');
  make('run.fbx', 'run');
  return folder;
}

const folder = makeStandIns();
const url = `/${basename(folder)}/`;

/** Bundles it as docs/web.md says, and lets it draw two frames. */
function runBundled(script: string): Promise<void> {
  const { warnings } = buildSync({
    entryPoints: [join(folder, script)],
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: join(folder, 'scripts'),
  });
  assert.deepEqual(warnings, []);
  for (const name of ['runtime.wasm', 'importer.wasm', 'draco.wasm']) {
    writeFileSync(join(folder, 'scripts', name), readFileSync(`node_modules/limber/dist/${name}`));
  }
  return inPage(url, (page) =>
    page.evaluate(async (path) => {
      await import(path);
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
    }, `${url}scripts/${script}`),
  );
}

async function runScript(code: string): Promise<void> {
  writeFileSync(join(folder, 'example.js'), code);
  if (code.includes('document.')) {
    await runBundled('example.js');
  } else {
    const { status, stderr } = run(process.execPath, ['example.js'], folder);
    assert.deepEqual([status, stderr], [0, '']);
  }
}

/** A page shows that it has run to its end by putting some text or a canvas in its body. */
function runPage(code: string): Promise<void> {
  writeFileSync(join(folder, 'example.html'), code);
  return inPage(`${url}example.html`, async (page) => {
    await page.waitForFunction(
      () => document.body.innerText.trim() !== '' || document.querySelector('canvas'),
    );
  });
}

function runCommands(code: string): void {
  for (const [, words = ''] of code.matchAll(/^npx limber ([^#\n]*)/gm)) {
    const { status, stderr } = run(PACKAGED, words.trim().split(/ +/), folder);
    assert.equal(status, 0, stderr);
  }
}

const runners: Partial<Record<string, (code: string) => Promise<void> | void>> = {
  js: runScript,
  html: runPage,
  sh: runCommands,
};

const manual = readdirSync(join(PROJECT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.md'))
  .map((path) => `docs/${path}`);
const examples = ['README.md', 'CONTRIBUTING.md', 'bindings/web/README.md', ...manual]
  .flatMap(blocksOf)
  .filter(({ language, code }) => (language === 'sh' ? /^npx /m.test(code) : language in runners));

test('the docs have examples of each kind', () => {
  const languages = new Set(examples.map(({ language }) => language));
  assert.deepEqual(languages, new Set(Object.keys(runners)));
});

for (const { place, language, code } of examples) {
  test(`the example at ${place} runs`, () => runners[language]?.(code));
}
