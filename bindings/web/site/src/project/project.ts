/**
 * A project is all that the visitor has given and asked for: files, corrections and edits. It is
 * plain data that never changes, so undoing is going back to an earlier one, and any worker can
 * build it from nothing.
 */

/** A file, with its path inside the folder that it came in. */
export interface PathedFile {
  readonly path: string;
  readonly blob: Blob;
}

/** A character or a clip file. */
export interface ModelFile {
  readonly id: string;
  readonly path: string;
  /** The built-in mannequin has none. */
  readonly blob: Blob | null;
  /** What came with it, such as textures and buffers. */
  readonly companions: readonly PathedFile[];
  /** It changes when they do. Blobs that have been to the worker cannot be compared. */
  readonly companionsId: string;
}

/** Names can be repeated and places shift, so edits know a clip by an id that never does. */
export type ClipId = string;

export type Edit =
  | { readonly kind: 'rename' | 'mirror'; readonly clip: ClipId; readonly name: string }
  | { readonly kind: 'loop' | 'in-place' | 'drop'; readonly clip: ClipId }
  | {
      readonly kind: 'cut';
      readonly clip: ClipId;
      readonly name: string;
      readonly fromSeconds: number;
      readonly toSeconds: number;
    }
  | { readonly kind: 'height'; readonly metres: number }
  | { readonly kind: 'upright' };

/** A clip that a step makes takes the step's id. */
export type Step = { readonly id: string } & (
  Edit | { readonly kind: 'add-clips'; readonly file: ModelFile }
);

/** The joint that plays each role, as a joint map counts joints, or null for none. */
export type Roles = Readonly<Record<string, number | null>>;

export interface Project {
  readonly character: ModelFile;
  readonly steps: readonly Step[];
  /** By the id of the file whose skeleton they are about. */
  readonly corrections: Readonly<Record<string, Roles>>;
}

export const MANNEQUIN: ModelFile = {
  id: 'mannequin',
  path: 'mannequin',
  blob: null,
  companions: [],
  companionsId: '',
};

export function newProject(character: ModelFile): Project {
  return { character, steps: [], corrections: {} };
}

/** Not randomUUID(), which a page that is served without TLS lacks. */
export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

export function withEdit(project: Project, edit: Edit, id: string): Project {
  return { ...project, steps: [...project.steps, { ...edit, id }] };
}

export function withClipFiles(project: Project, files: readonly ModelFile[]): Project {
  const added = files.map((file): Step => ({ kind: 'add-clips', id: file.id, file }));
  return { ...project, steps: [...project.steps, ...added] };
}

export function clipFilesOf(project: Project): ModelFile[] {
  return project.steps.flatMap((step) => (step.kind === 'add-clips' ? [step.file] : []));
}
