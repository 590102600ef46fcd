/** limber's warnings, by kind, with what each means to a visitor and what to do about it. */
import type { Build, Warning } from './build.js';

export interface WarningGroup {
  readonly title: string;
  readonly advice?: string;
  readonly messages: string[];
}

/** The page's own code. To limber it is an error, but the page keeps such a file. */
export const CLIPS_REFUSED = 'clips-refused';

type Explanation = Omit<WarningGroup, 'messages'>;

const LEFT_OUT = { title: 'Something in the file is left out' };
const MATERIAL = { title: 'A material does not look quite as it was made' };
const CHECK_MAP = 'See under Joint map that each role has the right joint.';

/** By the codes of docs/warnings.md. */
const EXPLANATIONS: Readonly<Record<string, Explanation>> = {
  [CLIPS_REFUSED]: {
    title: 'A clip file does not fit the character',
    advice: 'If both are humanoids, pick their joints under Joint map.',
  },
  'clip-dropped': { title: 'A clip is too large, and is left out' },
  'feature-not-read': LEFT_OUT,
  'floor-guessed': {
    title: 'A clip never touches the floor',
    advice: 'Its height above the floor is a guess.',
  },
  'frame-count-wrong': { title: 'A file miscounts its own frames' },
  'frame-rate-guessed': {
    title: 'A file does not say how fast it plays',
    advice: 'Its clip may be too fast or too slow.',
  },
  'geometry-dropped': LEFT_OUT,
  'graph-dropped': { title: 'The animation graph is left out' },
  'keys-dropped': { title: 'Part of a clip is not played' },
  'loop-seam': {
    title: 'A loop jumps where it repeats',
    advice: 'Choose the clip under Clips, and press Loop.',
  },
  'material-approximated': MATERIAL,
  'material-missing': {
    title: 'A material was not found',
    advice: 'If it has a file of its own, drop that on the page.',
  },
  'material-unreadable': { title: "A material's file is damaged" },
  'mirror-inexact': {
    title: 'A mirrored clip is not exact',
    advice: "The character's two sides differ.",
  },
  'neutral-pose-guessed': {
    title: 'limber had to guess how a skeleton stands',
    advice: 'The back and the head may lean a little.',
  },
  'no-clips': { title: 'A file has no clips in it' },
  'normal-map-is-heights': MATERIAL,
  'retarget-doubtful': { title: 'A retargeted clip may look wrong', advice: CHECK_MAP },
  'texture-missing': {
    title: 'A texture was not found',
    advice: 'Drop the image, or its folder, on the page.',
  },
  'texture-unreadable': {
    title: 'A texture could not be read',
    advice: 'Save it again as PNG or JPEG.',
  },
  'tracks-unmatched': {
    title: 'A clip moves parts that the character lacks',
    advice: 'The rest of it plays.',
  },
  'travel-dropped': {
    title: 'A loop slides back to where it began',
    advice: "Cut it from one footfall to the same foot's next, and then loop that.",
  },
  'weights-missing': { title: 'Part of the skin does not follow the skeleton' },
  'weights-repaired': { title: "The skin's weights were mended" },
};

const OTHER: Explanation = { title: 'Worth knowing' };

export function groupWarnings(warnings: readonly Warning[]): WarningGroup[] {
  const groups = new Map<Explanation, WarningGroup>();
  for (const { code, message } of warnings) {
    const explanation = EXPLANATIONS[code] ?? OTHER;
    const group = groups.get(explanation) ?? { ...explanation, messages: [] };
    if (!group.messages.includes(message)) {
      group.messages.push(message);
    }
    groups.set(explanation, group);
  }
  return [...groups.values()];
}

/** The messages of the warnings that one build has and the other lacks. */
export function warningsOnlyIn(build: Build, other: Build | undefined): string[] {
  const known = new Set(other?.warnings.map(({ message }) => message));
  return build.warnings.map(({ message }) => message).filter((message) => !known.has(message));
}
