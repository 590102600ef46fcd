/** The keys that work anywhere on the page. */
import { redo, undo } from '../state/editing.js';
import { dismiss } from '../state/notice.js';
import { build } from '../state/session.js';
import { cancel, progress } from '../state/tasks.js';
import { togglePlaying } from '../state/view.js';

const TYPING = 'input:not([type=range])';

function findSearch(): void {
  document.querySelector<HTMLElement>('input[type=search]')?.focus();
}

function actionOf(event: KeyboardEvent): (() => void) | undefined {
  const isIn = (selector: string): boolean =>
    event.target instanceof Element && event.target.matches(selector);
  const key = event.key.toLowerCase();
  if (key === 'escape' && progress.value && build.value) {
    return cancel;
  }
  if (isIn(TYPING)) {
    return undefined;
  }
  if (event.ctrlKey || event.metaKey) {
    return { z: event.shiftKey ? redo : undo, y: redo }[key];
  }
  const space = isIn('button, select, summary') ? undefined : togglePlaying;
  return { ' ': space, '/': findSearch, escape: dismiss }[key];
}

export function onShortcut(event: KeyboardEvent): void {
  const action = event.defaultPrevented ? undefined : actionOf(event);
  if (action) {
    event.preventDefault();
    action();
  }
}
