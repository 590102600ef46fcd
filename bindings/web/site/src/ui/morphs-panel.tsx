/** A slider for each morph, which follows the clip until it is moved. */
import { useComputed, useSignal } from '@preact/signals';
import type { JSX } from 'preact';

import type { Build } from '../project/build.js';
import { matchesSearch } from '../project/names.js';
import { count } from '../project/words.js';
import { morphOverrides, morphWeights } from '../state/view.js';
import { Button, Empty, Search, Slider } from './controls.js';

function Morph({ name, index }: { name: string; index: number }): JSX.Element {
  // Computed, so that a morph at rest is not drawn again with every picture.
  const weight = useComputed(
    () => morphOverrides.value.get(index) ?? morphWeights.value[index] ?? 0,
  ).value;
  const set = (value: number): void => {
    morphOverrides.value = new Map(morphOverrides.value).set(index, value);
  };
  return (
    <div>
      <div class="row">
        <span class="name grow">{name}</span>
        <span class="small figures dim">{weight.toFixed(2)}</span>
      </div>
      <Slider label={name} max={1} step={0.01} value={weight} onSlide={set} />
    </div>
  );
}

export function MorphsPanel({ build }: { build: Build }): JSX.Element {
  const search = useSignal('');
  const { morphs } = build.figure;
  if (morphs.length === 0) {
    const text =
      'Morphs, or blend shapes, are how a face smiles or blinks. This character has none.';
    return <Empty icon="morphs" title="No morphs" text={text} />;
  }
  return (
    <div class="section">
      <div class="row">
        <Search label={`Search ${count(morphs.length, 'morph')}`} text={search} />
        <Button
          hint="Let the clip move them again"
          isDisabled={morphOverrides.value.size === 0}
          onPress={() => (morphOverrides.value = new Map())}
        >
          Reset
        </Button>
      </div>
      {morphs.map(
        (name, index) =>
          matchesSearch(name, search.value) && <Morph key={index} name={name} index={index} />,
      )}
    </div>
  );
}
