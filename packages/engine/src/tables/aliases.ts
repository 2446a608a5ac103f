const WORDS = 2 ** 32;

/**
 * Walker's alias method, by Vose's construction: a threshold and an alias for each item, which turn a uniform draw
 * into one by weight. A 32-bit word cannot pick among a million items quite evenly, and the table makes up for that.
 */
export function aliasTable(weights: Float64Array): Uint32Array {
  const count = weights.length;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const firstWord = (item: number) =>
    item * Math.floor(WORDS / count) + Math.ceil((item * (WORDS % count)) / count);
  const drawn = weights.map((_, item) => firstWord(item + 1) - firstWord(item));
  const wanted = weights.map((weight) => (weight / total) * WORDS);
  const table = new Uint32Array(2 * count).map((_, at) => at >> 1);
  const [light, heavy]: number[][] = [[], []];
  const file = (item: number) => (wanted[item] < drawn[item] ? light : heavy).push(item);
  for (let item = 0; item < count; item++) file(item);
  while (light.length > 0 && heavy.length > 0) {
    const [item, alias] = [light.pop(), heavy.pop()] as number[];
    table[2 * item] = Math.min(WORDS - 1, Math.round(Math.max(0, wanted[item] / drawn[item]) * WORDS));
    table[2 * item + 1] = alias;
    wanted[alias] -= drawn[item] - wanted[item];
    file(alias);
  }
  return table;
}
