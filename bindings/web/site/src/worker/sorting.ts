/** Sorts a heap of files into models and their companions, and finds what each model holds. */
import { LimberError } from 'limber';
import { isModelPath } from 'limber/import';

import { fileName } from '../project/names.js';
import { type ModelFile, newId, type PathedFile } from '../project/project.js';
import { reportStage } from './progress.js';
import { withSource } from './sources.js';

/** What a model may refer to. The rest of a folder, such as its films, is never read. */
const COMPANION = /\.(png|jpe?g|webp|tga|bmp|gif|dds|ktx2?|psd|tiff?|sp[ah]|bin|glbin|glbuf|mtl)$/i;

export const READABLE = 'glTF, VRM, FBX, Collada, BVH, OBJ, PMX, MD5, IQM, M3D, MS3D and .limber';

export interface Heap {
  readonly models: readonly ModelFile[];
  readonly companions: readonly PathedFile[];
  /** A message for each file that could not be read, or is of no known kind. */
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

export async function sortFiles(files: readonly PathedFile[]): Promise<Heap> {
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
    } else if (file.path === fileName(file.path)) {
      // A folder holds all sorts, but a file on its own was meant.
      problems.push(`${file.path}: is of no kind that this page reads. It reads ${READABLE}`);
    }
  }

  const companionsId = newId();
  return {
    models: models.map(({ path, blob }) => ({
      id: newId(),
      path,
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
