/** Does the work on the first call. A failure, as of the network, is tried again on the next. */
export function once<T, Arguments extends unknown[]>(
  work: (...values: Arguments) => Promise<T>,
): (...values: Arguments) => Promise<T> {
  let result: Promise<T> | undefined;
  return (...values) =>
    (result ??= work(...values).catch((error: unknown) => {
      result = undefined;
      throw error;
    }));
}
