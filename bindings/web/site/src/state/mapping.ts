/** Corrections of the joint map, which gather in a draft: half of a correction may be no body. */
import { batch, computed, effect, signal } from '@preact/signals';

import type { Skeleton } from '../project/build.js';
import { ROLES } from '../project/joint-map.js';
import { fileName } from '../project/names.js';
import type { Roles } from '../project/project.js';
import { rebuild } from './editing.js';
import { announce } from './notice.js';
import { build } from './session.js';
import { enqueue } from './tasks.js';
import { inspected, tab } from './view.js';

/** Files of one skeleton, such as a pack of motion capture, are corrected together. */
export interface SkeletonGroup {
  readonly first: Skeleton;
  readonly files: string[];
}

export const groups = computed(() => {
  const bySignature = new Map<string, SkeletonGroup>();
  for (const skeleton of build.value?.skeletons ?? []) {
    const group = bySignature.get(skeleton.signature) ?? { first: skeleton, files: [] };
    group.files.push(skeleton.file.id);
    bySignature.set(skeleton.signature, group);
  }
  return [...bySignature.values()];
});

/** The one whose joints are on the stage. */
export const group = computed(
  () =>
    groups.value.find((each) => each.first.file.id === inspected.value?.file.id) ?? groups.value[0],
);

/** By the id of a group's first file. */
const drafts = signal<Readonly<Record<string, Roles>>>({});

export const draft = computed(() => drafts.value[group.value?.first.file.id ?? ''] ?? {});
export const hasDrafts = computed(() => Object.keys(drafts.value).length > 0);
export const roles = computed((): Roles => ({ ...group.value?.first.roles, ...draft.value }));
export const chosenRole = signal('hips');

export function showSkeleton({ file, use }: Skeleton): void {
  enqueue(`Show ${fileName(file.path)}`, async (worker) => {
    const figure = use === 'model' ? undefined : await worker.run('inspect', file);
    batch(() => {
      inspected.value = figure;
      tab.value = 'map';
    });
  });
}

/** Gives the chosen role to a joint, and takes from it any that it had. */
export function assignRole(joint: number | null): void {
  const file = group.value?.first.file.id;
  if (file === undefined) {
    return;
  }
  const changed = { ...draft.value };
  for (const { name } of ROLES) {
    if (joint !== null && roles.value[name] === joint) {
      changed[name] = null;
    }
  }
  changed[chosenRole.value] = joint;
  drafts.value = { ...drafts.value, [file]: changed };
}

/** A skeleton that was not understood needs many picks, so each leads on to the next. */
export function pickJointForRole(joint: number): void {
  assignRole(joint);
  const missing = ROLES.find((role) => role.isNeeded && (roles.value[role.name] ?? null) === null);
  chosenRole.value = missing?.name ?? chosenRole.value;
}

export function discardDrafts(): void {
  drafts.value = {};
}

export function applyDrafts(): void {
  rebuild(
    'Correct the joint map',
    (project) => {
      const corrections = { ...project.corrections };
      for (const { first, files } of groups.value) {
        for (const file of files) {
          corrections[file] = { ...corrections[file], ...drafts.value[first.file.id] };
        }
      }
      return { ...project, corrections };
    },
    (before, after) => {
      // A correction that stops clips from playing is a mistake, and stays a draft.
      const broken = after.skeletons.find(
        ({ file, refusal }, index) =>
          refusal && (!before.skeletons[index]?.refusal || file.id in drafts.value),
      );
      if (broken) {
        throw new Error(broken.refusal);
      }
      discardDrafts();
      inspected.value = undefined;
      announce({ kind: 'news', title: 'The joint map is corrected.' });
    },
  );
}

// Undoing, or another character, can take away the files that these are about.
effect(() => {
  const files = new Set(groups.value.map((each) => each.first.file.id));
  if (!files.has(inspected.peek()?.file.id ?? '')) {
    inspected.value = undefined;
  }
  drafts.value = Object.fromEntries(
    Object.entries(drafts.peek()).filter(([file]) => files.has(file)),
  );
});
