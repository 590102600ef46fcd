/** Opens the visitor's files with limber's importer. */
import { type Input, type OpenOptions, Source } from 'limber/import';

import type { ModelFile, PathedFile } from '../project/project.js';

/** Files that came together share one list, which is read once. */
const companionsRead = new WeakMap<ModelFile['companions'], Promise<Input[]>>();

async function read({ path, blob }: PathedFile): Promise<Input> {
  return { name: path, bytes: await blob.arrayBuffer() };
}

async function readModel({
  path,
  blob,
  companions,
}: ModelFile): Promise<{ input: Input; files: Input[] }> {
  const files = companionsRead.get(companions) ?? Promise.all(companions.map(read));
  companionsRead.set(companions, files);
  return { input: blob ? await read({ path, blob }) : path, files: await files };
}

export async function openSource(file: ModelFile, options: OpenOptions = {}): Promise<Source> {
  const { input, files } = await readModel(file);
  return Source.open(input, { ...options, files });
}

export async function addClips(source: Source, file: ModelFile): Promise<void> {
  const { input, files } = await readModel(file);
  await source.addClips(input, { files });
}

/** Opens a file for the length of one call. */
export async function withSource<T>(
  file: ModelFile,
  use: (source: Source) => T | Promise<T>,
): Promise<T> {
  const source = await openSource(file);
  try {
    return await use(source);
  } finally {
    source.dispose();
  }
}
