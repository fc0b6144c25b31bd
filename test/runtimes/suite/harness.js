// The suite runs in a browser too, so it brings its own assertions.

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export function equal(actual, expected) {
  const [a, b] = [actual, expected].map((value) => JSON.stringify(value));
  if (a !== b) throw new Error(`Expected ${b}, got ${a}`);
}

/** Resolves with what `promise` rejects with. */
export function failureOf(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, got ${JSON.stringify(value)}`)),
    (error) => error,
  );
}

/** Runs `{ name: check }` in order, and gives `{ name: 'ok' }`, or the error in place of 'ok'. */
export async function runChecks(checks) {
  const results = {};
  for (const [name, check] of Object.entries(checks)) {
    let timer;
    const hung = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error('Did not settle')), 20_000);
    });
    try {
      await Promise.race([check(), hung]);
      results[name] = 'ok';
    } catch (error) {
      results[name] = `${error}\n${error?.stack}`;
    }
    clearTimeout(timer);
  }
  return results;
}
