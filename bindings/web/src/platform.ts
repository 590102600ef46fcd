/** What differs between browsers and Node. */
import type * as NodeFiles from 'node:fs';

import { LimberError, messageOf } from './error.js';

/** Whether a path names a file on a disk, as in Node. Elsewhere it is a URL. */
export const hasDisk = typeof location === 'undefined' && typeof process !== 'undefined';

export async function nodeFiles(): Promise<typeof NodeFiles> {
  return (await import('./node-files.js')).importNodeFiles();
}

async function fetchBytes(url: URL, signal: AbortSignal | null): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url, { signal });
  if (!response.ok) {
    throw new Error(`the server answered ${response.status}`);
  }
  // Many development servers answer any unknown path with their front page.
  if (response.headers.get('content-type')?.startsWith('text/html')) {
    throw new Error('the server answered with a web page');
  }
  return new Uint8Array(await response.arrayBuffer());
}

/** Devices and pipes are refused, since they can block or never end. */
export function readRegularFile(
  files: typeof NodeFiles,
  path: string | URL,
): Uint8Array<ArrayBuffer> {
  if (!files.statSync(path).isFile()) {
    throw new Error('it is not a regular file');
  }
  return files.readFileSync(path);
}

/** Reads a URL, or a path on the disk. */
export async function readBytes(
  place: string | URL,
  signal?: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return typeof place === 'string' ||
      (place.protocol === 'file:' && typeof process !== 'undefined')
      ? readRegularFile(await nodeFiles(), place)
      : await fetchBytes(place, signal ?? null);
  } catch (cause) {
    signal?.throwIfAborted();
    throw new LimberError('file', `${String(place)}: cannot open: ${messageOf(cause)}`, { cause });
  }
}
