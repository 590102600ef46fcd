/** The messages between the page and its worker, which does one job at a time. */
import type { Build, Figure, Warning } from '../project/build.js';
import type { ModelFile, PathedFile, Project } from '../project/project.js';

/** What the visitor means by some files: that all are clips, or which is the character. */
export type Intent = 'guess' | 'clips' | { readonly character: string };

export type Format = 'glb' | 'limber';

export interface Intake {
  /** Missing if none of the files was of use. */
  readonly build?: Build;
  /** What the files were taken for. */
  readonly role: 'character' | 'clips' | 'textures';
  /** A message for each file that could not be used. */
  readonly problems: readonly string[];
  /** What else may have been meant, where that was guessed. */
  readonly alternatives: readonly Intent[];
}

export interface Download {
  readonly blob: Blob;
  readonly warnings: readonly Warning[];
}

export interface Jobs {
  build: (project: Project) => Promise<Build>;
  take: (project: Project, files: readonly PathedFile[], intent: Intent) => Promise<Intake>;
  write: (project: Project, format: Format) => Promise<Download>;
  /** A clip file on its own, for picking its joints. */
  inspect: (file: ModelFile) => Promise<Figure>;
}

export type Job = keyof Jobs;
export type Result<J extends Job> = Awaited<ReturnType<Jobs[J]>>;

export interface Progress {
  readonly label: string;
  /** From 0 to 1, if it is known. */
  readonly share?: number;
}

export interface Request {
  readonly job: Job;
  readonly parameters: readonly unknown[];
}

export type Reply =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'done'; readonly result: unknown }
  /** limber refused, and is as it was. */
  | { readonly kind: 'refused'; readonly message: string }
  /** Anything else went wrong, so the worker is not to be trusted again. */
  | { readonly kind: 'broken'; readonly message: string };
