import type { Warning } from '../error.js';
import type { Bytes, Input } from '../input.js';
import type { BodyKind } from '../runtime/types.js';

export interface Progress {
  /** Such as 'reading', 'retargeting' or 'cooking'. */
  readonly step: string;
  /** The file, clip or texture in hand. */
  readonly subject: string;
  /** Of the step, from 0 to 1. */
  readonly fraction: number;
}

export interface OpenOptions {
  /** Files that give only clips, which are retargeted if need be. One clip takes its file's name. */
  readonly clips?: Iterable<Input>;
  /**
   * All the files that there are: `File`s, or a Map of paths to bytes. Paths are then looked up here
   * alone, and nothing is fetched. Letter case and missing folders are forgiven.
   */
  readonly files?: Iterable<Input | readonly [path: string, bytes: Bytes]>;
  /** The text of a joint map, which corrects retargeting. */
  readonly jointMap?: string;
  /** How far compressing the clips may move the skin, in metres. The default is about 0.0001. */
  readonly tolerance?: number;
  readonly onWarning?: (warning: Warning) => void;
  /** May be called thousands of times a second. To cancel the work, throw. */
  readonly onProgress?: (progress: Progress) => void;
  /** Cancels fetching and reading. It holds for every later call on the source. */
  readonly signal?: AbortSignal;
}

export interface CookOptions {
  /** How the model holds its textures. The default is 'raw'. */
  readonly textures?: 'raw' | 'bc' | 'encoded' | 'none';
  /** An animation graph, as an object or as the text of its JSON. */
  readonly graph?: object | string;
  /** Warns of each clip that seems meant to loop, and would jump at the seam. */
  readonly checkLoops?: boolean;
}

export interface GlbOptions {
  /** Uses EXT_meshopt_compression. */
  readonly compress?: boolean;
}

export interface SourceInfo {
  readonly jointCount: number;
  readonly morphCount: number;
  readonly meshCount: number;
  readonly clips: readonly string[];
  /** The first that came from a clip file, or else 0. */
  readonly firstAddedClip: number;
  /** The format states no unit, so its lengths may not be metres. */
  readonly unitless: boolean;
}

/** What became of the skeleton of one file. */
export interface Mapping {
  readonly path: string;
  readonly use: 'model' | 'copied' | 'retargeted';
  readonly body: BodyKind;
  /** The lines of a joint map that say the same, to correct and give as `jointMap`. */
  readonly jointMap: string;
  readonly roles: readonly {
    readonly role: string;
    readonly name: string;
    readonly index: number;
  }[];
}

/** The worst of a retargeted clip, in the character's lengths. */
export interface ClipQuality {
  /** Below the floor. */
  readonly sinks: number;
  /** Above it, while the clip's own figure touches it. */
  readonly floats: number;
  /** Of a planted foot. */
  readonly slides: number;
}

/** The edits of the command line, which docs/editing.md describes. */
export type Edit =
  | 'up'
  | 'front'
  | 'cut'
  | 'mirror'
  | 'recenter'
  | 'in-place'
  | 'root-motion'
  | 'close-loop'
  | 'retime'
  | 'rename'
  | 'loop'
  | 'once'
  | 'event'
  | 'clips'
  | 'drop-clip'
  | 'scale'
  | 'height'
  | 'drop-mesh'
  | 'drop-joint'
  | 'no-meshes'
  | 'max-weights'
  | 'resample'
  | 'reduce';
