/** Finding a model's joints and clips. Each caller brings a pointer to the model that it knows to be good. */
import { indexIn, namesOf } from '../names.js';
import type { Pointer } from '../wasm/module.js';
import { runtime } from './instance.js';
import type { Clip, Joint } from './types.js';

/** By name or by role, or else -1. */
export function findJoint(model: Pointer, name: string): number {
  return runtime.scope(() => {
    const text = runtime.passText(name);
    const joint = runtime.c.lmb_model_find_joint(model, text);
    return joint >= 0 ? joint : runtime.c.lmb_model_find_role(model, text);
  });
}

export function jointIndex(
  joints: readonly Joint[],
  model: Pointer,
  joint: string | number,
): number {
  const found = typeof joint === 'string' ? findJoint(model, joint) : joint;
  return joints[found] ? found : indexIn(namesOf(joints), joint, 'joint');
}

/** Of several clips with one name it is the last, as in C. */
export function clipPointer(
  clips: readonly Clip[],
  model: Pointer,
  clip: string | number,
): Pointer {
  return runtime.c.lmb_model_clip(model, indexIn(namesOf(clips), clip, 'clip'));
}
