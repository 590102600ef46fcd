/** Reads the files that a caller's options name. */
import { LimberError } from '../error.js';
import { MANNEQUIN, readInput, type Bytes, type Input, type OpenFile } from '../input.js';
import { GivenFiles } from './neighbours.js';
import type { OpenOptions } from './types.js';

export function listOf<T>(items: Iterable<T>, option: string): T[] {
  if (typeof items === 'string' || !(Symbol.iterator in Object(items))) {
    throw new LimberError('argument', `\`${option}\` must be a list of files`);
  }
  return [...items];
}

export async function readGivenFiles({
  files,
  signal,
}: OpenOptions): Promise<GivenFiles | undefined> {
  const read = (file: Input | readonly [string, Bytes]): Promise<OpenFile> =>
    readInput(
      Array.isArray(file) ? { name: file[0] as string, bytes: file[1] as Bytes } : (file as Input),
      signal,
    );
  return files && new GivenFiles(await Promise.all(listOf(files, 'files').map(read)));
}

export async function findFile(
  input: Input,
  given: GivenFiles | undefined,
  signal: AbortSignal | undefined,
): Promise<OpenFile> {
  if (!given || typeof input !== 'string' || input === MANNEQUIN) {
    return readInput(input, signal);
  }
  const bytes = given.read(input);
  if (!bytes) {
    throw new LimberError('file', `${input}: is not among the files`);
  }
  return { path: input, bytes, origin: undefined };
}
