/** A button that opens a few choices, each with a line that explains it. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

import { Icon, type IconName } from './icon.js';
import { placeAfterKey } from './keys.js';

export interface Choice {
  readonly label: string;
  readonly detail: string;
  readonly run: () => void;
}

interface Props {
  label: string;
  icon: IconName;
  look?: 'primary';
  choices: readonly Choice[];
}

export function Menu({ label, icon, look, choices }: Props): JSX.Element {
  const isOpen = useSignal(false);
  const opener = useRef<HTMLButtonElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const items = (): HTMLElement[] => [...(list.current?.querySelectorAll('button') ?? [])];

  useLayoutEffect(() => items()[0]?.focus(), [isOpen.value]);

  const close = (): void => {
    opener.current?.focus();
    isOpen.value = false;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const place = items().indexOf(event.target as HTMLElement);
    items()[placeAfterKey(event, place, choices.length, 'column') ?? -1]?.focus();
    if (event.key === 'Escape' && isOpen.value) {
      event.preventDefault();
      close();
    }
  };

  return (
    <div
      class="menu"
      onKeyDown={onKeyDown}
      // Safari gives a clicked button no focus, which would close the menu before the click.
      onMouseDown={(event) => event.preventDefault()}
      onFocusOut={(event) => {
        isOpen.value &&= event.currentTarget.contains(event.relatedTarget as Node | null);
      }}
    >
      <button
        ref={opener}
        type="button"
        class={look}
        aria-haspopup="menu"
        aria-expanded={isOpen.value}
        onClick={() => (isOpen.value = !isOpen.value)}
      >
        <Icon name={icon} />
        {label}
      </button>
      {isOpen.value && (
        <div ref={list} class="menu-items" role="menu" aria-label={label}>
          {choices.map((choice) => (
            <button
              key={choice.label}
              type="button"
              role="menuitem"
              tabIndex={-1}
              onClick={() => {
                close();
                choice.run();
              }}
            >
              <span>{choice.label}</span>
              <span class="small dim">{choice.detail}</span>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
