import type { HostRow, Snapshot } from '../snapshot.js';
import { copyTemplate, find, setBadge, setText, showRows } from './dom.js';
import { formatAge, formatNumber } from './format.js';
import { showStatus } from './status.js';

/** `adaptive()`'s reasons for its last change, in words. */
const REASONS = new Map([
  ['start', 'getting up to speed'],
  ['room', 'it has room for more'],
  ['steady', 'settled'],
  ['queue', 'its latency rose'],
  ['probe', 'testing another limit'],
  ['failures', 'requests failed'],
  ['outage', 'it is down'],
  ['recovery', 'it is recovering'],
  ['quota', 'it has a quota'],
]);

export function showHosts({ hosts, hostsLeftOut, breakers }: Snapshot): void {
  showRows(find('#hosts'), '#host', hosts, showHost);
  const states = Object.entries(breakers)
    .filter(([, count]) => count > 0)
    .map(([state, count]) => `${formatNumber(count)} ${state}`);
  setText(find('#breakers'), states.join(' · '));

  let note = '';
  if (hosts[0]?.name) note = 'Make trouble for an origin, and watch the pool adapt.';
  if (hostsLeftOut) note = `And ${formatNumber(hostsLeftOut)} more. Those in trouble come first.`;
  setText(find('#hosts-note'), note);
}

export function showFailures({ failures, now }: Snapshot): void {
  showRows(find('#failures'), '#failure', failures, (row, { at, url, error, retried, times }) => {
    showTitle(row, error, url);
    const repeats = times > 1 ? `×${formatNumber(times)} · ` : '';
    setText(find('.when', row), repeats + formatAge(now - at));
    setBadge(find('.badge', row), retried ? 'retried' : 'failed');
  });
}

function showHost(row: Element, host: HostRow): void {
  const { origin, breaker, paused, running, limit, pace, reason, name, behaviour } = host;
  showTitle(row, name ?? origin, name ? origin.replace('http://', '') : '');
  const paced = pace === undefined ? 'no pace' : `${formatNumber(pace)} a second`;
  setText(find('.running', row), `${running} of ${limit} running · ${paced}`);
  setText(find('.reason', row), reason ? (REASONS.get(reason) ?? reason) : 'no change yet');
  setBadge(find('.badge', row), paused && breaker === 'closed' ? 'paused' : breaker);
  if (!name) return;

  const group = row.querySelector('.buttons') ?? row.appendChild(copyTemplate('#buttons'));
  group.ariaLabel = name;
  for (const button of group.querySelectorAll('button')) {
    button.ariaPressed = String(button.value === behaviour);
    button.onclick = () =>
      fetch(`/origins/${name}/${button.value}`, { method: 'POST' }).catch(() =>
        showStatus('Disconnected'),
      );
  }
}

function showTitle(row: Element, title: string, detail: string): void {
  setText(find('strong', row), title);
  setText(find('.what span', row), detail);
  find('.what', row).title = `${title} ${detail}`;
}
