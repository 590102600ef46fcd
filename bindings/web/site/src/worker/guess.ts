/** Which of some files, if any, the visitor means as the character. */
import { fileName } from '../project/names.js';
import type { ModelFile } from '../project/project.js';
import { reportStage } from './progress.js';
import { type Contents, contentsOf } from './sorting.js';

const NEVER_HAS_MESHES = /\.(bvh|md5anim|vrma)$/i;

/** Fewer joints than this make a prop. */
const RIG_JOINTS = 8;

/** Lower is likelier. Clip files often carry a mesh too, and most of them have just one clip. */
function rank({ jointCount, clipCount }: Contents): number {
  return (jointCount < RIG_JOINTS ? 3 : 0) + (clipCount === 0 ? 0 : clipCount > 1 ? 1 : 2);
}

/** The files that have meshes, with the likeliest character first. */
export async function findCandidates(models: readonly ModelFile[]): Promise<Contents[]> {
  const files = models.filter(({ path }) => !NEVER_HAS_MESHES.test(path));
  const candidates: Contents[] = [];
  for (const [place, file] of files.entries()) {
    reportStage(`Looking at ${fileName(file.path)}`, place, files.length);
    const contents = await contentsOf(file);
    if (contents && contents.meshCount > 0) {
      candidates.push(contents);
    }
  }
  return candidates.sort((a, b) => rank(a) - rank(b) || b.meshCount - a.meshCount);
}

/** Whether a file seems to be one more clip of a character, saved with its skin as Mixamo does. */
export async function isAnotherTake(candidate: Contents, character: ModelFile): Promise<boolean> {
  if (
    candidate.clipCount !== 1 ||
    !character.blob ||
    fileName(candidate.file.path) === fileName(character.path)
  ) {
    return false;
  }
  const own = await contentsOf(character);
  return own?.jointCount === candidate.jointCount && own.meshCount === candidate.meshCount;
}
