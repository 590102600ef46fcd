/** What became of each file's skeleton, from limber's mappings. */
import type { Mapping } from 'limber/import';

import type { Skeleton } from '../project/build.js';
import type { ModelFile } from '../project/project.js';

export function skeletonOf(file: ModelFile, mapping: Mapping | undefined): Skeleton {
  const { use = 'copied', body = 'none', roles = [] } = mapping ?? {};
  const named = body === 'humanoid' ? roles.map(({ role, index }) => [role, index] as const) : [];
  const signature = JSON.stringify([use, roles.length > 0 ? roles : file.id]);
  return { file, use, body, roles: Object.fromEntries(named), signature };
}

export function refusedSkeleton(file: ModelFile, refusal: string): Skeleton {
  return { file, use: 'refused', body: 'none', roles: {}, signature: file.id, refusal };
}
