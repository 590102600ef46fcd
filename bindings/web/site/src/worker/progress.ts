/** Tells the page how far a job has come. */
import type { Reply } from './protocol.js';

/** limber reports far more often than anyone can read. */
const QUIET_MILLISECONDS = 50;

let stage = { label: '', place: 0, count: 1 };
let lastTime = 0;

function post(share: number | undefined): void {
  lastTime = performance.now();
  postMessage({ kind: 'progress', progress: { label: stage.label, share } } satisfies Reply);
}

/** Begins one of `count` like pieces of work, of which `place` are done. */
export function reportStage(label: string, place = 0, count = 1): void {
  stage = { label: count > 1 ? `${place + 1} of ${count}: ${label}` : label, place, count };
  post(count > 1 ? place / count : undefined);
}

/** How much of the piece is done, from 0 to 1. */
export function reportShare(share: number): void {
  if (performance.now() - lastTime > QUIET_MILLISECONDS) {
    post((stage.place + share) / stage.count);
  }
}
