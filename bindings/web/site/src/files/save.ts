/** Hands a file to the browser's downloads. */

/** Some browsers read the blob only once the visitor has said where to save it. */
const KEEP_MILLISECONDS = 60_000;

export function saveFile(name: string, blob: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, KEEP_MILLISECONDS);
}
