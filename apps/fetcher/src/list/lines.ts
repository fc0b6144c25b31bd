/** Longer lines are cut just past this, so that a file with no line breaks cannot fill memory. */
export const MAX_LINE_LENGTH = 65_536;

/** The lines of a text in UTF-8 or UTF-16, ended by LF, CRLF or CR. */
export async function* readLines(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let rest = '';
  let endedInCr = false;
  for await (const text of decode(input)) {
    if (text === '') continue;
    const lines = (rest + (endedInCr ? text.replace(/^\n/, '') : text)).split(/\r\n|\r|\n/);
    endedInCr = text.endsWith('\r');
    rest = lines.pop()!.slice(0, MAX_LINE_LENGTH + 1);
    yield* lines;
  }
  if (rest !== '') yield rest;
}

async function* decode(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let start = Buffer.alloc(0);
  for await (const chunk of input) {
    if (decoder) yield decoder.decode(chunk, { stream: true });
    else if ((start = Buffer.concat([start, chunk])).length >= 2) {
      decoder = new TextDecoder(detectEncoding(start));
      yield decoder.decode(start, { stream: true });
    }
  }
  yield decoder ? decoder.decode() : start.toString();
}

/** With no byte-order mark, UTF-16 shows in the zero half of its first character. */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
