/** Finding what a caller names, in a list. */
import { LimberError } from './error.js';

export function namesOf(things: readonly { readonly name: string }[]): string[] {
  return things.map(({ name }) => name);
}

/** The index of a name in a list, or of the last that has it. An index stands for itself. */
export function indexIn(names: readonly string[], wanted: string | number, what: string): number {
  const index = typeof wanted === 'number' ? wanted : names.lastIndexOf(wanted);
  if (names[index] === undefined) {
    const shown = names.slice(0, 12).map((name) => JSON.stringify(name));
    const choice = shown.join(', ') + (names.length > shown.length ? ' and more' : '');
    const advice = choice ? `try ${choice}` : 'there are none';
    throw new LimberError('argument', `there is no ${what} ${JSON.stringify(wanted)}; ${advice}`);
  }
  return index;
}
