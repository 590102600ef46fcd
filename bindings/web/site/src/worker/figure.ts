/** Cooks a source, and reads from the model what the page shows of it. */
import { load, type Model } from 'limber';
import type { Source } from 'limber/import';

import type { Clip, Figure, Joint } from '../project/build.js';
import type { ModelFile } from '../project/project.js';

export type ClipOrigin = Pick<Clip, 'id' | 'file'>;

/** Of the clips that a file gave: those of a source from `first` on. */
export function originsIn(source: Source, file: ModelFile, first = 0): ClipOrigin[] {
  const clips = source.describe().clips.slice(first);
  return clips.map((_, place) => ({ id: `${file.id}:${place}`, file: file.id }));
}

function listJoints(model: Model): Joint[] {
  const childDepths: number[] = [];
  return model.joints.flatMap(({ name, parent, kind }, index) => {
    const depth = childDepths[parent] ?? 0;
    childDepths[index] = kind === 'helper' ? depth : depth + 1;
    return kind === 'helper' ? [] : [{ name: name || `joint_${index}`, depth, index }];
  });
}

export async function cookFigure(
  source: Source,
  file: ModelFile,
  origins: readonly ClipOrigin[],
): Promise<Figure> {
  const bytes = source.toLimber({ textures: 'encoded', checkLoops: true });
  const model = await load(bytes);
  const joints = listJoints(model);
  const skinned = [model.findJoint('left_thigh'), ...model.binds].find((joint) =>
    model.binds.includes(joint),
  );
  const figure = {
    file,
    model: new Blob([bytes]),
    joints,
    skinnedJoint: joints.findIndex(({ index }) => index === skinned),
    clips: model.clips.map(({ name, duration, frameRate, looping }, index) => ({
      ...(origins[index] ?? { id: '', file: '' }),
      name: name || `clip_${index}`,
      seconds: duration,
      frameRate,
      isLoop: looping === 'cycle',
    })),
    morphs: model.morphs.map(({ name }, index) => name || `morph_${index}`),
    triangleCount: model.triangleCount,
    height: model.bounds.max[1] - model.bounds.min[1],
    isUnitless: source.describe().unitless,
  };
  model.dispose();
  return figure;
}
