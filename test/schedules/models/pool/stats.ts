export function checkIdentity(world, stats) {
  const { succeeded, failed, cancelled, running, queued, retrying, stopping, blocked } = stats;
  const sum = succeeded + failed + cancelled + running + queued + retrying;
  world.equal(stats.submitted, sum, 'submitted');
  world.check(Math.min(running, queued, retrying, stopping, blocked) >= 0, 'Below zero:', stats);
}

export function isIdle({ queued, blocked, running, stopping, retrying }) {
  return queued + blocked + running + stopping + retrying === 0;
}
