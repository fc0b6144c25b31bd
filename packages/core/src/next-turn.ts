/** Calls back in the next turn of the event loop. Returns the function that cancels. */
export function nextTurn(callback: () => void): () => void {
  if (typeof setImmediate === 'function') {
    const immediate = setImmediate(callback);
    return () => clearImmediate(immediate);
  }
  // Browsers stretch a zero timeout to 4 ms, and to a second in a hidden tab; a message is prompt.
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => {
    port1.close();
    callback();
  });
  port1.start();
  port2.postMessage(undefined);
  return () => port1.close();
}
