// Who may start before whom. The moment at which a task entered the line is known only between two
// bounds, so these say yes only if it holds for all the moments between.

const earlier = (a, b) => a.time < b.time || (a.time === b.time && a.count < b.count);

/** Whether `waiting` should have started before `starting`. */
export function goesBefore(waiting, starting, { order, agingInterval = 30_000 }) {
  if (order === 'fair' && waiting.key !== starting.key) return false;
  if (order === 'lifo' || agingInterval === Infinity) {
    if (waiting.priority !== starting.priority) return waiting.priority > starting.priority;
    return order === 'lifo'
      ? earlier(starting.enteredBy, waiting.enteredAfter)
      : earlier(waiting.enteredBy, starting.enteredAfter);
  }
  const aged = ({ time, count }, { priority }) => ({
    time: time - priority * agingInterval,
    count,
  });
  return earlier(aged(waiting.enteredBy, waiting), aged(starting.enteredAfter, starting));
}

/** Whether blocked `a` should be let in before blocked `b`. */
export function admittedBefore(a, b) {
  return (a.priority - b.priority || b.enteredAfter.count - a.enteredAfter.count) > 0;
}
