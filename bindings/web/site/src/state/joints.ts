/** What the stage shows of the skeleton in each tab, and what a click on a joint means there. */
import { computed } from '@preact/signals';

import * as mapping from './mapping.js';
import * as view from './view.js';

const isMapping = computed(() => view.tab.value === 'map');
const hasSkin = computed(() => (view.figure.value?.triangleCount ?? 0) > 0);

export const showsCrowd = computed(
  () => view.tab.value === 'crowd' && hasSkin.value && view.clip.value !== undefined,
);

export const mustShowBones = computed(
  () => isMapping.value || view.tab.value === 'bones' || !hasSkin.value,
);

export const showsBones = computed(
  () => !showsCrowd.value && (mustShowBones.value || view.showBones.value),
);

export const canShowWeights = computed(() => hasSkin.value && !showsCrowd.value);
export const showsWeights = computed(() => canShowWeights.value && view.showWeights.value);

/** The one that stands out on the stage. Weights are always some joint's. */
export const markedJoint = computed(() => {
  const figure = view.figure.value;
  if (isMapping.value) {
    return figure?.joints[mapping.roles.value[mapping.chosenRole.value] ?? -1];
  }
  const fallback = showsWeights.value ? figure?.skinnedJoint : undefined;
  return figure?.joints[view.chosenJoint.value ?? fallback ?? -1];
});

/** By its place in the figure's list. */
export function pickJoint(place: number): void {
  if (isMapping.value) {
    mapping.pickJointForRole(place);
  } else {
    view.chosenJoint.value = place;
    view.showWeights.value = true;
  }
}
