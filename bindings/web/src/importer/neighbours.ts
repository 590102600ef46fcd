/** Finds the files that a model refers to, such as its textures. C asks for them by path. */
import type * as NodeFiles from 'node:fs';

import type { OpenFile } from '../input.js';
import { nodeFiles, readBytes, readRegularFile } from '../platform.js';

export interface Neighbours {
  read(path: string): Uint8Array | undefined;
  /** Fetches what `read()` could not give at once. Returns whether to read the model again. */
  fetchMissing?(signal: AbortSignal | undefined): Promise<boolean>;
}

const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
const stemOf = (path: string): string => nameOf(path).replace(/\.[^.]*$/, '');
const loosely = (path: string): string[] => path.normalize().toLowerCase().split(/[\\/]/);

function countSharedTail(a: readonly string[], b: readonly string[]): number {
  let count = 0;
  while (count < a.length && a.at(-1 - count) === b.at(-1 - count)) {
    count++;
  }
  return count;
}

/** Files that the caller gave. They may have lost their folders, as dropped files do. */
export class GivenFiles implements Neighbours {
  readonly #byName = new Map<string | undefined, OpenFile[]>();

  constructor(files: readonly OpenFile[]) {
    for (const file of files) {
      const name = loosely(file.path).at(-1);
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), file]);
    }
  }

  /** Of the files with its name, in any case, it is the one that shares most of its folders. */
  read(path: string): Uint8Array | undefined {
    const parts = loosely(path);
    const fit = (file: OpenFile): number =>
      file.path === path ? Infinity : countSharedTail(parts, loosely(file.path));
    return this.#byName
      .get(parts.at(-1))
      ?.reduce((best, file) => (fit(file) > fit(best) ? file : best)).bytes;
  }
}

class DiskFiles implements Neighbours {
  constructor(readonly files: typeof NodeFiles) {}

  /** The path as the disk spells it, whatever its letter case. */
  #spelling(path: string): string {
    if (path === '' || this.files.existsSync(path)) {
      return path;
    }
    const trimmed = path.replace(/\/$/, '');
    const folder = this.#spelling(folderOf(trimmed));
    const name = nameOf(trimmed).toLowerCase();
    const found = this.files
      .readdirSync(folder || '.')
      .find((other) => other.toLowerCase() === name);
    return found === undefined ? path : folder + found + path.slice(trimmed.length);
  }

  read(path: string): Uint8Array | undefined {
    try {
      return readRegularFile(this.files, this.#spelling(path));
    } catch {
      return undefined;
    }
  }
}

/** C cannot wait for the network. So a first reading notes what it asks for, and is then repeated. */
class ServedFiles implements Neighbours {
  static readonly MOST_REQUESTS = 4096;
  readonly #answers = new Map<string, Uint8Array | undefined>();
  /** The places in which C looked for each file, in its order. */
  readonly #guesses = new Map<string, Set<string>>();

  constructor(
    readonly model: URL,
    readonly modelPath: string,
  ) {}

  read(path: string): Uint8Array | undefined {
    if (path.startsWith('/') && !this.#answers.has(path)) {
      const guesses = this.#guesses.get(stemOf(path)) ?? new Set();
      this.#guesses.set(stemOf(path), guesses.add(path));
    }
    return this.#answers.get(path);
  }

  /** Each miss is a request, so other extensions than the model's own are tried beside it alone. */
  async #fetchFirst(guesses: readonly string[], signal: AbortSignal | undefined): Promise<boolean> {
    const name = nameOf(guesses[0] ?? '');
    for (const path of guesses) {
      const isLikely = nameOf(path) === name || folderOf(path) === folderOf(this.modelPath);
      if (isLikely && this.#answers.size < ServedFiles.MOST_REQUESTS) {
        const url = new URL('/', this.model); // a model cannot send us to another host
        url.pathname = path.split('/').map(encodeURIComponent).join('/');
        this.#answers.set(path, undefined);
        this.#answers.set(path, await readBytes(url, signal).catch(() => undefined));
        if (this.#answers.get(path)) {
          return true;
        }
      }
    }
    return false;
  }

  async fetchMissing(signal: AbortSignal | undefined): Promise<boolean> {
    const searches = Array.from(this.#guesses.values(), (guesses) =>
      this.#fetchFirst([...guesses], signal),
    );
    this.#guesses.clear();
    return (await Promise.all(searches)).includes(true);
  }
}

export async function neighboursOf({ origin, path }: OpenFile): Promise<Neighbours | undefined> {
  return origin === 'disk'
    ? new DiskFiles(await nodeFiles())
    : origin && new ServedFiles(origin, path);
}
