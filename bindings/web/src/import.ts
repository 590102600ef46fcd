/** The importer: limber's readers, retargeting, edits and writers. */
import { Importer } from './importer/instance.js';

export { LimberError, type ErrorCode, type Warning } from './error.js';
export { Source } from './importer/source.js';
export type * from './importer/types.js';
export type { Bytes, Input } from './input.js';

/** Whether a path has the extension of a kind of model file, as against a texture's. */
export async function isModelPath(path: string): Promise<boolean> {
  const importer = await Importer.get();
  return importer.scope(() => importer.c.lmb_is_model_path(importer.passText(path)) !== 0);
}
