import { type BadLine, ListError } from './entry.js';

export interface Line {
  /** Its number, from 1. */
  line: number;
  text: string;
}

/** Longer lines are cut just past this, so that a file with no line breaks cannot fill memory. */
export const MAX_LINE_LENGTH = 65_536;

/** What is given by mistake for a list, by its first bytes. */
const NOT_TEXT = new Map([
  ['PK\x03\x04', 'a spreadsheet or a zip archive: export it as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel or Word document: export it as CSV'],
  ['\x1f\x8b', 'compressed: unpack it first'],
  ['%PDF', 'a PDF'],
  ['{\\rt', 'rich text: save it as plain text'],
]);
const SIGNATURE_BYTES = 4;

export const isBlank = (text: string): boolean => /^[\s,;|"]*$/.test(text);
export const isComment = (text: string): boolean => /^\s*"?#/.test(text);

export function tooLong(line: number): BadLine {
  return { line, problem: `longer than ${MAX_LINE_LENGTH} characters` };
}

/** The lines of a text in UTF-8 or UTF-16, ended by LF, CRLF or CR. */
export async function* readLines(input: AsyncIterable<Uint8Array>): AsyncGenerator<Line> {
  let line = 0;
  let rest = '';
  let endedInCr = false;
  for await (const part of decode(input)) {
    if (part === '') continue;
    const lines = (rest + (endedInCr ? part.replace(/^\n/, '') : part)).split(/\r\n|\r|\n/);
    endedInCr = part.endsWith('\r');
    rest = lines.pop()!.slice(0, MAX_LINE_LENGTH + 1);
    // Lists that were joined with `cat` have a byte-order mark at each joint.
    for (const text of lines) yield { line: ++line, text: text.replace(/^\uFEFF/, '') };
  }
  if (rest !== '') yield { line: line + 1, text: rest };
}

async function* decode(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let start = Buffer.alloc(0);
  for await (const chunk of input) {
    if (decoder) yield decoder.decode(chunk, { stream: true });
    else if ((start = Buffer.concat([start, chunk])).length >= SIGNATURE_BYTES) {
      decoder = new TextDecoder(detectEncoding(start));
      yield decoder.decode(start, { stream: true });
    }
  }
  yield decoder?.decode() ?? new TextDecoder(detectEncoding(start)).decode(start);
}

/** With no byte-order mark, UTF-16 shows in the zero half of its first character. */
function detectEncoding(start: Buffer): string {
  const signature = start.toString('latin1', 0, SIGNATURE_BYTES);
  for (const [bytes, what] of NOT_TEXT) {
    if (signature.startsWith(bytes)) throw new ListError(`The list is not text, but ${what}`);
  }
  const [first, second] = start;
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
