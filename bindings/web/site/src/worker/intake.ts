/** Takes the visitor's files into a project. */
import type { Build } from '../project/build.js';
import { fileName } from '../project/names.js';
import {
  clipFilesOf,
  type ModelFile,
  newId,
  newProject,
  type PathedFile,
  type Project,
  withClipFiles,
} from '../project/project.js';
import { assemble, buildProject } from './assembly.js';
import { findCandidates, isAnotherTake } from './guess.js';
import type { Intake, Intent } from './protocol.js';
import { contentsOf, type Heap, sortFiles } from './sorting.js';

const READABLE = 'glTF, VRM, FBX, Collada, BVH, OBJ, PMX, MD5, IQM, M3D, MS3D and .limber';

function refusal(problems: readonly string[]): Intake {
  return { role: 'clips', problems, alternatives: [] };
}

function unknownKind(files: readonly PathedFile[]): string {
  const [first] = files;
  if (!first) {
    return 'There are no files there.';
  }
  const subject =
    files.length > 1 ? `None of those ${files.length} files is` : `${first.path} is not`;
  return `${subject} a character or a clip that this page can read. It reads ${READABLE} files.`;
}

/** Whether a warning of one build is gone in another. */
function mendsSomething(before: Build, after: Build): boolean {
  const left = new Set(after.warnings.map(({ message }) => message));
  return before.warnings.some(({ message }) => !left.has(message));
}

/** They may be textures that the character lacks, or newer copies of those that it has. */
async function takeCompanions(project: Project, heap: Heap): Promise<Intake> {
  const names = new Set(heap.companions.map(({ path }) => fileName(path)));
  const old = project.character.companions;
  const kept = old.filter(({ path }) => !names.has(fileName(path)));
  const character = {
    ...project.character,
    companions: [...heap.companions, ...kept],
    companionsId: newId(),
  };
  const before = await buildProject(project);
  const build = await buildProject({ ...project, character });
  if (kept.length < old.length || mendsSomething(before, build)) {
    return { build, role: 'textures', problems: heap.problems, alternatives: [] };
  }
  const subject = names.size > 1 ? `any of those ${names.size} files` : [...names].join();
  return refusal([
    `${fileName(character.path)} does not ask for ${subject}. Give a character with its textures.`,
  ]);
}

/** The mannequin is a stand-in, and a file of the same name is a newer copy. Both hand on their clips. */
function startWith(character: ModelFile, old: Project): Project {
  const isHeir = !old.character.blob || fileName(old.character.path) === fileName(character.path);
  const project = newProject(character);
  return isHeir
    ? withClipFiles({ ...project, corrections: old.corrections }, clipFilesOf(old))
    : project;
}

/** A file whose skeleton does not fit is kept, since a joint map may yet make it. */
async function withUsefulClipFiles(
  project: Project,
  files: readonly ModelFile[],
): Promise<{ project: Project; problems: string[] }> {
  const assembly = await assemble(withClipFiles(project, files));
  const useful = new Map(files.map((file) => [file.id, file]));
  const problems: string[] = [];
  for (const { file, refusal } of assembly.fruitless()) {
    if (useful.has(file.id) && !(refusal && (await contentsOf(file))?.clipCount)) {
      problems.push(refusal ?? `${file.path}: has no clips`);
      useful.delete(file.id);
      assembly.forget(file.id);
    }
  }
  return { project: withClipFiles(project, [...useful.values()]), problems };
}

interface Casting {
  readonly character?: ModelFile;
  readonly alternatives: Intent[];
}

async function cast(
  models: readonly ModelFile[],
  intent: Intent,
  current: ModelFile,
): Promise<Casting> {
  if (intent !== 'guess') {
    const character = models.find(({ path }) => intent !== 'clips' && path === intent.character);
    return { character, alternatives: [] };
  }
  const candidates = await findCandidates(models);
  const [best, ...others] = candidates;
  if (!best || (await isAnotherTake(best, current))) {
    return { alternatives: best ? [{ character: best.file.path }] : [] };
  }
  const alternatives: Intent[] = others.slice(0, 1).map(({ file }) => ({ character: file.path }));
  if (best.clipCount > 0) {
    alternatives.push('clips');
  }
  return { character: best.file, alternatives };
}

export async function take(
  old: Project,
  files: readonly PathedFile[],
  intent: Intent,
): Promise<Intake> {
  const heap = await sortFiles(files, clipFilesOf(old));
  if (heap.models.length === 0) {
    return heap.companions.length > 0
      ? takeCompanions(old, heap)
      : refusal(heap.problems.length > 0 ? heap.problems : [unknownKind(files)]);
  }
  const { character, alternatives } = await cast(heap.models, intent, old.character);
  const start = character ? startWith(character, old) : old;
  const added = await withUsefulClipFiles(
    start,
    heap.models.filter((file) => file !== character),
  );
  const problems = [...heap.problems, ...added.problems];
  if (!character && added.project.steps.length === old.steps.length) {
    return refusal(problems);
  }
  const build = await buildProject(added.project);

  // A lone skeleton that does not fit, such as an animal's, can at least be looked at.
  const last = build.skeletons.at(-1);
  if (!character && alternatives.length === 0 && heap.models.length === 1 && last?.refusal) {
    alternatives.push({ character: last.file.path });
  }
  return { build, role: character ? 'character' : 'clips', problems, alternatives };
}
