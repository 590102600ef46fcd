/** Opens the visitor's files with limber's importer. */
import { type Input, type OpenOptions, Source } from 'limber/import';

import { MANNEQUIN, type ModelFile, type PathedFile } from '../project/project.js';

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

/**
 * limber puts new clips among the built-in mannequin's own, and lets them replace some. Those of a
 * file only ever come after, which is how the page knows where each clip came from.
 */
async function mannequinAsFile(): Promise<Input> {
  const source = await Source.open(MANNEQUIN.path);
  const bytes = source.toGlb();
  source.dispose();
  return { name: `${MANNEQUIN.path}.glb`, bytes };
}

export async function openSource(file: ModelFile, options: OpenOptions = {}): Promise<Source> {
  const { input, files } = await readModel(file);
  return Source.open(file.blob ? input : await mannequinAsFile(), { ...options, files });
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
