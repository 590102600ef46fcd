/** All that was repaired, guessed or left out. */
import type { JSX } from 'preact';

import type { Build } from '../project/build.js';
import { groupWarnings } from '../project/warnings.js';
import { count } from '../project/words.js';
import { Empty } from './controls.js';
import { Icon } from './icon.js';

const MOST_UNFOLDED = 2;

export function WarningsPanel({ build }: { build: Build }): JSX.Element {
  if (build.warnings.length === 0) {
    return (
      <Empty icon="done" title="All is well" text="Nothing was repaired, guessed or left out." />
    );
  }
  return (
    <div class="section">
      {groupWarnings(build.warnings).map(({ title, advice, messages }) => (
        <section key={title} class="warning">
          <h3 class="row">
            <Icon name="warnings" />
            {title}
          </h3>
          {advice && <p>{advice}</p>}
          <details class="small" open={messages.length <= MOST_UNFOLDED}>
            <summary>{count(messages.length, 'case')}</summary>
            <ul class="dim">
              {messages.map((message) => (
                <li key={message}>{message}</li>
              ))}
            </ul>
          </details>
        </section>
      ))}
    </div>
  );
}
