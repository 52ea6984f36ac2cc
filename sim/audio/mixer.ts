/** Channel powers are followed over about this many samples. */
const MEMORY_SAMPLES = 16_384;
const PIECE_SAMPLES = 256;
/** An earlier channel leads until another is this much stronger, so that equal ones do not take turns. */
const LEAD_MARGIN = 1.5;

/**
 * Makes one channel of several, for a box's single input. Each channel is weighted by how it correlates with the
 * loudest, so a signal survives whether it is on one channel, on all, or on two in opposite phase.
 */
export class Mixer {
  /** Running sums of the products of each pair of channels. */
  readonly #products: number[][] = [];
  #weights: number[] = [];
  #untilUpdate = 0;

  mix(channels: readonly Float32Array[]): Float32Array {
    if (channels.length === 1) return channels[0];
    const mono = new Float32Array(channels[0].length);
    for (let i = 0; i < mono.length; i++) {
      if (this.#untilUpdate-- === 0) this.#update(channels.length);
      for (let a = 0; a < channels.length; a++) {
        mono[i] += this.#weights[a] * channels[a][i];
        for (let b = 0; b < channels.length; b++) this.#products[a][b] += channels[a][i] * channels[b][i];
      }
    }
    return mono;
  }

  #update(count: number): void {
    const products = this.#products;
    this.#untilUpdate = PIECE_SAMPLES - 1;
    while (products.length < count) products.push(new Array<number>(count).fill(0));
    const lead = products.reduce((best, row, at) => (row[at] > products[best][best] * LEAD_MARGIN ? at : best), 0);
    const total = products[lead].reduce((sum, product) => sum + Math.abs(product), 0);
    this.#weights = products[lead].map((product, at) => (total > 0 ? product / total : Number(at === 0)));
    for (const row of products) for (let b = 0; b < count; b++) row[b] *= 1 - PIECE_SAMPLES / MEMORY_SAMPLES;
  }
}
