/** What the page is doing, and what came of it. */
import type { JSX } from 'preact';

import { dismiss, type Notice, notice } from '../state/notice.js';
import { build } from '../state/session.js';
import { cancel, progress } from '../state/tasks.js';
import { Button } from './controls.js';
import { Icon } from './icon.js';

function Busy(): JSX.Element | null {
  if (!progress.value) {
    return null;
  }
  const { label, share } = progress.value;
  return (
    <div class="notice busy glass">
      <div class="grow">
        <p class="name">{label}…</p>
        {/* A bar that has had a value cannot be rid of it, so it is made anew. */}
        <progress key={share === undefined} aria-label={label} value={share} />
      </div>
      {build.value && <Button onPress={cancel}>Cancel</Button>}
    </div>
  );
}

function Message({ kind, title, details = [], offers = [] }: Notice): JSX.Element {
  return (
    <div class={`notice glass ${kind}`} role={kind === 'error' ? 'alert' : undefined}>
      <Icon name={kind === 'error' ? 'error' : 'done'} />
      <div class="grow">
        <h3>{title}</h3>
        {details.length > 0 && (
          <ul class="dim">
            {details.map((detail, index) => (
              <li key={index}>{detail}</li>
            ))}
          </ul>
        )}
        {offers.length > 0 && (
          <div class="offers row">
            {offers.map(({ label, run }) => (
              <Button key={label} onPress={run}>
                <span class="name">{label}</span>
              </Button>
            ))}
          </div>
        )}
      </div>
      <Button icon="close" look="quiet" hint="Dismiss" onPress={dismiss} />
    </div>
  );
}

export function Notices(): JSX.Element {
  return (
    <div class="notices">
      <div role="status">{notice.value && <Message {...notice.value} />}</div>
      <Busy />
    </div>
  );
}
