/** The edits that ask something first. */
import { useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

import type { Clip } from '../project/build.js';
import { edit } from '../state/editing.js';
import { cutSpan, scrub, seconds, type Span } from '../state/view.js';
import { Button } from './controls.js';

interface NamingProps {
  verb: string;
  suggestion: string;
  isTaken: (name: string) => boolean;
  /** What else is wrong with the form, if anything. */
  fault?: string;
  onName: (name: string) => void;
  onClose: () => void;
  children?: ComponentChildren;
}

function NamingForm(props: NamingProps): JSX.Element {
  const { verb, suggestion, isTaken, onName, onClose, children } = props;
  const text = useSignal(suggestion);
  const input = useRef<HTMLInputElement>(null);
  const name = text.value.trim();
  const fault = isTaken(name) ? 'Another clip has that name.' : props.fault;

  useLayoutEffect(() => {
    // On a phone the keyboard would cover the other fields.
    if (!children || matchMedia('(pointer: fine)').matches) {
      input.current?.focus();
      input.current?.select();
    }
    input.current?.form?.scrollIntoView({ block: 'nearest' });
  }, []);

  return (
    <form
      class="section footer"
      aria-label={verb}
      onSubmit={(event) => {
        event.preventDefault();
        if (name && !fault) {
          onName(name);
          onClose();
        }
      }}
      onKeyDown={(event) => {
        if (event.key === 'Escape') {
          event.preventDefault();
          onClose();
        }
      }}
    >
      <label class="field">
        <span>Name</span>
        <input
          ref={input}
          type="text"
          autocomplete="off"
          value={text.value}
          onInput={(event) => (text.value = event.currentTarget.value)}
        />
      </label>
      {children}
      <div class="row">
        <p class="grow small fault" aria-live="polite">
          {fault}
        </p>
        <Button onPress={onClose}>Cancel</Button>
        <button type="submit" class="primary" aria-disabled={!name || fault !== undefined}>
          {verb}
        </button>
      </div>
    </form>
  );
}

interface Props extends Pick<NamingProps, 'suggestion' | 'isTaken' | 'onClose'> {
  clip: Clip;
}

export function RenameForm({ clip, ...naming }: Props): JSX.Element {
  const rename = (name: string): void => {
    if (name !== clip.name) {
      edit(`Rename ${clip.name}`, { kind: 'rename', clip: clip.id, name });
    }
  };
  return <NamingForm verb="Rename" onName={rename} {...naming} />;
}

interface EndProps {
  label: string;
  value: number;
  onChange: (seconds: number) => void;
}

/** One end of a cut: typed, or taken from the playhead. */
function CutEnd({ label, value, onChange }: EndProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const shown = Number(value.toFixed(3));

  // Half of a number, such as "1.", must stay as it was typed.
  useLayoutEffect(() => {
    if (input.current && document.activeElement !== input.current) {
      input.current.valueAsNumber = shown;
    }
  }, [shown]);

  return (
    <>
      <label class="field">
        <span>{label} (s)</span>
        <input
          ref={input}
          type="number"
          step="any"
          onInput={({ currentTarget }) => onChange(currentTarget.valueAsNumber || 0)}
        />
      </label>
      <Button
        icon="playhead"
        hint={`${label} at the playhead`}
        onPress={() => onChange(seconds.value)}
      />
    </>
  );
}

export function CutForm({ clip, ...naming }: Props): JSX.Element {
  const span = cutSpan.value ?? { from: 0, to: clip.seconds };

  useLayoutEffect(() => {
    cutSpan.value = { from: 0, to: clip.seconds };
    return () => (cutSpan.value = undefined);
  }, [clip.seconds]);

  const move = (end: keyof Span, time: number): void => {
    const inside = Math.max(0, Math.min(time, clip.seconds));
    cutSpan.value = { ...span, [end]: inside };
    scrub(inside);
  };
  const cut = (name: string): void => {
    const times = { fromSeconds: span.from, toSeconds: span.to };
    edit(`Cut ${clip.name}`, { kind: 'cut', clip: clip.id, name, ...times });
  };
  const fault = span.from < span.to ? undefined : 'It must end after it starts.';

  return (
    <NamingForm verb="Cut" fault={fault} onName={cut} {...naming}>
      <div class="row ends">
        <CutEnd label="Start" value={span.from} onChange={(time) => move('from', time)} />
        <CutEnd label="End" value={span.to} onChange={(time) => move('to', time)} />
      </div>
    </NamingForm>
  );
}
