import { LimberError, type ErrorCode } from '../error.js';
import { readBytes } from '../platform.js';
import { int, readText, type Layout } from './layout.js';

/** An address in a module's memory. */
export type Pointer = number;

export interface Exports {
  readonly memory: WebAssembly.Memory;
  _initialize?(): void;
  calloc(count: number, size: number): Pointer;
  free(pointer: Pointer): void;
  web_memory_in_use(): number;
}

/** The functions that JavaScript gives a module, by their names in C or in WASI. */
export type Host = Record<string, (...values: never[]) => unknown>;

/** The values of C's `lmb_status`, from 1. */
export const ERROR_CODES: readonly ErrorCode[] = [
  'file',
  'damaged',
  'unsupported',
  'limit',
  'memory',
  'argument',
  'cancelled',
];

/** Room for any struct of the API, with the fields that our layouts leave out. */
const STRUCT_ROOM = 1024;
const MOST_BYTES = 2 ** 31 - 1;
const PAGE_BYTES = 1 << 16;
const ENOSYS = 52;

const encoder = new TextEncoder();

export async function compile(url: URL): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readBytes(url));
}

/** The C library links calls that we never make, as for a terminal. Those fail. */
function importsOf(code: WebAssembly.Module, host: Host): WebAssembly.Imports {
  const imports: Record<string, Host> = {};
  for (const { module, name } of WebAssembly.Module.imports(code)) {
    (imports[module] ??= {})[name] = host[name] ?? (() => (module === 'env' ? -ENOSYS : ENOSYS));
  }
  return imports;
}

/** A running WebAssembly module, and the ways into and out of its memory. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it types `c`
export class Module<Functions extends Exports> {
  /** The C functions. */
  c!: Functions;
  #bytes = new Uint8Array();
  #view = new DataView(this.#bytes.buffer);
  readonly #temporaries: Pointer[] = [];
  #scratch = { pointer: 0, size: 0 };

  async start(code: WebAssembly.Module, host: Host): Promise<this> {
    let highWord = 0; // a second result, which Emscripten's longjmp() passes through its host
    const basics: Host = {
      getTempRet0: () => highWord,
      setTempRet0: (word: number) => (highWord = word),
      environ_sizes_get: (count: Pointer, size: Pointer) => {
        int.write(this.memory, count, 0);
        int.write(this.memory, size, 0);
        return 0;
      },
      environ_get: () => 0,
      emscripten_notify_memory_growth: () => this.#growFurther(),
    };
    const instance = await WebAssembly.instantiate(code, importsOf(code, { ...basics, ...host }));
    this.c = instance.exports as unknown as Functions;
    this.c._initialize?.();
    return this;
  }

  /** C grows the memory by just what it lacks, and each growth may start a garbage collection. */
  #growFurther(): void {
    const pages = this.c.memory.buffer.byteLength / PAGE_BYTES;
    try {
      this.c.memory.grow(
        Math.min(Math.ceil(pages / 2), Math.ceil(MOST_BYTES / PAGE_BYTES) - pages),
      );
    } catch {
      // The host has no more to spare, and C has what it needs.
    }
  }

  /** Growing detaches the buffer. That is much quicker to see than the memory is to ask. */
  #buffer(): ArrayBuffer {
    if (this.#bytes.length === 0) {
      this.#bytes = new Uint8Array(this.c.memory.buffer);
      this.#view = new DataView(this.#bytes.buffer);
    }
    return this.#bytes.buffer;
  }

  /** Like every view of the memory, it is good only until the next allocation. */
  get memory(): DataView {
    this.#buffer();
    return this.#view;
  }

  bytesAt(at: Pointer, count: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#buffer(), at, count);
  }

  floatsAt(at: Pointer, count: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.#buffer(), at, count);
  }

  textAt(at: Pointer): string {
    return readText(this.memory, at);
  }

  arrayAt<T>(layout: Layout<T>, at: Pointer, count: number): T[] {
    return Array.from({ length: count }, (_, index) =>
      layout.read(this.memory, at + index * layout.size),
    );
  }

  /** Zeros, for the caller to free. */
  allocate(size: number): Pointer {
    const pointer = size <= MOST_BYTES ? this.c.calloc(Math.max(size, 1), 1) : 0;
    if (!pointer) {
      throw new LimberError(
        'memory',
        `out of memory for ${size} bytes; WebAssembly has 2 GB in all`,
      );
    }
    return pointer;
  }

  /** Room for work that is done each frame. It is good until the next call of this. */
  scratch(size: number): Pointer {
    if (size > this.#scratch.size) {
      const pointer = this.allocate(size);
      this.c.free(this.#scratch.pointer);
      this.#scratch = { pointer, size };
    }
    return this.#scratch.pointer;
  }

  /** Does some work, and then frees the temporaries that it made. */
  scope<T>(work: () => T): T {
    const first = this.#temporaries.length;
    try {
      return work();
    } finally {
      for (const pointer of this.#temporaries.splice(first)) {
        this.c.free(pointer);
      }
    }
  }

  /** Zeros that last until the end of the scope, as do the three kinds of copy below. */
  temporary(size = STRUCT_ROOM): Pointer {
    const pointer = this.allocate(size);
    this.#temporaries.push(pointer);
    return pointer;
  }

  passBytes(bytes: Uint8Array): Pointer {
    const pointer = this.temporary(bytes.length + 1);
    this.bytesAt(pointer, bytes.length).set(bytes);
    return pointer;
  }

  passText(text: string): Pointer {
    if (typeof text !== 'string' || text.includes('\0')) {
      throw new LimberError('argument', 'a name must be a string, with no NUL character');
    }
    return this.passBytes(encoder.encode(text));
  }

  passStruct<T>(layout: Layout<T>, value: Partial<NoInfer<T>>): Pointer {
    const pointer = this.temporary();
    layout.write(this.memory, pointer, value as T);
    return pointer;
  }

  /** Calls a function that fills in a struct, in a scope of its own. */
  returned<T>(layout: Layout<T>, call: (result: Pointer) => unknown): T {
    return this.scope(() => {
      const result = this.temporary();
      call(result);
      return layout.read(this.memory, result);
    });
  }

  /** Calls a function that takes an `lmb_error`, in a scope of its own. Throws if it gives 0. */
  checked(call: (error: Pointer) => number, reword = (message: string) => message): number {
    return this.scope(() => {
      const error = this.temporary();
      const result = call(error);
      if (!result) {
        const code = ERROR_CODES[int.read(this.memory, error) - 1] ?? 'argument';
        throw new LimberError(code, reword(this.textAt(error + int.size)));
      }
      return result;
    });
  }

  /** A copy of what a function returns, with its size in a `size_t`. */
  copied(call: (size: Pointer) => Pointer): Uint8Array<ArrayBuffer> {
    return this.scope(() => {
      const size = this.temporary();
      const bytes = call(size);
      return this.bytesAt(bytes, int.read(this.memory, size)).slice();
    });
  }
}
