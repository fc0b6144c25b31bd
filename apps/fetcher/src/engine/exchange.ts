import type { Client } from 'undici';
import { toHttpUrl } from '../list/list.js';
import type { Destination, SavedFile } from '../output/output.js';
import { BusyError, describeStatus, isTimeout } from './failures.js';
import type { Report } from './host.js';
import { decodedBody, discard, get, header, location, type Response } from './http.js';
import type { Job } from './job.js';

/** A host's final word on a URL. A refusal, such as a 404, is no sign of trouble, so is not thrown. */
export type Reply = { saved: SavedFile } | { redirect: URL } | { refusal: string };

interface Means {
  client: Client;
  output: Destination;
  report: Report;
  signal: AbortSignal;
}

const REDIRECTS = [301, 302, 303, 307, 308];

/** One request and its response: all that a worker does. */
export async function exchange(
  job: Job,
  { client, output, report, signal }: Means,
): Promise<Reply> {
  const url = new URL(job.target);
  job.status = null;
  const response = await get(client, url, signal).catch((error: unknown) => {
    report.failed(error);
    throw error;
  });
  try {
    const status = (job.status = response.statusCode);
    if (BusyError.covers(status)) throw new BusyError(status, header(response, 'retry-after'));
    report.answered();
    if (REDIRECTS.includes(status)) return redirect(response, url);
    // No range was asked for, so a 206 is only part of the file.
    if (status >= 300 || status === 206) return { refusal: describeStatus(status) };
    return { saved: await output.save(job.url, decodedBody(response, url)) };
  } catch (error) {
    // A cut body, or a full disk, does not show that the host is down.
    if (error instanceof BusyError || isTimeout(error)) report.failed(error);
    throw error;
  } finally {
    report.succeeded();
    await discard(response);
  }
}

function redirect(response: Response, from: URL): Reply {
  const target = location(response);
  if (!target) return { refusal: `${describeStatus(response.statusCode)} with no Location` };
  const url = toHttpUrl(target, from);
  return url ? { redirect: url } : { refusal: `Redirected to ${target}: not an http or https URL` };
}
