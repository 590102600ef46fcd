/** Moving through a row or a column of things by keyboard. */

const PAGE = 10;

/** Where a key leads from `place`, which is -1 for nowhere. Undefined if it is not such a key. */
export function placeAfterKey(
  event: KeyboardEvent,
  place: number,
  count: number,
  direction: 'row' | 'column',
): number | undefined {
  const places: Record<string, number> =
    direction === 'row'
      ? { ArrowLeft: (place + count - 1) % count, ArrowRight: (place + 1) % count }
      : { ArrowUp: place - 1, ArrowDown: place + 1, PageUp: place - PAGE, PageDown: place + PAGE };
  const next = { ...places, Home: 0, End: count - 1 }[event.key];
  if (next === undefined || count === 0) {
    return undefined;
  }
  event.preventDefault();
  return Math.max(0, Math.min(next, count - 1));
}
