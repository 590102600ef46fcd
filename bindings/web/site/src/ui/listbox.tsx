/** A list with one chosen item, which is a single stop for the Tab key however long it is. */
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId } from 'preact/hooks';

import { placeAfterKey } from './keys.js';

interface Props<T> {
  label: string;
  items: readonly T[];
  chosen: T | undefined;
  onChoose: (item: T) => void;
  /** What further keys do, by their names. */
  keys?: Readonly<Record<string, () => void>>;
  show: (item: T) => ComponentChildren;
}

export function Listbox<T>({ label, items, chosen, onChoose, keys, show }: Props<T>): JSX.Element {
  const id = useId();
  const place = chosen === undefined ? -1 : items.indexOf(chosen);

  useEffect(() => {
    document.getElementById(`${id}-${place}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, place, items.length]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const next = items[placeAfterKey(event, place, items.length, 'column') ?? -1];
    if (next !== undefined) {
      onChoose(next);
    } else if (place >= 0) {
      keys?.[event.key]?.();
    }
  };

  return (
    <ul
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={place < 0 ? undefined : `${id}-${place}`}
      onKeyDown={onKeyDown}
    >
      {items.map((item, index) => (
        <li
          key={index}
          id={`${id}-${index}`}
          role="option"
          aria-selected={index === place}
          onClick={() => onChoose(item)}
        >
          {show(item)}
        </li>
      ))}
    </ul>
  );
}
