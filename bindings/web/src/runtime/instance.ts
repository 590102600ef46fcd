import { once } from '../once.js';
import { int } from '../wasm/layout.js';
import { compile, Module, type Pointer } from '../wasm/module.js';
import type { RuntimeFunctions } from './functions.js';

/** The one runtime of this thread. It has started by the time that any model exists. */
export const runtime = new Module<RuntimeFunctions>();

/**
 * What the update in progress has passed. Listeners hear of these after it, since an exception of
 * theirs must not unwind through C.
 */
export const pendingEvents: { readonly serial: number; readonly id: number }[] = [];

export const startRuntime = once(async () =>
  runtime.start(await compile(new URL('./runtime.wasm', import.meta.url)), {
    host_event: (serial: number, event: Pointer) => {
      pendingEvents.push({ serial, id: int.read(runtime.memory, event + 4) });
    },
  }),
);

/** Gives C's destructors as plain functions, which hold on to nothing of their callers'. */
export const destroy = {
  memory: (pointer: Pointer): void => runtime.c.free(pointer),
  model: (pointer: Pointer): void => runtime.c.lmb_model_destroy(pointer),
  graph: (pointer: Pointer): void => runtime.c.lmb_graph_destroy(pointer),
  player: (pointer: Pointer): void => runtime.c.lmb_player_destroy(pointer),
};

/** The bytes that models and players now take in the runtime's memory. */
export async function memoryInUse(): Promise<number> {
  return (await startRuntime()).c.web_memory_in_use();
}
