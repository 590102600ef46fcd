import { LimberError } from './error.js';
import { hasDisk, readBytes } from './platform.js';

export type Bytes = ArrayBuffer | ArrayBufferView;

/**
 * A file. A string is a URL in a browser and a path in Node, or 'mannequin' for the built-in
 * figure. Bytes with no name must be of a format that their first bytes tell.
 */
export type Input = string | URL | Blob | Bytes | { readonly name: string; readonly bytes: Bytes };

export const MANNEQUIN = 'mannequin';

/** An input that has been read. */
export interface OpenFile {
  /** What C knows it by. */
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Where the files are that it refers to. */
  readonly origin: URL | 'disk' | undefined;
}

export function isBytes(value: unknown): value is Bytes {
  return value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

export function toUint8Array(bytes: Bytes): Uint8Array {
  if (!isBytes(bytes)) {
    throw new LimberError(
      'argument',
      'the bytes of a file must be an ArrayBuffer or a typed array',
    );
  }
  return ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
}

function decodedPath(url: URL): string {
  try {
    return decodeURIComponent(url.pathname);
  } catch {
    return url.pathname;
  }
}

async function readUrl(url: URL, signal: AbortSignal | undefined): Promise<OpenFile> {
  const bytes = await readBytes(url, signal);
  return url.pathname.startsWith('/')
    ? { path: decodedPath(url), bytes, origin: url }
    : { path: 'model', bytes, origin: undefined }; // blob: and data: have no name and no folder
}

function toUrl(text: string): URL {
  const base =
    typeof document === 'undefined'
      ? (globalThis.location as Location | undefined)?.href
      : document.baseURI;
  try {
    return new URL(text, base);
  } catch (cause) {
    throw new LimberError('file', `${text}: is not a URL`, { cause });
  }
}

export async function readInput(input: Input, signal?: AbortSignal): Promise<OpenFile> {
  if (input === MANNEQUIN) {
    return { path: input, bytes: new Uint8Array(), origin: undefined };
  }
  if (typeof input === 'string') {
    return hasDisk && !/^(https?|file|data|blob):/.test(input)
      ? { path: input, bytes: await readBytes(input), origin: 'disk' }
      : readUrl(toUrl(input), signal);
  }
  if (input instanceof URL) {
    return readUrl(input, signal);
  }
  if (input instanceof Blob) {
    const { name, webkitRelativePath } = input as Partial<File>;
    const bytes = new Uint8Array(await input.arrayBuffer());
    return { path: webkitRelativePath || name || 'model', bytes, origin: undefined };
  }
  if (isBytes(input)) {
    return { path: 'model', bytes: toUint8Array(input), origin: undefined };
  }
  if (typeof (input as { name?: unknown } | null | undefined)?.name !== 'string') {
    throw new LimberError(
      'argument',
      'a file must be a path, a URL, a File, bytes, or { name, bytes }',
    );
  }
  return { path: input.name, bytes: toUint8Array(input.bytes), origin: undefined };
}
