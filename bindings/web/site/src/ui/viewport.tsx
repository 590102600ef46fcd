/** The canvas that the stage draws in, and picking joints on it. */
import { type Signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

import { Stage } from '../stage/stage.js';
import { pickJoint } from '../state/joints.js';
import { drawn, figure } from '../state/view.js';
import { Empty } from './controls.js';

/** A pointer that moves further than this is orbiting. */
const CLICK_PIXELS = 5;

interface Hover {
  readonly name: string;
  readonly x: number;
  readonly y: number;
}

export function Viewport({ stage }: { stage: Signal<Stage | undefined> }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressed = useRef({ x: 0, y: 0 });
  const hover = useSignal<Hover | undefined>(undefined);
  const lacksWebGl = useSignal(false);

  useEffect(() => {
    try {
      stage.value = canvas.current ? new Stage(canvas.current) : undefined;
    } catch {
      lacksWebGl.value = true;
    }
  }, [stage, lacksWebGl]);

  if (lacksWebGl.value) {
    const text = 'This browser has no WebGL 2. You can still open, edit and download files.';
    return <Empty icon="error" title="Nothing can be drawn" text={text} />;
  }

  const onPointerMove = ({ offsetX: x, offsetY: y, buttons }: PointerEvent): void => {
    const joint = buttons ? undefined : figure.value?.joints[stage.value?.jointAt(x, y) ?? -1];
    hover.value = joint && { name: joint.name, x, y };
  };
  const onClick = ({ offsetX: x, offsetY: y }: MouseEvent): void => {
    const joint = stage.value?.jointAt(x, y);
    const moved = Math.hypot(x - pressed.current.x, y - pressed.current.y);
    if (joint !== undefined && moved < CLICK_PIXELS) {
      pickJoint(joint);
    }
  };

  return (
    <>
      <canvas
        ref={canvas}
        class={hover.value ? 'can-pick' : ''}
        tabIndex={0}
        role="application"
        aria-label="Stage. The arrow keys orbit, plus and minus zoom, and Home resets the view."
        aria-busy={!drawn.value || drawn.value !== figure.value}
        onPointerDown={({ offsetX: x, offsetY: y }) => (pressed.current = { x, y })}
        onPointerMove={onPointerMove}
        onPointerLeave={() => (hover.value = undefined)}
        onClick={onClick}
      />
      {hover.value && (
        <p
          class="joint-label name small"
          style={{ left: `${hover.value.x}px`, top: `${hover.value.y}px` }}
        >
          {hover.value.name}
        </p>
      )}
    </>
  );
}
