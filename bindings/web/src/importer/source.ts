import { LimberError, type Warning } from '../error.js';
import type { Input, OpenFile } from '../input.js';
import { Handle } from '../wasm/handle.js';
import { int, text } from '../wasm/layout.js';
import type { Pointer } from '../wasm/module.js';
import type { ImporterFunctions } from './functions.js';
import { Importer } from './instance.js';
import { neighboursOf, type GivenFiles, type Neighbours } from './neighbours.js';
import { findFile, listOf, readGivenFiles } from './options.js';
import { CLIP_QUALITY, EXPORT_DESC, MAPPED_JOINT, MAPPING, SOURCE_INFO } from './structs.js';
import type {
  ClipQuality,
  CookOptions,
  Edit,
  GlbOptions,
  Mapping,
  OpenOptions,
  Progress,
  SourceInfo,
} from './types.js';

/** C reads these as files, and names them so in its messages. */
const JOINT_MAP = 'jointMap';
const GRAPH = 'graph';
const RECIPE = 'recipe';

function failureOf(work: () => void): LimberError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof LimberError) {
      return error;
    }
    throw error;
  }
}

/**
 * A character as its files gave it, open to change. A call that fails leaves it as it was.
 * Where a method takes a clip, that is its name.
 */
export class Source {
  /** All that it has given so far. */
  readonly warnings: Warning[] = [];

  readonly #importer: Importer;
  readonly #options: OpenOptions;
  #given: GivenFiles | undefined;
  readonly #path: string;
  /** The files that are not files, such as the joint map. */
  readonly #texts = new Map<string, Uint8Array>();
  #handle: Handle | undefined;

  private constructor(
    importer: Importer,
    options: OpenOptions,
    given: GivenFiles | undefined,
    path: string,
  ) {
    this.#importer = importer;
    this.#options = options;
    this.#given = given;
    this.#path = path;
  }

  /** Reads a character, and the clips of any other files. */
  static async open(input: Input, options: OpenOptions = {}): Promise<Source> {
    const given = await readGivenFiles(options);
    return Source.openFile(await findFile(input, given, options.signal), options, given);
  }

  /** @internal For a caller that has read the first file. */
  static async openFile(file: OpenFile, options: OpenOptions, given?: GivenFiles): Promise<Source> {
    const clips = listOf(options.clips ?? [], 'clips').map((clip) =>
      findFile(clip, given, options.signal),
    );
    const [importer, ...clipFiles] = await Promise.all([Importer.get(), ...clips]);
    const source = new Source(importer, options, given, file.path);
    try {
      await source.#readCharacter(file);
      for (const clipFile of clipFiles) {
        await source.#readClips(clipFile);
      }
    } catch (error) {
      source.dispose();
      throw error;
    }
    return source;
  }

