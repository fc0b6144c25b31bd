export const LEHMER_MODULUS = 2 ** 31 - 1;

/** Numbers between 0 and 1, both excluded. The products of this generator stay exact in a double. */
export function lehmer(state: number): () => number {
  return () => (state = (state * 48_271) % LEHMER_MODULUS) / LEHMER_MODULUS;
}

/** Whole numbers in [0, `below`). Every side gets the same ones. */
export function randomIntegers(count: number, below: number): number[] {
  const random = lehmer(1);
  return Array.from({ length: count }, () => Math.floor(random() * below));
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
