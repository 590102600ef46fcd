/** A character's source, with the first so many steps of a project made. */
import { LimberError } from 'limber';
import type { Source } from 'limber/import';

import type { Build, Skeleton, Warning } from '../project/build.js';
import { jointMapText } from '../project/joint-map.js';
import { fileName } from '../project/names.js';
import type { ModelFile, Project } from '../project/project.js';
import { CLIPS_REFUSED } from '../project/warnings.js';
import { applyEdit } from './edits.js';
import { type ClipOrigin, cookFigure, originsIn } from './figure.js';
import { reportShare, reportStage } from './progress.js';
import type { Download, Format } from './protocol.js';
import { refusedSkeleton, skeletonOf } from './skeletons.js';
import { addClips, openSource } from './sources.js';

/** A step that has been made, or the opening of the character. */
interface Made {
  readonly id: string;
  readonly warnings: readonly Warning[];
  skeleton?: Skeleton;
}

/** What only opening the character again can change. */
function foundationOf(project: Project): string {
  return [project.character.id, project.character.companionsId, jointMapText(project)].join();
}

/** All that an assembly is, but for its source. */
interface State {
  readonly foundation: string;
  /** Gathers what limber says, until a step takes it. */
  readonly heard: Warning[];
  readonly opening: Made;
  steps: Made[];
  origins: readonly ClipOrigin[];
  /** What cooking has said of the files. limber says it only once. */
  flaws: readonly Warning[];
  isAfterEdit: boolean;
}

export class Assembly {
  readonly #source: Source;
  readonly #state: State;
  /** The clip files whose mappings have yet to be asked for. */
  readonly #unmapped = new Map<Made, ModelFile>();

  static async open(project: Project): Promise<Assembly> {
    const { character } = project;
    const heard: Warning[] = [];
    reportStage(`Reading ${fileName(character.path)}`);
    const source = await openSource(character, {
      jointMap: jointMapText(project) || undefined,
      onWarning: (warning) => heard.push(warning),
      onProgress: ({ fraction }) => reportShare(fraction),
    });
    const origins = originsIn(source, character);
    const skeleton = skeletonOf(character, source.mappings()[0]);
    return new Assembly(source, {
      foundation: foundationOf(project),
      heard,
      opening: { id: character.id, skeleton, warnings: heard.splice(0) },
      steps: [],
      origins,
      flaws: [],
      isAfterEdit: false,
    });
  }

  private constructor(source: Source, state: State) {
    this.#source = source;
    this.#state = state;
  }

  #copy(): Assembly {
    return new Assembly(this.#source.copy(), { ...this.#state, steps: [...this.#state.steps] });
  }

  /** Whether more steps would make it that project. A source cannot take any back. */
  leadsTo(project: Project): boolean {
    return (
      this.#state.foundation === foundationOf(project) &&
      this.#state.steps.every(({ id }, place) => project.steps[place]?.id === id)
    );
  }

