/** Takes the visitor's files into a project. */

import { withMappableNames } from '../project/joint-map.js';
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
import { warningsOnlyIn } from '../project/warnings.js';
import { assemble, buildProject } from './assembly.js';
import { findCandidates, isAnotherTake } from './guess.js';
import type { Intake, Intent } from './protocol.js';
import { contentsOf, type Heap, READABLE, sortFiles } from './sorting.js';

const NOTHING_THERE = `There is no character or clip there. This page reads ${READABLE}.`;

function refusal(problems: readonly string[]): Intake {
  return { role: 'clips', problems, alternatives: [] };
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
  if (kept.length < old.length || warningsOnlyIn(before, build).length > 0) {
    return { build, role: 'textures', problems: heap.problems, alternatives: [] };
  }
  const subject = names.size > 1 ? `any of those ${names.size} files` : [...names].join();
  return refusal([
    ...heap.problems,
    `${fileName(character.path)} does not ask for ${subject}. Give a character with its textures.`,
  ]);
}

/**
 * The mannequin is a stand-in, and a file of the same name is a newer copy. Both hand on their clip
 * files, except for those that have come again.
 */
function startWith(character: ModelFile, models: readonly ModelFile[], old: Project): Project {
  const project = newProject(character);
  if (old.character.blob && fileName(old.character.path) !== fileName(character.path)) {
    return project;
  }
  const given = new Set(models.map(({ path }) => fileName(path)));
  const inherited = clipFilesOf(old).filter(({ path }) => !given.has(fileName(path)));
  return withClipFiles({ ...project, corrections: old.corrections }, inherited);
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
  const heap = await sortFiles(files);
  if (heap.models.length === 0) {
    return heap.companions.length > 0
      ? takeCompanions(old, heap)
      : refusal(heap.problems.length > 0 ? heap.problems : [NOTHING_THERE]);
  }
  const { character, alternatives } = await cast(heap.models, intent, old.character);
  const start = character ? startWith(character, heap.models, old) : old;
  const clipFiles = heap.models.filter((file) => file !== character);
  const added = await withUsefulClipFiles(start, withMappableNames(clipFiles, start));
  const problems = [...heap.problems, ...added.problems];
  if (!character && added.project.steps.length === old.steps.length) {
    return refusal(problems);
  }
  const build = await buildProject(added.project);

  // A lone skeleton that does not fit, such as an animal's, can at least be looked at.
  const lone = heap.models.length === 1 ? clipFiles[0] : undefined;
  if (lone && alternatives.length === 0 && build.skeletons.at(-1)?.refusal) {
    alternatives.push({ character: lone.path });
  }
  return { build, role: character ? 'character' : 'clips', problems, alternatives };
}
