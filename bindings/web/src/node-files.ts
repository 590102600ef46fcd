/** Node's file system, out of sight of bundlers. It is not minified, which would lose the comments. */
import type * as NodeFiles from 'node:fs';

export function importNodeFiles(name = 'node:fs'): Promise<typeof NodeFiles> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name) as Promise<typeof NodeFiles>;
}
