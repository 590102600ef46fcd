/** Sorts a heap of files into models and their companions, and finds what each model holds. */
import { LimberError } from 'limber';
import { isModelPath } from 'limber/import';

import { claimMappablePath } from '../project/joint-map.js';
import { fileName } from '../project/names.js';
import { type ModelFile, newId, type PathedFile } from '../project/project.js';
import { reportStage } from './progress.js';
import { withSource } from './sources.js';

/** What a model may refer to. The rest of a folder, such as its films, is never read. */
const COMPANION = /\.(png|jpe?g|webp|tga|bmp|gif|dds|ktx2?|psd|tiff?|sp[ah]|bin|glbin|glbuf|mtl)$/i;

export interface Heap {
  readonly models: readonly ModelFile[];
  readonly companions: readonly PathedFile[];
  /** A message for each file that could not be read. */
  readonly problems: readonly string[];
}

/** A browser refuses to read a file that has since been saved again, so the project has a copy. */
async function copyOf({ path, blob }: PathedFile, problems: string[]): Promise<PathedFile[]> {
  try {
    return [{ path, blob: new Blob([await blob.arrayBuffer()]) }];
  } catch {
    problems.push(`${path}: cannot be read. It may have been moved or changed, or be too large`);
    return [];
  }
}

/** Each model is given a name that none of the `others` has. */
export async function sortFiles(
  files: readonly PathedFile[],
  others: readonly ModelFile[],
): Promise<Heap> {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const visible = files.filter(({ path }) => !fileName(path).startsWith('.'));
  const [models, companions, problems]: [PathedFile[], PathedFile[], string[]] = [[], [], []];
  for (const [place, file] of visible.sort((a, b) => compare(a.path, b.path)).entries()) {
    const kind = (await isModelPath(file.path))
      ? models
      : COMPANION.test(file.path)
        ? companions
        : undefined;
    if (kind) {
      reportStage(`Reading ${fileName(file.path)}`, place, visible.length);
      kind.push(...(await copyOf(file, problems)));
    }
  }
  const taken = new Set(others.map(({ path }) => fileName(path).toLowerCase()));
  const companionsId = newId();
  return {
    models: models.map(({ path, blob }) => ({
      id: newId(),
      path: claimMappablePath(path, taken),
      blob,
      companions,
      companionsId,
    })),
    companions,
    problems,
  };
}

export interface Contents {
  readonly file: ModelFile;
  readonly jointCount: number;
  readonly meshCount: number;
  readonly clipCount: number;
}

/** Undefined if limber cannot read it. */
export async function contentsOf(file: ModelFile): Promise<Contents | undefined> {
  try {
    const { jointCount, meshCount, clips } = await withSource(file, (source) => source.describe());
    return { file, jointCount, meshCount, clipCount: clips.length };
  } catch (error) {
    if (error instanceof LimberError) {
      return undefined;
    }
    throw error;
  }
}
