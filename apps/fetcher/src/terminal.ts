import { constants } from 'node:os';
import type { Dashboard } from './dashboard/index.js';
import type { Fetcher, List } from './engine/fetcher.js';
import { type ProgressOptions, showProgress } from './view/progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** One Ctrl-C can arrive twice: from the terminal, and again from npm. */
const SAME_PRESS_WITHIN = 1000;

export interface Views extends ProgressOptions {
  dashboard?: Dashboard | undefined;
}

/** Runs a fetcher with progress on show and Ctrl-C handled. Resolves to the exit status. */
export async function runInTerminal(fetcher: Fetcher, list: List, views: Views): Promise<number> {
  const { logEvents } = views.log ? await import('./view/log.js') : {};
  if (views.dashboard) console.log(`Dashboard: ${views.dashboard.url}`);
  views.dashboard?.watch(fetcher);
  const progress = showProgress(fetcher, views);
  logEvents?.(fetcher, progress.writeLog);

  let interrupt: { status: number; at: number } | undefined;
  const onSignal = (signal: (typeof SIGNALS)[number]): void => {
    if (!interrupt) {
      interrupt = { status: 128 + constants.signals[signal], at: performance.now() };
      fetcher.stop('finish');
      progress.warn('Finishing what is running. Press Ctrl-C again to abort it.');
    } else if (performance.now() - interrupt.at > SAME_PRESS_WITHIN) {
      fetcher.stop('abort');
    }
  };

  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    await fetcher.run(list);
  } finally {
    progress.end();
    // Not at once, or the repeat of a press would kill the process while it cleans up.
    const restore = (): void => SIGNALS.forEach((signal) => process.off(signal, onSignal));
    setTimeout(restore, SAME_PRESS_WITHIN).unref();
  }
  const { listed, failed, badLines } = fetcher.counts;
  if (fetcher.listEnded && listed + badLines === 0) progress.warn('The list has no URL.');
  return interrupt?.status ?? (failed + badLines > 0 ? 1 : 0);
}
