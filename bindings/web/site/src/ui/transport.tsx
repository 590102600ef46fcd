/** Playing, pausing and scrubbing. */
import type { JSX } from 'preact';

import type { Clip } from '../project/build.js';
import { inSeconds } from '../project/words.js';
import * as view from '../state/view.js';
import { Button, Slider } from './controls.js';

const SPEEDS = [0.1, 0.25, 0.5, 1, 2];

/** Apart from the rest, since it changes with every picture. It moves a frame at a time. */
function Timeline({ clip }: { clip: Clip }): JSX.Element {
  const frameCount = Math.max(1, Math.round(clip.seconds * clip.frameRate));
  const seconds = Math.min(view.seconds.value, clip.seconds);
  const share = (time: number): number => (clip.seconds > 0 ? time / clip.seconds : 0);
  const kept = view.cutSpan.value;
  return (
    <>
      <div class="timeline grow">
        {kept && (
          <div class="kept" style={{ '--from': share(kept.from), '--to': share(kept.to) }} />
        )}
        <Slider
          label="Time"
          spoken={inSeconds(seconds)}
          max={frameCount}
          value={Math.round(share(seconds) * frameCount)}
          onSlide={(frame) => view.scrub((frame / frameCount) * clip.seconds)}
        />
      </div>
      <p class="figures small">
        {seconds.toFixed(2)}
        <span class="length dim"> / {inSeconds(clip.seconds)}</span>
      </p>
    </>
  );
}

export function Transport({ clip }: { clip: Clip }): JSX.Element {
  const isPlaying = view.isPlaying.value;
  return (
    <div class="transport glass row">
      <Button
        icon={isPlaying ? 'pause' : 'play'}
        look="primary"
        hint={isPlaying ? 'Pause' : 'Play'}
        onPress={view.togglePlaying}
      />
      {view.tab.value === 'crowd' ? (
        <p class="grow dim">Each has its own clip and time</p>
      ) : (
        <>
          <p class="name">{clip.name}</p>
          <Timeline clip={clip} />
        </>
      )}
      <select
        aria-label="Speed"
        value={view.speed.value}
        onChange={(event) => (view.speed.value = Number(event.currentTarget.value))}
      >
        {SPEEDS.map((speed) => (
          <option key={speed} value={speed}>
            {speed}×
          </option>
        ))}
      </select>
    </div>
  );
}
