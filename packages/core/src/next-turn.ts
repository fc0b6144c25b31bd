import { hasNodeMock } from './fake-timers.js';
import { noop } from './promises.js';
import { Timer } from './timer.js';
import { IN_WORKERD } from './workerd.js';

type Cancel = () => void;

/** Calls back in the next turn of the event loop. Returns the function that cancels. */
export function nextTurn(callback: () => void): () => void {
  let cancelled = false;
  const clear = schedule(() => {
    if (!cancelled) callback();
  });
  return () => {
    cancelled = true;
    clear();
  };
}

function schedule(callback: () => void): Cancel {
  // workerd throws when one request clears an immediate or closes a port of another.
  if (IN_WORKERD) return byTimer(callback);
  if (typeof setImmediate === 'function') return byImmediate(callback);
  // Browsers stretch a zero timeout to 4 ms, and to a second in a hidden tab; a message is prompt.
  return typeof MessageChannel === 'function' ? byMessage(callback) : byTimer(callback);
}

function byImmediate(callback: () => void): Cancel {
  const immediate = setImmediate(callback);
  // Chosen now, for the same reasons as in `Timer`.
  const clear = hasNodeMock() ? noop : clearImmediate;
  return () => clear(immediate);
}

function byMessage(callback: () => void): Cancel {
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => {
    port1.close();
    callback();
  });
  port1.start();
  port2.postMessage(undefined);
  return () => port1.close();
}

function byTimer(callback: () => void): Cancel {
  const timer = new Timer(0, callback);
  return () => timer.clear();
}
