/** Changes to the project, and undoing them. */
import { batch } from '@preact/signals';

import type { Build } from '../project/build.js';
import { record, redone, undone } from '../project/history.js';
import {
  type Edit,
  MANNEQUIN,
  newId,
  newProject,
  type Project,
  withEdit,
} from '../project/project.js';
import { warningsOnlyIn } from '../project/warnings.js';
import { announce } from './notice.js';
import { build, history, redoLabel, undoLabel } from './session.js';
import { enqueue } from './tasks.js';
import { chosenClip, clip } from './view.js';

export function currentProject(): Project {
  return build.value?.project ?? newProject(MANNEQUIN);
}

/** The clip to show after a change: a new one, or else the same, or else the one in its place. */
function clipAfter(before: Build | undefined, after: Build): string | undefined {
  const { clips } = after.figure;
  const own = after.project.character.id;
  if (before?.project.character.id !== own) {
    const walk = clips.find(({ name }) => /^(.*\|)?walk(ing)?([ _].*)?$/i.test(name));
    return (clips.find(({ file }) => file !== own) ?? walk ?? clips[0])?.id;
  }
  const known = before.figure.clips.map(({ id }) => id);
  const place = known.indexOf(clip.value?.id ?? '');
  const shown =
    clips.find(({ id }) => !known.includes(id)) ??
    clips.find(({ id }) => id === chosenClip.value) ??
    clips[Math.min(place, clips.length - 1)];
  return shown?.id;
}

function moveTo(next: typeof history.value): void {
  const after = next.entries[next.position]?.value;
  batch(() => {
    chosenClip.value = after && clipAfter(build.value, after);
    history.value = next;
  });
}

export function commit(after: Build, label: string): void {
  moveTo(record(history.value, after, label));
}

/** `accept` sees the result before it is kept, and may throw to refuse it. */
export function rebuild(
  label: string,
  change: (project: Project) => Project,
  accept?: (before: Build, after: Build) => void,
): void {
  enqueue(label, async (worker) => {
    const after = await worker.run('build', change(currentProject()));
    if (build.value) {
      accept?.(build.value, after);
    }
    commit(after, label);
  });
}

export function openMannequin(): void {
  rebuild('Open the mannequin', () => newProject(MANNEQUIN));
}

/** `news` says what happened, where the page would not show it plainly. */
export function edit(label: string, change: Edit, news?: string): void {
  rebuild(
    label,
    (project) => withEdit(project, change, newId()),
    (before, after) => {
      const details = warningsOnlyIn(after, before);
      if (news ?? details.length > 0) {
        announce({ kind: 'news', title: news ?? label, details });
      }
    },
  );
}

export function undo(): void {
  enqueue('Undo', () => {
    if (undoLabel.value) {
      announce({ kind: 'news', title: `Undone: ${undoLabel.value}` });
      moveTo(undone(history.value));
    }
  });
}

export function redo(): void {
  enqueue('Redo', () => {
    if (redoLabel.value) {
      announce({ kind: 'news', title: `Redone: ${redoLabel.value}` });
      moveTo(redone(history.value));
    }
  });
}
