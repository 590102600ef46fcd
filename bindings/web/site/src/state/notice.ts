/** The one message that the page is showing, if any. */
import { signal } from '@preact/signals';

export interface Offer {
  readonly label: string;
  readonly run: () => void;
}

export interface Notice {
  readonly kind: 'news' | 'error';
  readonly title: string;
  readonly details?: readonly string[];
  readonly offers?: readonly Offer[];
}

const NEWS_MILLISECONDS = 4000;
const OFFER_MILLISECONDS = 15_000;

export const notice = signal<Notice | undefined>(undefined);

/** Plain news goes by itself. Errors and details stay. */
export function announce(message: Notice): void {
  notice.value = message;
  if (message.kind === 'news' && !message.details?.length) {
    setTimeout(
      () => {
        if (notice.value === message) {
          dismiss();
        }
      },
      message.offers?.length ? OFFER_MILLISECONDS : NEWS_MILLISECONDS,
    );
  }
}

export function announceFailure(title: string, error: unknown): void {
  const reason = error instanceof Error ? error.message : String(error);
  announce({ kind: 'error', title, details: [reason] });
}

export function dismiss(): void {
  notice.value = undefined;
}
