/** The values of C's `lmb_status`, from 1. */
export const ERROR_CODES = [
  'file',
  'damaged',
  'unsupported',
  'limit',
  'memory',
  'argument',
  'cancelled',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** What limber throws. The message names the file, the place and the cause. */
export class LimberError extends Error {
  override readonly name = 'LimberError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Something that was repaired, guessed or left out. docs/warnings.md lists the codes. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The index of a name in a list, or of the last that has it. An index stands for itself. */
export function indexIn(names: readonly string[], wanted: string | number, what: string): number {
  const index = typeof wanted === 'number' ? wanted : names.lastIndexOf(wanted);
  if (names[index] === undefined) {
    const shown = names.slice(0, 12).map((name) => JSON.stringify(name));
    const choice = shown.join(', ') + (names.length > shown.length ? ' and more' : '');
    const advice = choice ? `try ${choice}` : 'there are none';
    throw new LimberError('argument', `there is no ${what} ${JSON.stringify(wanted)}; ${advice}`);
  }
  return index;
}
