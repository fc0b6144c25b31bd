// HTTP allows only whole seconds, but servers send fractions too.
const SECONDS = /^\d+(\.\d+)?$/;
// `Date.parse` finds a date in almost anything ("-1", "soon 5"), so it only sees HTTP's three forms.
const DATE_IN_GMT = /^[a-z]{3,9}, \d\d?[ -][a-z]{3}[ -]\d\d(\d\d)? \d\d:\d\d:\d\d (GMT|UTC)$/i;
const DATE_WITHOUT_ZONE = /^[a-z]{3} [a-z]{3} [ \d]?\d \d\d:\d\d:\d\d \d{4}$/i;

/**
 * Turns a `Retry-After` header, in seconds or as an HTTP date, into milliseconds from now.
 * A past date gives 0; a missing header, a negative number or junk gives `undefined`.
 */
export function parseRetryAfter(header: string | null | undefined): number | undefined {
  const text = String(header).trim();
  if (SECONDS.test(text)) return Math.round(Number(text) * 1000);

  let time = NaN;
  if (DATE_IN_GMT.test(text)) time = Date.parse(text);
  else if (DATE_WITHOUT_ZONE.test(text)) time = Date.parse(`${text} GMT`);
  // A date is on the wall clock, unlike every other time in Weir.
  return Number.isNaN(time) ? undefined : Math.max(0, time - Date.now());
}
