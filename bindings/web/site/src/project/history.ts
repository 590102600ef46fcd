/** Undo and redo, over values that never change. */

export interface Entry<T> {
  readonly value: T;
  /** What made it, such as "Mirror walk". */
  readonly label: string;
}

export interface History<T> {
  readonly entries: readonly Entry<T>[];
  readonly position: number;
}

/** Each entry holds a cooked model, so they cannot be kept for ever. */
const MOST_ENTRIES = 50;

export function emptyHistory<T>(): History<T> {
  return { entries: [], position: -1 };
}

export function present<T>(history: History<T>): T | undefined {
  return history.entries[history.position]?.value;
}

export function record<T>(history: History<T>, value: T, label: string): History<T> {
  const past = history.entries.slice(0, history.position + 1);
  const entries = [...past, { value, label }].slice(-MOST_ENTRIES);
  return { entries, position: entries.length - 1 };
}

/** The entry that undoing would take back, if there is one. */
export function undoable<T>(history: History<T>): Entry<T> | undefined {
  return history.position > 0 ? history.entries[history.position] : undefined;
}

export function redoable<T>(history: History<T>): Entry<T> | undefined {
  return history.entries[history.position + 1];
}

export function undone<T>(history: History<T>): History<T> {
  return undoable(history) ? { ...history, position: history.position - 1 } : history;
}

export function redone<T>(history: History<T>): History<T> {
  return redoable(history) ? { ...history, position: history.position + 1 } : history;
}
