/** Small controls that several panels use. */
import type { Signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';

import { Icon, type IconName } from './icon.js';

interface ButtonProps {
  onPress: () => void;
  icon?: IconName;
  /** With no children, it is the button's name too. */
  hint?: string;
  look?: 'primary' | 'quiet';
  isPressed?: boolean;
  isDisabled?: boolean;
  children?: ComponentChildren;
}

/** A disabled one keeps the focus, which the `disabled` attribute would throw away. */
export function Button(props: ButtonProps): JSX.Element {
  const { onPress, icon, hint, look, isPressed, isDisabled, children } = props;
  return (
    <button
      type="button"
      class={`${look ?? ''} ${children ? '' : 'square'}`}
      title={hint}
      aria-label={children ? undefined : hint}
      aria-pressed={isPressed}
      aria-disabled={isDisabled}
      onClick={isDisabled ? undefined : onPress}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface SliderProps {
  label: string;
  value: number;
  /** How a screen reader says the value. */
  spoken?: string;
  min?: number;
  max: number;
  step?: number;
  onSlide: (value: number) => void;
}

export function Slider(props: SliderProps): JSX.Element {
  const { label, value, spoken, min = 0, max, step = 1, onSlide } = props;
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={spoken}
      min={min}
      max={max}
      step={step}
      value={value}
      style={{ '--filled': max > min ? (value - min) / (max - min) : 0 }}
      onInput={(event) => onSlide(event.currentTarget.valueAsNumber)}
    />
  );
}

/** The down arrow leads from it into the panel's list. */
export function Search({ label, text }: { label: string; text: Signal<string> }): JSX.Element {
  const enterList = (event: KeyboardEvent): void => {
    if (event.key === 'ArrowDown' || event.key === 'Enter') {
      event.preventDefault();
      document.querySelector<HTMLElement>('[role=listbox]')?.focus();
    }
  };
  return (
    <div class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={text.value}
        onInput={(event) => (text.value = event.currentTarget.value)}
        onKeyDown={enterList}
      />
    </div>
  );
}

interface EmptyProps {
  icon: IconName;
  title: string;
  text: string;
  children?: ComponentChildren;
}

/** What a place says when it has nothing to show. */
export function Empty({ icon, title, text, children }: EmptyProps): JSX.Element {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h3>{title}</h3>
      <p class="dim">{text}</p>
      {children}
    </div>
  );
}
