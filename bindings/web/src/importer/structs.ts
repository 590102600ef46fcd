/** The importer's structs. Each is named for its type in include/limber. */
import { BODY_KIND } from '../runtime/structs.js';
import { bool, enumeration, float, int, struct, text } from '../wasm/layout.js';

export const PROGRESS = struct({ step: text, subject: text, fraction: float });

export const SOURCE_INFO = struct({
  jointCount: int,
  morphCount: int,
  clipCount: int,
  meshCount: int,
  firstAddedClip: int,
  unitless: bool,
});

export const MAPPED_JOINT = struct({ role: text, name: text, index: int });

export const MAPPING = struct({
  path: text,
  use: enumeration('use', ['model', 'copied', 'retargeted']),
  body: BODY_KIND,
  jointMap: text,
  jointCount: int,
  joints: int,
});

export const CLIP_QUALITY = struct({ measured: bool, sinks: float, floats: float, slides: float });

export const EXPORT_DESC = struct({
  textures: enumeration('way to hold textures', ['default', 'raw', 'bc', 'encoded', 'none']),
  graphPath: int,
  compress: bool,
  checkLoops: bool,
});
