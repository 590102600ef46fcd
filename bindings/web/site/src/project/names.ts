/** The parts of a path, and names that nothing else has. */

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** With its dot, or empty. */
export function extension(path: string): string {
  return /\.[^./]+$/.exec(path)?.[0] ?? '';
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extension(path).length);
}

/** `wanted`, or else that with the lowest number that makes it free. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let number = 2; isTaken(name); number++) {
    name = `${wanted}_${number}`;
  }
  return name;
}

/** Whether a name has every word of a search, in any order and letter case. */
export function matchesSearch(name: string, search: string): boolean {
  const lower = name.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lower.includes(word));
}
