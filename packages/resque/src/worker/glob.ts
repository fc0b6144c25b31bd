// Ruby's `File.fnmatch?` with no flags, which is how Resque matches the names of queues.

const TOKEN = /\[([!^]?)((?:\\.|[^\\\]])*)\]|\\.|./gsu;
const MEMBER_OR_RANGE = /\\?(.)(?:-\\?(.))?/gsu;

export const isGlob = (text: string): boolean => /[*?[]/.test(text);

const literal = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;

function setToSource(members: string): string {
  return members.replace(MEMBER_OR_RANGE, (_, first: string, last: string = first) => {
    // A range that runs backwards holds only its two ends.
    const joiner = first.codePointAt(0)! < last.codePointAt(0)! ? '-' : '';
    return literal(first) + joiner + literal(last);
  });
}

function tokenToSource(token: string, negation: string, members: string | undefined): string {
  if (members !== undefined) return `[${negation && '^'}${setToSource(members)}]`;
  if (token === '*') return '.*';
  if (token === '?') return '.';
  // A set that is never closed matches nothing, and a backslash at the end is ignored.
  if (token === '[') return '[]';
  if (token === '\\') return '';
  return literal(token.replace(/^\\/, ''));
}

export function globToRegExp(glob: string): RegExp {
  // As in a shell, no wildcard matches a dot at the start.
  const start = /^\\?\./.test(glob) ? '^' : '^(?!\\.)';
  return new RegExp(`${start}${glob.replace(TOKEN, tokenToSource)}$`, 'su');
}