  /**
   * An edit that is refused throws. A clip file that is refused is only noted. `keep` is given a
   * copy wherever the reading of files has ended, since an undo may come back to there.
   */
  async advanceTo(project: Project, keep: (copy: Assembly) => void): Promise<void> {
    const steps = project.steps.slice(this.#state.steps.length);
    for (const [place, step] of steps.entries()) {
      const isEdit = step.kind !== 'add-clips';
      if (!this.#state.isAfterEdit && (isEdit || place === 0)) {
        this.#noteMappings();
        keep(this.#copy());
      }
      this.#state.heard.length = 0;
      if (isEdit) {
        reportStage('Editing', place, steps.length);
        this.#state.origins = applyEdit(this.#source, step, step.id, this.#state.origins);
        this.#state.steps.push({ id: step.id, warnings: this.#state.heard.splice(0) });
      } else {
        reportStage(`Adding ${fileName(step.file.path)}`, place, steps.length);
        await this.#add(step.file);
      }
      this.#state.isAfterEdit = isEdit;
    }
    this.#noteMappings();
  }

  /** The skeletons of the clip files that gave no clips. */
  fruitless(): Skeleton[] {
    const fruitful = new Set(this.#state.origins.map(({ file }) => file));
    return this.#state.steps.flatMap(({ id, skeleton }) =>
      skeleton && !fruitful.has(id) ? [skeleton] : [],
    );
  }

  /** Only for a step that changed nothing. */
  forget(stepId: string): void {
    this.#state.steps = this.#state.steps.filter(({ id }) => id !== stepId);
  }

  async build(project: Project): Promise<Build> {
    reportStage('Preparing to play');
    this.#state.heard.length = 0;
    const figure = await cookFigure(this.#source, project.character, this.#state.origins);
    const { heard, flaws } = this.#state;
    const known = new Set(flaws.map(({ message }) => message));
    const isSeam = ({ code }: Warning): boolean => code === 'loop-seam';
    const news = heard.filter((warning) => !isSeam(warning) && !known.has(warning.message));
    this.#state.flaws = [...flaws, ...news];
    const made = [this.#state.opening, ...this.#state.steps];
    return {
      project,
      figure,
      skeletons: made.flatMap(({ skeleton }) => skeleton ?? []),
      warnings: [
        ...made.flatMap(({ warnings }) => warnings),
        ...this.#state.flaws,
        ...heard.filter(isSeam),
      ],
    };
  }

  write(format: Format): Download {
    reportStage(`Writing the .${format} file`);
    this.#state.heard.length = 0;
    const bytes = format === 'glb' ? this.#source.toGlb() : this.#source.toLimber();
    return {
      blob: new Blob([bytes], { type: 'application/octet-stream' }),
      warnings: [...this.#state.heard],
    };
  }

  dispose(): void {
    this.#source.dispose();
  }

  async #add(file: ModelFile): Promise<void> {
    try {
      await addClips(this.#source, file);
    } catch (error) {
      if (!(error instanceof LimberError) || error.code === 'memory') {
        throw error;
      }
      const warnings = [{ code: CLIPS_REFUSED, message: error.message }];
      this.#state.steps.push({
        id: file.id,
        warnings,
        skeleton: refusedSkeleton(file, error.message),
      });
      return;
    }
    const made = { id: file.id, warnings: this.#state.heard.splice(0) };
    this.#state.steps.push(made);
    this.#unmapped.set(made, file);
    this.#state.origins = [
      ...this.#state.origins,
      ...originsIn(this.#source, file, this.#state.origins.length),
    ];
  }

  /** It follows each run of files: limber lists all at once, and may forget them at an edit. */
  #noteMappings(): void {
    const mappings = this.#unmapped.size > 0 ? this.#source.mappings().slice(1) : [];
    const byPath = new Map(mappings.map((mapping) => [mapping.path, mapping]));
    for (const [made, file] of this.#unmapped) {
      made.skeleton = skeletonOf(file, byPath.get(file.path));
    }
    this.#unmapped.clear();
  }
}

const MOST_CHECKPOINTS = 8;

let current: Assembly | undefined;
/** Earlier states of `current`, the newest last. They spare it the reading of files again. */
let checkpoints: Assembly[] = [];

function keepCheckpoint(copy: Assembly): void {
  if (checkpoints.push(copy) > MOST_CHECKPOINTS) {
    checkpoints.shift()?.dispose();
  }
}

/** Takes the newest checkpoint that is on the way to a project, and discards those that are not. */
function takeCheckpoint(project: Project): Assembly | undefined {
  checkpoints.filter((each) => !each.leadsTo(project)).forEach((each) => each.dispose());
  checkpoints = checkpoints.filter((each) => each.leadsTo(project));
  return checkpoints.pop();
}

/** Carries on from the last project if it can, so that an edit costs only itself. */
export async function assemble(project: Project): Promise<Assembly> {
  if (!current?.leadsTo(project)) {
    const start = takeCheckpoint(project) ?? (await Assembly.open(project));
    current?.dispose();
    current = start;
  }
  try {
    await current.advanceTo(project, keepCheckpoint);
    return current;
  } catch (error) {
    // The step may have been half made.
    current.dispose();
    current = undefined;
    throw error;
  }
}

export async function buildProject(project: Project): Promise<Build> {
  return (await assemble(project)).build(project);
}
