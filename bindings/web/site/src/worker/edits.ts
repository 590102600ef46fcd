/** Makes the page's edits with limber's. */
import { LimberError } from 'limber';
import type { Source } from 'limber/import';

import type { ClipId, Edit } from '../project/project.js';
import type { ClipOrigin } from './figure.js';

const SPELLINGS = { loop: 'close-loop', 'in-place': 'in-place', drop: 'drop-clip' } as const;

/** limber takes digits for an index only if no clip is named so. Leading zeros see to that. */
function selector(source: Source, index: number): string {
  const names = source.describe().clips;
  let digits = String(index);
  while (names.includes(digits)) {
    digits = `0${digits}`;
  }
  return digits;
}

function editClip(source: Source, edit: Extract<Edit, { clip: ClipId }>, clip: string): void {
  switch (edit.kind) {
    case 'rename':
      source.rename(clip, edit.name);
      break;
    case 'cut':
      source.cut(edit.name, clip, edit.fromSeconds, edit.toSeconds);
      break;
    case 'mirror':
      source.mirror(edit.name, clip);
      break;
    default:
      source.edit(SPELLINGS[edit.kind], clip);
  }
}

/** Returns the origins of the source's clips as they are afterwards. */
export function applyEdit(
  source: Source,
  edit: Edit,
  id: string,
  origins: readonly ClipOrigin[],
): readonly ClipOrigin[] {
  if (edit.kind === 'height') {
    source.edit('height', edit.metres);
    return origins;
  }
  if (edit.kind === 'upright') {
    source.edit('up', 'auto');
    source.edit('front', 'auto');
    return origins;
  }
  const origin = origins.find((each) => each.id === edit.clip);
  if (!origin) {
    throw new LimberError('argument', 'a clip that was to be edited is no longer there');
  }
  editClip(source, edit, selector(source, origins.indexOf(origin)));
  if (edit.kind === 'drop') {
    return origins.filter((each) => each !== origin);
  }
  return source.describe().clips.length > origins.length
    ? [...origins, { ...origin, id }]
    : origins;
}
