/**
 * A planned β or coupling, to so many digits. Those numbers key the random streams, and `Math.exp` and its kin round
 * their last bit differently in Node and in browsers. Without this, one seed would give other chains in each.
 */
export const portable = (value: number, digits = 6): number => Number(value.toPrecision(digits));
