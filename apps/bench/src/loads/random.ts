/** Whole numbers in [0, `below`). Every side gets the same ones. */
export function randomIntegers(count: number, below: number): number[] {
  let state = 1;
  return Array.from({ length: count }, () => {
    // The Lehmer generator, whose products stay exact in a double.
    state = (state * 48_271) % 2_147_483_647;
    return Math.floor((state / 2_147_483_647) * below);
  });
}

/** The numbers below `count`, shuffled. Every side gets the same order. */
export function randomOrder(count: number): number[] {
  const order: number[] = [];
  randomIntegers(count, 2 ** 30).forEach((random, index) => {
    const place = random % (index + 1);
    order.push(order[place] ?? index);
    order[place] = index;
  });
  return order;
}
