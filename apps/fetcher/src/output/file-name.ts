import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { unescape } from 'node:querystring';

/**
 * A name that is safe on any file system: a readable part from the URL's path, and a hash of the URL
 * and the body. So two URLs never share a file, and a changed body never replaces an earlier one.
 */
export function fileName(url: string, sha256: string): string {
  const hash = createHash('sha256').update(`${sha256} ${url}`).digest('hex').slice(0, 24);
  const last = unescape(posix.basename(new URL(url).pathname));
  const extension = /(\.tar)?\.[a-z\d]{1,10}$/i.exec(last)?.[0] ?? '';
  const stem = last
    .slice(0, last.length - extension.length)
    .replace(/[^\w-]+/g, '_')
    .replace(/^[_-]+/, '')
    .slice(0, 60);
  return `${stem || 'index'}-${hash}${extension}`;
}
