import type { Warning } from './error.js';
import type { CookOptions, OpenOptions } from './importer/types.js';
import { readInput, type Input, type OpenFile } from './input.js';
import { startRuntime } from './runtime/instance.js';
import { Model } from './runtime/model.js';

export interface LoadOptions extends OpenOptions, CookOptions {
  /** Edits, one to a line, as in a recipe file: 'height 1.8\nin-place *'. */
  readonly recipe?: string;
}

const MAGIC = 'LIMBER\r\x1a';

function isReadyToPlay(file: OpenFile, { clips, recipe, graph, textures }: LoadOptions): boolean {
  return (
    String.fromCharCode(...file.bytes.subarray(0, MAGIC.length)) === MAGIC &&
    [clips, recipe, graph, textures].every((option) => option === undefined)
  );
}

async function cook(
  input: Input,
  file: OpenFile | undefined,
  options: LoadOptions,
): Promise<[Uint8Array, Warning[]]> {
  const { Source } = await import('./import.js');
  const source = await (file ? Source.openFile(file, options) : Source.open(input, options));
  try {
    if (options.recipe !== undefined) {
      source.recipe(options.recipe);
    }
    // A browser decodes images faster than we can, and on other threads.
    const textures =
      options.textures ?? (typeof createImageBitmap === 'function' ? 'encoded' : undefined);
    return [source.toLimber({ ...options, textures }), source.warnings];
  } finally {
    source.dispose();
  }
}

/**
 * Loads a character, with the clips of any other files. A .limber file that is to stay as it is
 * needs only the runtime. For anything else the importer is fetched.
 */
export async function load(input: Input, options: LoadOptions = {}): Promise<Model> {
  const [file] = await Promise.all([
    options.files ? undefined : readInput(input, options.signal),
    startRuntime(),
  ]);
  const [bytes, warnings] =
    file && isReadyToPlay(file, options) ? [file.bytes, []] : await cook(input, file, options);
  const model = await Model.fromBytes(bytes, file?.path);
  model.warnings.forEach((warning) => options.onWarning?.(warning));
  model.warnings.unshift(...warnings);
  return model;
}
