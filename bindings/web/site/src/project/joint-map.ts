/** The roles that a visitor can give to joints, and the joint map that says so to limber. */
import { extension, fileName, freeName, withoutExtension } from './names.js';
import { clipFilesOf, type ModelFile, type Project, type Roles } from './project.js';

export interface Role {
  /** As a joint map spells it. */
  readonly name: string;
  readonly label: string;
  /** A skeleton without it is no humanoid. */
  readonly isNeeded: boolean;
}

const LIMBS = ['thigh', 'shin', 'foot', 'toes', 'collar', 'upper_arm', 'forearm', 'hand'];
const FINGERS = ['thumb_1', 'index_1', 'middle_1', 'ring_1', 'little_1'];

function onBothSides(parts: readonly string[]): string[] {
  return ['left', 'right'].flatMap((side) => parts.map((part) => `${side}_${part}`));
}

function describeRole(name: string): Role {
  const words = name.replace(/(?<!thumb)_1$/, ' finger').replace('_1', '');
  return {
    name,
    label: words.charAt(0).toUpperCase() + words.slice(1).replaceAll('_', ' '),
    isNeeded: /(hips|thigh|shin|foot|arm)$/.test(name),
  };
}

export const ROLES: readonly Role[] = [
  ...['hips', 'chest', 'head'],
  ...onBothSides(LIMBS),
  ...onBothSides(FINGERS),
].map(describeRole);

/**
 * A joint map knows a clip file by its name alone, in any letter case, between quotes and on one
 * line. This gives new clip files such names, which no other of the project has.
 */
export function withMappableNames(files: readonly ModelFile[], project: Project): ModelFile[] {
  const keyOf = (path: string): string => fileName(path).toLowerCase();
  const taken = new Set(clipFilesOf(project).map(({ path }) => keyOf(path)));
  return files.map((file) => {
    const clean = file.path.replace(/["\\\p{Cc}]/gu, '_');
    const ending = extension(clean);
    const path =
      freeName(withoutExtension(clean), (stem) => taken.has(keyOf(stem + ending))) + ending;
    taken.add(keyOf(path));
    return { ...file, path };
  });
}

function section(heading: readonly string[], roles: Roles = {}): string[] {
  const lines = Object.entries(roles).map(
    ([role, joint]) => `${role} = ${joint === null ? 'none' : `@${joint}`}`,
  );
  return lines.length > 0 ? [...heading, 'body = humanoid', ...lines, ''] : [];
}

/** Empty if nothing is corrected. */
export function jointMapText(project: Project): string {
  const { character, corrections } = project;
  return [
    ...section(['[model]'], corrections[character.id]),
    // Copied tracks take no notice of roles, so a corrected file is retargeted.
    ...clipFilesOf(project).flatMap((file) =>
      section([`[clips "${fileName(file.path)}"]`, 'use = retarget'], corrections[file.id]),
    ),
  ].join('\n');
}
