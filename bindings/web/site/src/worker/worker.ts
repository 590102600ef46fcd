/** The worker, where all reading, retargeting, editing and writing is done. */
import { LimberError } from 'limber';

import { assemble, buildProject } from './assembly.js';
import { cookFigure, originsIn } from './figure.js';
import { take } from './intake.js';
import type { Jobs, Reply, Request } from './protocol.js';
import { withSource } from './sources.js';

const JOBS: Jobs = {
  build: buildProject,
  take,
  write: async (project, format) => (await assemble(project)).write(format),
  inspect: (file) =>
    withSource(file, (source) => cookFigure(source, file, originsIn(source, file))),
};

async function answer({ job, parameters }: Request): Promise<Reply> {
  const run = JOBS[job] as (...parameters: readonly unknown[]) => Promise<unknown>;
  try {
    return { kind: 'done', result: await run(...parameters) };
  } catch (error) {
    const isRefusal = error instanceof LimberError && error.code !== 'memory';
    const message = error instanceof Error ? error.message : String(error);
    return { kind: isRefusal ? 'refused' : 'broken', message };
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  void answer(data).then((reply) => postMessage(reply));
});
