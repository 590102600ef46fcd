/** The tabs beside the stage. */
import type { FunctionComponent, JSX } from 'preact';

import type { Build } from '../project/build.js';
import { groupWarnings } from '../project/warnings.js';
import { build } from '../state/session.js';
import { type Tab, tab } from '../state/view.js';
import { BonesPanel } from './bones-panel.js';
import { ClipsPanel } from './clips-panel.js';
import { CrowdPanel } from './crowd-panel.js';
import { Icon } from './icon.js';
import { placeAfterKey } from './keys.js';
import { MapPanel } from './map-panel.js';
import { MorphsPanel } from './morphs-panel.js';
import { WarningsPanel } from './warnings-panel.js';

const TABS: Record<Tab, { label: string; Content: FunctionComponent<{ build: Build }> }> = {
  clips: { label: 'Clips', Content: ClipsPanel },
  bones: { label: 'Skeleton', Content: BonesPanel },
  morphs: { label: 'Morphs', Content: MorphsPanel },
  map: { label: 'Joint map', Content: MapPanel },
  crowd: { label: 'Crowd', Content: CrowdPanel },
  warnings: { label: 'Warnings', Content: WarningsPanel },
};

const ORDER = Object.keys(TABS) as Tab[];

function moveAmongTabs(event: KeyboardEvent): void {
  const next = ORDER[placeAfterKey(event, ORDER.indexOf(tab.value), ORDER.length, 'row') ?? -1];
  if (next) {
    tab.value = next;
    document.getElementById(`tab-${next}`)?.focus();
  }
}

export function Panel(): JSX.Element {
  const { Content } = TABS[tab.value];
  const warningCount = groupWarnings(build.value?.warnings ?? []).length;
  return (
    <aside class="panel">
      <div role="tablist" aria-label="Panels" onKeyDown={moveAmongTabs}>
        {ORDER.map((each) => (
          <button
            key={each}
            id={`tab-${each}`}
            type="button"
            role="tab"
            aria-selected={each === tab.value}
            aria-controls="tab-content"
            tabIndex={each === tab.value ? 0 : -1}
            onClick={() => (tab.value = each)}
          >
            <Icon name={each} />
            {TABS[each].label}
            {each === 'warnings' && warningCount > 0 && <span class="badge">{warningCount}</span>}
          </button>
        ))}
      </div>
      <div id="tab-content" role="tabpanel" aria-labelledby={`tab-${tab.value}`}>
        {build.value && <Content key={build.value.project.character.id} build={build.value} />}
      </div>
    </aside>
  );
}
