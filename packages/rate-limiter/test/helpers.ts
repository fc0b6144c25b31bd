import { RateLimiter } from '@weir/rate-limiter';

/** A limiter over one second, with a log of the times at which the tasks of `queue` start. */
export function perSecond(limit, options) {
  const limiter = new RateLimiter({ limit, interval: 1000, ...options });
  const origin = performance.now();
  const starts = [];
  const record = () => starts.push(performance.now() - origin);
  const queue = (count, callOptions) =>
    Promise.allSettled(Array.from({ length: count }, () => limiter.run(record, callOptions)));
  return { limiter, starts, queue };
}