  get #pointer(): Pointer {
    return this.#handle?.pointer ?? 0;
  }

  #passAsFile(name: string, content: string | undefined): Pointer {
    if (content === undefined) {
      return 0;
    }
    if (typeof content !== 'string') {
      throw new LimberError('argument', `the ${name} must be text`);
    }
    this.#texts.set(name, new TextEncoder().encode(content));
    return this.#importer.passText(name);
  }

  #report(warnings: readonly Warning[]): void {
    for (const warning of warnings) {
      this.warnings.push(warning);
      this.#options.onWarning?.(warning);
    }
  }

  #run<T>(
    work: (c: ImporterFunctions) => T,
    warnings: Warning[],
    file?: OpenFile,
    neighbours?: Neighbours,
  ): T {
    const read = (path: string): Uint8Array | undefined =>
      path === file?.path ? file.bytes : (this.#texts.get(path) ?? neighbours?.read(path));
    const onProgress = (progress: Progress): void => {
      this.#options.onProgress?.(progress);
      this.#options.signal?.throwIfAborted();
    };
    const job = { path: file?.path ?? this.#path, warnings, read, onProgress };
    return this.#importer.run(job, () => work(this.#importer.c));
  }

  #call<T>(work: (c: ImporterFunctions, source: Pointer) => T): T {
    const warnings: Warning[] = [];
    try {
      return this.#run((c) => work(c, this.#pointer), warnings);
    } finally {
      this.#report(warnings);
    }
  }

  /**
   * Reads a file, and again for as long as that fetches more of what it needs. `wantsAll` says that
   * a success is not enough, since textures may be missing from it.
   */
  async #read(
    file: OpenFile,
    wantsAll: boolean,
    work: (c: ImporterFunctions) => void,
  ): Promise<void> {
    const { signal } = this.#options;
    const neighbours: Neighbours | undefined = this.#given ?? (await neighboursOf(file));
    for (;;) {
      signal?.throwIfAborted();
      const warnings: Warning[] = [];
      const failure = failureOf(() => this.#run(work, warnings, file, neighbours));
      const wantsMore = failure !== undefined || wantsAll;
      const hasMore =
        (await this.#importer.draco.loadIfWanted()) ||
        (wantsMore && (await neighbours?.fetchMissing?.(signal)));
      if (!hasMore) {
        signal?.throwIfAborted();
        this.#report(warnings);
        if (failure) {
          throw failure;
        }
        return;
      }
    }
  }

  #readCharacter(file: OpenFile): Promise<void> {
    const importer = this.#importer;
    const { jointMap, tolerance = 0 } = this.#options;
    return this.#read(file, true, (c) => {
      this.dispose(); // what an earlier reading made
      const source = importer.checked((error) =>
        c.web_source_open(
          importer.passText(file.path),
          this.#passAsFile(JOINT_MAP, jointMap),
          tolerance,
          error,
        ),
      );
      this.#handle = Handle.own('source', source, importer.destroySource);
    });
  }

  #readClips(file: OpenFile): Promise<void> {
    const importer = this.#importer;
    return this.#read(file, false, (c) => {
      importer.checked((error) =>
        c.lmb_source_add_clips(this.#pointer, importer.passText(file.path), error),
      );
    });
  }

  /** Adds the clips of one more file, retargeted if need be. New `files` replace the earlier ones. */
  async addClips(input: Input, options: Pick<OpenOptions, 'files'> = {}): Promise<void> {
    const { signal } = this.#options;
    this.#given = (await readGivenFiles({ files: options.files, signal })) ?? this.#given;
    await this.#readClips(await findFile(input, this.#given, signal));
  }

  /** One that can be changed apart from this, as for an undo. It shares most of its memory. */
  copy(): Source {
    const importer = this.#importer;
    const pointer = this.#call((c, source) =>
      importer.checked((error) => c.lmb_source_copy(source, error)),
    );
    const copy = new Source(importer, this.#options, this.#given, this.#path);
    copy.#handle = Handle.own('source', pointer, importer.destroySource);
    this.#texts.forEach((bytes, name) => copy.#texts.set(name, bytes));
    return copy;
  }

  describe(): SourceInfo {
    return this.#call((c, source) => {
      const { clipCount, ...info } = this.#importer.returned(SOURCE_INFO, (result) =>
        c.lmb_source_describe(result, source),
      );
      const clips = Array.from({ length: clipCount }, (_, clip) =>
        this.#importer.returned(text, (result) => c.lmb_source_clip_info(result, source, clip)),
      );
      return { ...info, clips };
    });
  }

  /** The character's, and then one for each clip file. */
  mappings(): Mapping[] {
    const importer = this.#importer;
    return this.#call((c, source) => {
      let first = 0;
      const count = importer.returned(int, (result) => {
        first = importer.checked((error) => c.lmb_source_mappings(source, result, error));
      });
      return importer.arrayAt(MAPPING, first, count).map(({ joints, jointCount, ...mapping }) => ({
        ...mapping,
        roles: importer.arrayAt(MAPPED_JOINT, joints, jointCount),
      }));
    });
  }

  /** For the clip of that index, unless it was not retargeted. */
  clipQuality(clip: number): ClipQuality | undefined {
    const { measured, ...quality } = this.#call((c, source) =>
      this.#importer.returned(CLIP_QUALITY, (result) =>
        c.lmb_source_clip_quality(result, source, clip),
      ),
    );
    return measured ? quality : undefined;
  }

  #edit(
    call: (
      c: ImporterFunctions,
      source: Pointer,
      text: (value: string) => Pointer,
      error: Pointer,
    ) => number,
  ): void {
    const importer = this.#importer;
    this.#call((c, source) =>
      importer.checked((error) => call(c, source, (value) => importer.passText(value), error)),
    );
  }

  /**
   * Any edit as the command line spells it: `edit('close-loop', 'walk')`, `edit('height', 1.8)`.
   * Those with several parts also have methods, which suit names that hold a `=` or a `:`.
   */
  edit(edit: Edit, value?: string | number): void {
    const spelled = typeof value === 'number' ? String(value) : value;
    this.#edit((c, source, text, error) =>
      c.lmb_edit_text(source, text(edit), spelled === undefined ? 0 : text(spelled), error),
    );
  }

  /** Makes the edits of a recipe, one to a line. If one fails, those before it stay. */
  recipe(recipe: string): void {
    this.#edit((c, source, _, error) =>
      c.lmb_edit_recipe(source, this.#passAsFile(RECIPE, recipe), error),
    );
  }

  /** Makes the clip `name` of those seconds of another, or in its place if that is its name. */
  cut(name: string, clip: string, from: number, to: number): void {
    this.#edit((c, source, text, error) =>
      c.lmb_edit_cut(source, text(name), text(clip), from, to, error),
    );
  }

  /** The same, with left and right exchanged. */
  mirror(name: string, clip: string): void {
    this.#edit((c, source, text, error) =>
      c.lmb_edit_mirror(source, text(name), text(clip), error),
    );
  }

  rename(clip: string, name: string): void {
    this.#edit((c, source, text, error) =>
      c.lmb_edit_rename(source, text(clip), text(name), error),
    );
  }

  /** Makes a clip that many times as fast. */
  retime(clip: string, speed: number): void {
    this.#edit((c, source, text, error) => c.lmb_edit_retime(source, text(clip), speed, error));
  }

  /** Marks a moment, such as a footstep, for `Player.onEvent`. */
  addEvent(name: string, clip: string, time: number): void {
    this.#edit((c, source, text, error) =>
      c.lmb_edit_event(source, text(name), text(clip), time, error),
    );
  }

  /** The bytes of a .limber file, which `load()` takes. */
  toLimber(options: CookOptions = {}): Uint8Array<ArrayBuffer> {
    const { textures, graph, checkLoops } = options;
    const importer = this.#importer;
    const graphText = typeof graph === 'object' ? JSON.stringify(graph, null, 2) : graph;
    return this.#call((c, source) => {
      const model = importer.checked((error) => {
        const desc = { textures, checkLoops, graphPath: this.#passAsFile(GRAPH, graphText) };
        return c.lmb_source_cook(source, importer.passStruct(EXPORT_DESC, desc), error);
      });
      try {
        return importer.copied((size) => c.lmb_model_bytes(model, size));
      } finally {
        c.lmb_model_destroy(model);
      }
    });
  }

  /** The bytes of a .glb file. */
  toGlb(options: GlbOptions = {}): Uint8Array<ArrayBuffer> {
    const { compress } = options;
    const importer = this.#importer;
    return this.#call((c, source) =>
      importer.copied((size) =>
        importer.checked((error) =>
          c.lmb_source_glb_bytes(
            source,
            importer.passStruct(EXPORT_DESC, { compress }),
            size,
            error,
          ),
        ),
      ),
    );
  }

  dispose(): void {
    this.#handle?.close();
  }
}
