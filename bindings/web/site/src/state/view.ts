/** What the visitor is looking at. None of it is undone, or goes into a download. */
import { computed, effect, signal } from '@preact/signals';

import type { Figure } from '../project/build.js';
import type { ClipId } from '../project/project.js';
import { build } from './session.js';

export type Tab = 'clips' | 'bones' | 'morphs' | 'map' | 'crowd' | 'warnings';

export const tab = signal<Tab>('clips');

/** The clip file whose joints are being picked. It stands in for the character meanwhile. */
export const inspected = signal<Figure | undefined>(undefined);

/** Who is on the stage. */
export const figure = computed(
  () => (tab.value === 'map' ? inspected.value : undefined) ?? build.value?.figure,
);

/** Who was in the last picture. */
export const drawn = signal<Figure | undefined>(undefined);

// ---- Playing ----

export const chosenClip = signal<ClipId | undefined>(undefined);

export const clip = computed(() => {
  const clips = figure.value?.clips ?? [];
  return clips.find((each) => each.id === chosenClip.value) ?? clips[0];
});

export const isPlaying = signal(!matchMedia('(prefers-reduced-motion: reduce)').matches);
export const speed = signal(1);
export const seconds = signal(0);

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The seconds that a cut would keep. Only they are played, as a preview. */
export const cutSpan = signal<Span | undefined>(undefined);

/** Plays on, round and round. */
export function advance(step: number): void {
  const { from, to } = cutSpan.value ?? { from: 0, to: clip.value?.seconds ?? 0 };
  if (step > 0 && to > from) {
    seconds.value = from + (Math.max(0, seconds.value + step - from) % (to - from));
  }
}

export function scrub(to: number): void {
  isPlaying.value = false;
  seconds.value = to;
}

export function togglePlaying(): void {
  isPlaying.value = !isPlaying.value;
}

// ---- Looking inside ----

export const showBones = signal(false);
export const showWeights = signal(false);

/** By its place in the figure's list. */
export const chosenJoint = signal<number | undefined>(undefined);

/** Weights that the visitor has set, by morph. They win over the clip's. */
export const morphOverrides = signal<ReadonlyMap<number, number>>(new Map());

/** As the stage last posed them. */
export const morphWeights = signal<readonly number[]>([]);

// ---- The crowd ----

export const CROWD_SIZES = [5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000] as const;

/** Only the visitor makes a crowd heavier than this, since it could stall a phone. */
const MOST_TRIANGLES_UNASKED = 2e6;

export const crowdSize = signal<number>(100);

export interface FrameTime {
  readonly frameMilliseconds: number;
  /** The part of that which limber takes. */
  readonly poseMilliseconds: number;
}

export const frameTime = signal<FrameTime | undefined>(undefined);

// ---- What does not outlast its subject ----

const fileId = computed(() => figure.value?.file.id);
const clipId = computed(() => clip.value?.id);

effect(() => {
  if (fileId.value !== undefined) {
    chosenJoint.value = undefined;
    morphOverrides.value = new Map();
  }
});

effect(() => {
  if (clipId.value !== undefined) {
    seconds.value = 0;
  }
});

const triangleCount = computed(() => build.value?.figure.triangleCount ?? 0);

effect(() => {
  const most = Math.min(crowdSize.peek(), MOST_TRIANGLES_UNASKED / triangleCount.value);
  crowdSize.value = CROWD_SIZES.filter((size) => size <= most).at(-1) ?? CROWD_SIZES[0];
});
