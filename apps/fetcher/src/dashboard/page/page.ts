import type { Snapshot } from '../snapshot.js';
import { createChart } from './chart.js';
import { find, setText } from './dom.js';
import { formatBytes, formatNumber } from './format.js';
import { showFailures, showHosts } from './lists.js';
import { showStatus } from './status.js';

const views = [
  showTotals,
  createChart(find('#workers'), [
    { key: 'running', label: 'running', tone: 'blue', filled: true },
    { key: 'limit', label: 'limit', tone: 'amber', stepped: true },
  ]),
  createChart(find('#queue'), [{ key: 'waiting', label: 'waiting', tone: 'violet', filled: true }]),
  createChart(find('#throughput'), [
    { key: 'fetched', label: 'fetched', tone: 'green', filled: true },
    { key: 'errors', label: 'errors', tone: 'red' },
  ]),
  createChart(find('#latency'), [
    { key: 'p50', label: 'median', tone: 'blue', filled: true },
    { key: 'p95', label: '95th percentile', tone: 'violet' },
  ]),
  showHosts,
  showFailures,
];

let source: EventSource | undefined;
let finished = false;

function showTotals({ counts }: Snapshot): void {
  for (const name of ['succeeded', 'retries', 'failed'] as const) {
    setText(find(`#${name}`), formatNumber(counts[name]));
  }
  setText(find('#bytes'), formatBytes(counts.bytes));
}

function receive({ data }: MessageEvent<string>): void {
  const snapshot = JSON.parse(data) as Snapshot;
  for (const show of views) show(snapshot);
  finished = snapshot.finished;
  showStatus(finished ? 'Finished' : 'Live');
  if (finished) source?.close();
}

/** A browser allows only six connections to a server, so a hidden tab gives its own up. */
function connect(): void {
  source?.close();
  if (document.hidden || finished) return;
  source = new EventSource('/events');
  source.onmessage = receive;
  source.onerror = () => showStatus('Disconnected');
}

document.addEventListener('visibilitychange', connect);
connect();
