/** What a project comes to when it is built: a model to play, and the facts that the page shows. */
import type { ClipId, ModelFile, Project, Roles } from './project.js';

export interface Joint {
  readonly name: string;
  readonly depth: number;
  /** Its place in the model. Its place in a figure's list is the one that a joint map counts. */
  readonly index: number;
}

export interface Clip {
  readonly id: ClipId;
  readonly name: string;
  readonly seconds: number;
  readonly frameRate: number;
  readonly isLoop: boolean;
  /** The id of the file that it came from. */
  readonly file: string;
}

/** What the stage can show: the character, or the skeleton of a clip file. */
export interface Figure {
  /** The file that it was read from. */
  readonly file: ModelFile;
  /** A .limber file. A browser can move a blob to disk, which suits a history of them. */
  readonly model: Blob;
  /** Without the helpers that importing adds. */
  readonly joints: readonly Joint[];
  /** The place in that list of a joint that moves some skin, to show weights for at first. */
  readonly skinnedJoint: number;
  readonly clips: readonly Clip[];
  readonly morphs: readonly string[];
  readonly triangleCount: number;
  readonly height: number;
  readonly isUnitless: boolean;
}

/** What became of one file's skeleton. */
export interface Skeleton {
  readonly file: ModelFile;
  readonly use: 'model' | 'copied' | 'retargeted' | 'refused';
  readonly body: 'humanoid' | 'animal' | 'none';
  readonly roles: Roles;
  /** The same for files whose roles are played by the same joints. */
  readonly signature: string;
  /** Why its clips do not play, if it was refused. */
  readonly refusal?: string;
}

export interface Warning {
  readonly code: string;
  readonly message: string;
}

export interface Build {
  readonly project: Project;
  readonly figure: Figure;
  /** The character's comes first. */
  readonly skeletons: readonly Skeleton[];
  readonly warnings: readonly Warning[];
}
