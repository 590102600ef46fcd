#!/usr/bin/env node
/** Runs the command line of apps/cli, which is compiled as a WASI program. */
import { fileFunctions, streamFunctions } from './command/files.js';
import { messageOf } from './error.js';
import { Draco } from './importer/draco.js';
import { int } from './wasm/layout.js';
import { compile, Module, type Exports, type Host, type Pointer } from './wasm/module.js';

const module = new Module<Exports & { _start(): void }>();

function argumentFunctions(words: readonly string[]): Host {
  const items = words.map((word) => Buffer.from(`${word}\0`));
  return {
    args_sizes_get: (count: Pointer, size: Pointer) => {
      int.write(module.memory, count, items.length);
      int.write(module.memory, size, Buffer.concat(items).length);
      return 0;
    },
    args_get: (pointers: Pointer, room: Pointer) => {
      items.reduce((at, item, index) => {
        int.write(module.memory, pointers + int.size * index, at);
        module.bytesAt(at, item.length).set(item);
        return at + item.length;
      }, room);
      return 0;
    },
  };
}

try {
  // C cannot wait for Draco, and a command that has printed cannot start again.
  const draco = new Draco(module);
  const [code] = await Promise.all([
    compile(new URL('./command.wasm', import.meta.url)),
    draco.load(),
  ]);
  await module.start(code, {
    ...argumentFunctions(['limber', ...process.argv.slice(2)]),
    ...streamFunctions(module),
    ...fileFunctions(module),
    ...draco.host,
    proc_exit: (status: number) => process.exit(status),
  });
  module.c._start();
} catch (error) {
  console.error(`limber: cannot go on: ${messageOf(error)}`);
  process.exitCode = 1;
}
