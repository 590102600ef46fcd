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

export class Assembly {
  readonly #source: Source;
  readonly #foundation: string;
  /** Gathers what limber says, until a step takes it. */
  readonly #heard: Warning[];
  readonly #opening: Made;
  #steps: Made[] = [];
  #origins: readonly ClipOrigin[];
  /** The clip files whose mappings have yet to be asked for. */
  readonly #unmapped = new Map<Made, ModelFile>();

  static async open(project: Project): Promise<Assembly> {
    const heard: Warning[] = [];
    reportStage(`Reading ${fileName(project.character.path)}`);
    const source = await openSource(project.character, {
      jointMap: jointMapText(project) || undefined,
      onWarning: (warning) => heard.push(warning),
      onProgress: ({ fraction }) => reportShare(fraction),
    });
    return new Assembly(source, project, heard);
  }

  private constructor(source: Source, project: Project, heard: Warning[]) {
    const { character } = project;
    this.#source = source;
    this.#foundation = foundationOf(project);
    this.#heard = heard;
    this.#origins = originsIn(source, character);
    const skeleton = skeletonOf(character, source.mappings()[0]);
    this.#opening = { id: character.id, skeleton, warnings: heard.splice(0) };
  }

  /** Whether more steps would make it that project. A source cannot take any back. */
  leadsTo(project: Project): boolean {
    return (
      this.#foundation === foundationOf(project) &&
      this.#steps.every(({ id }, place) => project.steps[place]?.id === id)
    );
  }

  /** An edit that is refused throws. A clip file that is refused is only noted. */
  async advanceTo(project: Project): Promise<void> {
    const steps = project.steps.slice(this.#steps.length);
    for (const [place, step] of steps.entries()) {
      this.#heard.length = 0;
      if (step.kind === 'add-clips') {
        reportStage(`Adding ${fileName(step.file.path)}`, place, steps.length);
        await this.#add(step.file);
      } else {
        reportStage('Editing', place, steps.length);
        this.#noteMappings();
        this.#origins = applyEdit(this.#source, step, step.id, this.#origins);
        this.#steps.push({ id: step.id, warnings: this.#heard.splice(0) });
      }
    }
    this.#noteMappings();
  }

  /** The skeletons of the clip files that gave no clips. */
  fruitless(): Skeleton[] {
    const fruitful = new Set(this.#origins.map(({ file }) => file));
    return this.#steps.flatMap(({ id, skeleton }) =>
      skeleton && !fruitful.has(id) ? [skeleton] : [],
    );
  }

  /** Only for a step that changed nothing. */
  forget(stepId: string): void {
    this.#steps = this.#steps.filter(({ id }) => id !== stepId);
  }

  async build(project: Project): Promise<Build> {
    reportStage('Preparing to play');
    this.#heard.length = 0;
    const figure = await cookFigure(this.#source, project.character, this.#origins);
    const made = [this.#opening, ...this.#steps];
    return {
      project,
      figure,
      skeletons: made.flatMap(({ skeleton }) => skeleton ?? []),
      warnings: [...made.flatMap(({ warnings }) => warnings), ...this.#heard],
    };
  }

  write(format: Format): Download {
    reportStage(`Writing the .${format} file`);
    this.#heard.length = 0;
    const bytes = format === 'glb' ? this.#source.toGlb() : this.#source.toLimber();
    return {
      blob: new Blob([bytes], { type: 'application/octet-stream' }),
      warnings: [...this.#heard],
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
      this.#steps.push({ id: file.id, warnings, skeleton: refusedSkeleton(file, error.message) });
      return;
    }
    const made = { id: file.id, warnings: this.#heard.splice(0) };
    this.#steps.push(made);
    this.#unmapped.set(made, file);
    this.#origins = [...this.#origins, ...originsIn(this.#source, file, this.#origins.length)];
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

let current: Assembly | undefined;

/** Carries on from the last project if it can, so that an edit costs only itself. */
export async function assemble(project: Project): Promise<Assembly> {
  if (!current?.leadsTo(project)) {
    const opened = await Assembly.open(project);
    current?.dispose();
    current = opened;
  }
  await current.advanceTo(project);
  return current;
}

export async function buildProject(project: Project): Promise<Build> {
  return (await assemble(project)).build(project);
}
