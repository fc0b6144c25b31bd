/** The mean and variance of several weighted estimates taken together. */
export class Mixture {
  weight = 0;
  #sum = 0;
  #squares = 0;

  add(weight: number, mean: number, variance: number): void {
    this.weight += weight;
    this.#sum += weight * mean;
    this.#squares += weight * (variance + mean * mean);
  }

  get mean(): number {
    return this.#sum / this.weight;
  }

  get variance(): number {
    return Math.max(0, this.#squares / this.weight - this.mean ** 2);
  }
}
