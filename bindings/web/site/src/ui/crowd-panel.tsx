/** The size of the crowd, and what it costs. */
import type { JSX } from 'preact';

import type { Build } from '../project/build.js';
import { count, threeFigures } from '../project/words.js';
import { CROWD_SIZES, crowdSize, frameTime, isPlaying } from '../state/view.js';
import { Empty, Slider } from './controls.js';

function Reading({ label, value }: { label: string; value: string }): JSX.Element {
  return (
    <div>
      <dt class="small dim">{label}</dt>
      <dd class="figures">{value}</dd>
    </div>
  );
}

function Readings({ triangleCount }: { triangleCount: number }): JSX.Element {
  const time = isPlaying.value ? frameTime.value : undefined;
  const triangles = (triangleCount * crowdSize.value).toLocaleString('en', { notation: 'compact' });
  return (
    <dl class="readings">
      <Reading label="Frame time" value={time ? `${time.frameMilliseconds.toFixed(1)} ms` : '–'} />
      <Reading
        label="Posing them all"
        value={time ? `${time.poseMilliseconds.toFixed(2)} ms` : '–'}
      />
      <Reading
        label="Frames a second"
        value={time ? threeFigures(1000 / time.frameMilliseconds) : '–'}
      />
      <Reading label="Triangles" value={triangles} />
    </dl>
  );
}

export function CrowdPanel({ build }: { build: Build }): JSX.Element {
  const { triangleCount, clips } = build.figure;
  if (triangleCount === 0 || clips.length === 0) {
    const text = 'A crowd takes a character with a mesh and at least one clip.';
    return <Empty icon="crowd" title="No crowd yet" text={text} />;
  }
  const size = count(crowdSize.value, 'character');
  return (
    <div class="section roomy">
      <div>
        <h3 class="figures">{size}</h3>
        <Slider
          label="Size of the crowd"
          spoken={size}
          max={CROWD_SIZES.length - 1}
          value={CROWD_SIZES.findIndex((each) => each === crowdSize.value)}
          onSlide={(place) => (crowdSize.value = CROWD_SIZES[place] ?? crowdSize.value)}
        />
      </div>
      <Readings triangleCount={triangleCount} />
      <p class="small dim">
        {isPlaying.value ? '' : 'Press Play to measure it. '}Every character is posed afresh for
        each frame. The rest of the frame time is drawing, and waiting for your screen.
      </p>
    </div>
  );
}
