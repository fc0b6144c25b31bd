const MAX_LENGTH = 1000;

/** Lists and servers choose this text, so it must not steer the terminal, nor show a password. */
export function printable(text: string): string {
  const masked = text.replace(/(:\/\/[^\s/:@]*:)[^\s/]*@/g, '$1***@');
  const half = MAX_LENGTH / 2;
  const short =
    masked.length > MAX_LENGTH ? `${masked.slice(0, half)}…${masked.slice(-half)}` : masked;
  return short.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}
