/** The page's end of the worker. */
import type { Job, Jobs, Progress, Reply, Request, Result } from '../worker/protocol.js';

export class Cancelled extends Error {}

export class WorkerClient {
  #worker: Worker | undefined;
  #reject: ((reason: Error) => void) | undefined;
  readonly #onProgress: (progress: Progress) => void;

  constructor(onProgress: (progress: Progress) => void) {
    this.#onProgress = onProgress;
  }

  /** The last job must have settled. */
  run<J extends Job>(job: J, ...parameters: Parameters<Jobs[J]>): Promise<Result<J>> {
    this.#worker ??= new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      worker.onerror = () => {
        this.#stop(new Error('Part of the page could not be loaded. Try again.'));
      };
      worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (reply.kind === 'progress') {
          this.#onProgress(reply.progress);
        } else if (reply.kind === 'done') {
          resolve(reply.result as Result<J>);
        } else if (reply.kind === 'refused') {
          reject(new Error(reply.message));
        } else {
          this.#stop(new Error(reply.message));
        }
      };
      worker.postMessage({ job, parameters } satisfies Request);
    });
  }

  /**
   * A busy worker reads no messages, and sharing a flag with it would take special headers on the
   * server. So it is ended. Each job names its whole project, so the next worker misses nothing.
   */
  cancel(): void {
    this.#stop(new Cancelled());
  }

  #stop(reason: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#reject?.(reason);
  }
}
