/** Tasks run in the order that they were asked for, each on what the one before it left. */
import { signal } from '@preact/signals';

import type { Progress } from '../worker/protocol.js';
import { announce, announceFailure, dismiss } from './notice.js';
import { Cancelled, WorkerClient } from './worker-client.js';

interface Task {
  /** What it does, such as "Mirror walk". */
  readonly label: string;
  readonly run: (worker: WorkerClient, signal: AbortSignal) => Promise<void> | void;
}

/** Set for as long as any task runs or waits. */
export const progress = signal<Progress | undefined>(undefined);

const worker = new WorkerClient((news) => (progress.value = news));
const waiting: Task[] = [];
let running: AbortController | undefined;

async function runWaiting(): Promise<void> {
  dismiss();
  for (let task = waiting.shift(); task; task = waiting.shift()) {
    running = new AbortController();
    progress.value = { label: task.label };
    try {
      await task.run(worker, running.signal);
    } catch (error) {
      if (error instanceof Cancelled) {
        announce({ kind: 'news', title: 'Cancelled. Nothing was changed.' });
      } else {
        announceFailure(`${task.label}: that did not work`, error);
      }
    }
  }
  running = progress.value = undefined;
}

export function enqueue(label: string, run: Task['run']): void {
  waiting.push({ label, run });
  if (!running) {
    void runWaiting();
  }
}

/** Stops the running task, and forgets those that wait. */
export function cancel(): void {
  if (running) {
    waiting.length = 0;
    running.abort(new Cancelled());
    worker.cancel();
  }
}
