/** Files coming in and going out. */
import type { Gatherer } from '../files/gather.js';
import { saveFile } from '../files/save.js';
import type { Build } from '../project/build.js';
import { jointMapText } from '../project/joint-map.js';
import { fileName, withoutExtension } from '../project/names.js';
import { MANNEQUIN, newId, type Project, withClipFiles } from '../project/project.js';
import { warningsOnlyIn } from '../project/warnings.js';
import { count, inBytes } from '../project/words.js';
import type { Format, Intake, Intent } from '../worker/protocol.js';
import { commit, currentProject, rebuild } from './editing.js';
import { showSkeleton } from './mapping.js';
import { announce, dismiss, type Offer } from './notice.js';
import { build } from './session.js';
import { enqueue } from './tasks.js';
import { inspected, tab } from './view.js';

/** The skeletons of the clip files that a change brought in. */
function newSkeletons(before: Build | undefined, after: Build): Build['skeletons'] {
  const isSame = before?.project.character.id === after.project.character.id;
  return after.skeletons.slice(isSame ? before.skeletons.length : 1);
}

function headline(before: Build | undefined, after: Build, role: Intake['role']): string {
  const name = fileName(after.project.character.path);
  const { clips } = after.figure;
  if (role === 'textures') {
    return `Gave ${name} its textures`;
  }
  if (role === 'character') {
    return `Opened ${name}${clips.length > 0 ? `, with ${count(clips.length, 'clip')}` : ''}`;
  }
  const added = clips.length - (before?.figure.clips.length ?? 0);
  const isRetargeted = newSkeletons(before, after).some(({ use }) => use === 'retargeted');
  return added === 0
    ? 'No clips were added'
    : `Added ${count(added, 'clip')}${isRetargeted ? `, retargeted to ${name}` : ''}`;
}

/** What the visitor may want to do about what a change brought. */
function nextSteps(before: Build | undefined, after: Build): Offer[] {
  const refused = newSkeletons(before, after).find(({ use }) => use === 'refused');
  if (refused) {
    // If the character is no body that limber knows, it is the one to correct.
    const culprit = after.skeletons[0]?.body === 'none' ? after.skeletons[0] : refused;
    const label = `Pick the joints of ${fileName(culprit.file.path)}`;
    return [{ label, run: () => showSkeleton(culprit) }];
  }

  const run = (): void => {
    tab.value = 'warnings';
    dismiss();
  };
  return warningsOnlyIn(after, before).length > 0 ? [{ label: 'See the warnings', run }] : [];
}

/** Says what became of the files. `after` must not have been committed yet. */
function report(
  after: Build,
  intake: Pick<Intake, 'role' | 'problems'>,
  offers: readonly Offer[] = [],
): void {
  const before = build.value;
  const refusals = newSkeletons(before, after).flatMap(({ refusal }) => refusal ?? []);
  const details = [...intake.problems, ...refusals];
  announce({
    kind: details.length > 0 ? 'error' : 'news',
    title: headline(before, after, intake.role),
    details,
    offers: [...nextSteps(before, after), ...offers],
  });
  inspected.value = undefined;
  tab.value = intake.role === 'textures' ? tab.value : 'clips';
}

const LABELS = { character: 'Open a character', clips: 'Add clips', textures: 'Add textures' };

/** The files go into `base` if it is given, which is how a wrong guess is taken back. */
export function takeFiles(gather: Gatherer, intent: Intent, base?: Project): void {
  enqueue('Read the files', async (worker, signal) => {
    const project = base ?? currentProject();
    const intake = await worker.run('take', project, await gather(signal), intent);
    if (!intake.build) {
      announce({ kind: 'error', title: 'Nothing was loaded', details: intake.problems });
      return;
    }
    const offers = intake.alternatives.map((other) => ({
      label:
        typeof other === 'string'
          ? 'Take only the clips instead'
          : `Make ${fileName(other.character)} the character`,
      run: () => takeFiles(gather, other, project),
    }));
    report(intake.build, intake, offers);
    commit(intake.build, LABELS[intake.role]);
  });
}

export function addMannequinClips(): void {
  rebuild(
    "Add the mannequin's clips",
    (project) => withClipFiles(project, [{ ...MANNEQUIN, id: newId() }]),
    (_, after) => report(after, { role: 'clips', problems: [] }),
  );
}

function downloadName(ending: string): string {
  return withoutExtension(fileName(currentProject().character.path)) + ending;
}

export function download(format: Format): void {
  enqueue(`Write a .${format} file`, async (worker) => {
    const { blob, warnings } = await worker.run('write', currentProject(), format);
    const name = downloadName(`.${format}`);
    saveFile(name, blob);
    announce({
      kind: 'news',
      title: `Downloaded ${name}, ${inBytes(blob.size)}`,
      details: warnings.map(({ message }) => message),
    });
  });
}

export function downloadJointMap(): void {
  saveFile(downloadName('-map.txt'), new Blob([jointMapText(currentProject())]));
}
