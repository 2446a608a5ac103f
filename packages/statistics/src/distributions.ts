/** Beyond this z-score the normal tail is smaller than any double. */
const LARGEST_Z = 40;
const PRECISION = 1e-15;

/** The probability of a χ² at least this large. It is 1 with no degrees of freedom, where nothing is tested. */
export function chiSquaredTail(chiSquared: number, degreesOfFreedom: number): number {
  if (!(chiSquared >= 0 && degreesOfFreedom >= 0 && Number.isFinite(degreesOfFreedom))) {
    throw new RangeError(`There is no χ² of ${chiSquared} with ${degreesOfFreedom} degrees of freedom.`);
  }
  if (degreesOfFreedom === 0) return 1;
  if (chiSquared === Infinity) return 0;
  // The regularized incomplete gamma function Q(a, x).
  const [a, x] = [degreesOfFreedom / 2, chiSquared / 2];
  const prefactor = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (prefactor === 0) return x < a ? 1 : 0;
  return x < a + 1 ? 1 - prefactor * lowerSeries(a, x) : prefactor * upperFraction(a, x);
}

/** Stirling's series, after Γ(a + 1) = a Γ(a) has carried a to where it is accurate. */
function logGamma(a: number): number {
  if (a < 30) return logGamma(a + 1) - Math.log(a);
  const correction = 1 / (12 * a) - 1 / (360 * a ** 3) + 1 / (1260 * a ** 5);
  return (a - 0.5) * Math.log(a) - a + Math.log(2 * Math.PI) / 2 + correction;
}

/** Σₙ xⁿ / (a (a + 1) ⋯ (a + n)) */
function lowerSeries(a: number, x: number): number {
  let term = 1 / a;
  let total = term;
  for (let n = 1; term > PRECISION * total; n++) {
    term *= x / (a + n);
    total += term;
  }
  return total;
}

/** Legendre's continued fraction 1/(b₀ + c₁/(b₁ + …)), bₙ = x + 2n + 1 − a, cₙ = n (a − n), by Lentz's method. */
function upperFraction(a: number, x: number): number {
  let numerators = Infinity;
  let denominators = x + 1 - a;
  let value = 1 / denominators;
  for (let n = 1; Math.abs(numerators / denominators - 1) > PRECISION; n++) {
    numerators = x + 2 * n + 1 - a + (n * (a - n)) / numerators;
    denominators = x + 2 * n + 1 - a + (n * (a - n)) / denominators;
    value *= numerators / denominators;
  }
  return value;
}

/** The normal deviate as improbable as Student's t, in Wallace's approximation. Always finite. */
export function studentToNormal(t: number, degreesOfFreedom: number): number {
  const factor = (8 * degreesOfFreedom + 1) / (8 * degreesOfFreedom + 3);
  const size = factor * Math.sqrt(degreesOfFreedom * Math.log1p(t ** 2 / degreesOfFreedom));
  return Math.sign(t) * Math.min(size, LARGEST_Z);
}
