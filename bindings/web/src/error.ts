export type ErrorCode =
  'file' | 'damaged' | 'unsupported' | 'limit' | 'memory' | 'argument' | 'cancelled';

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
