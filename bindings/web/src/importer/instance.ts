import { LimberError, type Warning } from '../error.js';
import { once } from '../once.js';
import { compile, Module, type Pointer } from '../wasm/module.js';
import { Draco } from './draco.js';
import type { ImporterFunctions } from './functions.js';
import { PROGRESS } from './structs.js';
import type { Progress } from './types.js';

/** WebAssembly's memory never shrinks, so an idle importer that has grown past this is dropped. */
const MOST_IDLE_BYTES = 128 << 20;

/** What C may ask of JavaScript during a call. */
export interface Job {
  /** The file that it is about, for messages. */
  readonly path: string;
  readonly warnings: Warning[];
  read(path: string): Uint8Array | undefined;
  onProgress(progress: Progress): void;
}

const compileImporter = once(() => compile(new URL('./importer.wasm', import.meta.url)));

export class Importer extends Module<ImporterFunctions> {
  static #current: Importer | undefined;
  readonly #started = once((code: WebAssembly.Module) => this.#start(code));
  readonly draco: Draco = new Draco(this);
  #job: Job | undefined;
  /** What `onProgress` threw. It must not unwind through C, so it cancels the call first. */
  #thrown: { readonly reason: unknown } | undefined;
  #hasTrapped = false;

  /** The one that new sources use. */
  static async get(): Promise<Importer> {
    const code = await compileImporter();
    const importer = (Importer.#current ??= new Importer());
    return importer.#started(code);
  }

  #start(code: WebAssembly.Module): Promise<Importer> {
    return this.start(code, {
      ...this.draco.host,
      host_read_file: (_: Pointer, path: Pointer, file: Pointer) => {
        const bytes = this.#job?.read(this.textAt(path));
        const room = bytes && this.c.lmb_file_reserve(file, Math.min(bytes.length, 2 ** 31));
        if (room) {
          this.bytesAt(room, bytes.length).set(bytes);
        }
        return Boolean(room);
      },
      host_warn: (_: Pointer, code: Pointer, message: Pointer) => {
        this.#job?.warnings.push({ code: this.textAt(code), message: this.textAt(message) });
      },
      host_progress: (_: Pointer, progress: Pointer) => {
        try {
          this.#job?.onProgress(PROGRESS.read(this.memory, progress));
        } catch (reason) {
          this.#thrown ??= { reason };
        }
        return !this.#thrown;
      },
    });
  }

  #retire(): void {
    if (Importer.#current === this) {
      Importer.#current = undefined;
    }
  }

  /** Makes calls into C. If they trap, the memory cannot be trusted, and new sources get another. */
  run<T>(job: Job, work: () => T): T {
    if (this.#job) {
      throw new LimberError('argument', 'a source cannot be used from within onProgress');
    }
    if (this.#hasTrapped) {
      throw new LimberError(
        'memory',
        `${job.path}: was lost when the importer stopped; open it again`,
      );
    }
    this.#job = job;
    try {
      return work();
    } catch (cause) {
      if (this.#thrown) {
        throw this.#thrown.reason;
      }
      if (!(cause instanceof WebAssembly.RuntimeError || cause instanceof RangeError)) {
        throw cause;
      }
      this.#hasTrapped = true;
      this.#retire();
      throw new LimberError('limit', `${job.path}: stopped the importer: ${cause.message}`, {
        cause,
      });
    } finally {
      this.#job = this.#thrown = undefined;
    }
  }

  readonly destroySource = (source: Pointer): void => {
    if (this.#job) {
      queueMicrotask(() => this.destroySource(source)); // C may be working on it
    } else if (!this.#hasTrapped) {
      this.c.lmb_source_destroy(source);
      if (this.c.memory.buffer.byteLength > MOST_IDLE_BYTES) {
        this.#retire();
      }
    }
  };
}
