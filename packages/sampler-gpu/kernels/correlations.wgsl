// Re Σ_loops a*(one) a(other) for all pairs of slices, where a sums a probe's amplitudes over the loop's sites.
//
// Each probe takes one scan from the front of the string. At a slice, every loop gets an entry that holds its a and
// points to its entry in the slice before. A loop is continuous in time, so these pointers lead through all its
// overlaps, and most loops are short. Only the entries within reach of the longest lag are kept, in a ring.
//
// The work of a scan depends on its loops. An item is therefore a unit of fuel, and a chain stops where that runs out.

const NO_ENTRY = 0xffffffffu;
const STAGE_FUEL = 4;
const LAG_FUEL = 24;

const LABEL = 0u;
const CUT = 1u;
const GATHER = 2u;
const OVERLAP = 3u;
const AVERAGE = 4u;

struct Scan {
  /** `exponential` only: how far the odd slices lie into their steps, in units of 2⁻³². */
  offset: u32,
  probe: u32,
  slice: u32,
  stage: u32,
  position: u32,
  /** The entries of this slice. */
  firstEntry: u32,
  endEntry: u32,
  /** The entry that `OVERLAP` has reached, this many slices back. */
  earlier: u32,
  separation: u32,
}

var<private> fuel: i32;

fn enterStage(stage: u32) {
  chain.scan.stage = stage;
  chain.scan.position = 0u;
  fuel -= STAGE_FUEL;
}

fn mayGoOn(items: u32) -> bool {
  return (fuel > 0) & (chain.scan.position < items);
}

fn finishItem(cost: i32) {
  chain.scan.position++;
  fuel -= cost;
}

fn shareOf(entry: u32) -> vec4f {
  return inRealUnits(bitcast<vec4i>(quads[at(block.shares, entry % block.ringSize)]));
}

fn labelEnds() {
  for (; mayGoOn(2u * block.sites); finishItem(1)) {
    let end = chain.scan.position;
    words[at(block.labels, end)] = loopOfEnd(end);
    words[at(block.latest, end)] = NO_ENTRY;
  }
  if chain.scan.position == 2u * block.sites {
    chain.left = chain.order;
    chain.scan.slice = 0u;
    chain.scan.endEntry = 0u;
    enterStage(CUT);
  }
}

/** Carries the sites' labels down to the next slice. The loop whose top is operator k gets the label 2N + k. */
fn cutLoops() {
  let operators = operatorsBefore(chain.scan.slice);
  for (; mayGoOn(operators); finishItem(1)) {
    chain.left--;
    let passed = readOperator(placeOf(chain.left, chain.reversed));
    let sites = sitesOf(passed.bond);
    let fresh = 2u * block.sites + chain.left;
    let label = select(words[at(block.labels, passed.mate)], fresh, passed.mate == sites.y);
    words[at(block.latest, fresh)] = NO_ENTRY;
    words[at(block.labels, sites.x)] = label;
    words[at(block.labels, sites.y)] = label;
  }
  if chain.scan.position == operators {
    chain.scan.firstEntry = chain.scan.endEntry;
    enterStage(GATHER);
  }
}

fn gatherShares() {
  for (; mayGoOn(block.sites); finishItem(1)) {
    let site = chain.scan.position;
    let latestPlace = at(block.latest, words[at(block.labels, site)]);
    let latest = words[latestPlace];
    let isNew = (latest == NO_ENTRY) | (latest < chain.scan.firstEntry);
    let entry = select(latest, chain.scan.endEntry, isNew);
    let place = at(block.shares, entry % block.ringSize);
    quads[place] = select(quads[place], vec4u(), isNew) + bitcast<vec4u>(amplitudeOf(chain.scan.probe, site));
    if isNew {
      words[latestPlace] = entry;
      words[at(block.previous, entry % block.ringSize)] = latest;
      chain.scan.endEntry++;
    }
  }
  if chain.scan.position == block.sites {
    enterStage(OVERLAP);
  }
}

/** Each separation has two sums: of even and of odd origins, or for separation 0 of inner and of outer slices. */
fn overlapPlace(separation: u32, second: bool) -> u32 {
  return at(block.overlaps, 2u * separation + u32(second));
}

fn addOverlaps() {
  let slice = chain.scan.slice;
  let entries = chain.scan.endEntry - chain.scan.firstEntry;
  let isOuter = (slice == 0u) | (slice == lastSlice());
  for (; mayGoOn(entries); fuel--) {
    let entry = chain.scan.firstEntry + chain.scan.position;
    let separation = chain.scan.separation;
    let earlier = select(chain.scan.earlier, entry, separation == 0u);
    let place = overlapPlace(separation, select((slice - separation) % 2u == 1u, isOuter, separation == 0u));
    pairs[place] = addWide(pairs[place], toFixed(dot(shareOf(entry), shareOf(earlier))));
    chain.scan.earlier = words[at(block.previous, earlier % block.ringSize)];
    let goesOn = (chain.scan.earlier != NO_ENTRY) & (separation < slicesPerStep() * block.lags);
    chain.scan.separation = select(0u, separation + 1u, goesOn);
    chain.scan.position += u32(!goesOn);
  }
  if chain.scan.position == entries {
    chain.scan.slice++;
    enterStage(select(CUT, AVERAGE, slice == lastSlice()));
  }
}

/** A momentum's sums go into the bin after the last of its probes. */
fn finishProbe() {
  let probe = chain.scan.probe;
  let momentum = tables[block.probeMomentum + probe];
  let isLast = (probe + 1u == block.probeCount) || (tables[block.probeMomentum + probe + 1u] != momentum);
  let lags = select(0u, block.lags + 1u, isLast);
  for (; mayGoOn(lags); finishItem(LAG_FUEL)) {
    averageOverOrigins(momentum, chain.scan.position);
  }
  if chain.scan.position == lags {
    chain.scan.probe++;
    enterStage(LABEL);
  }
}

fn measureCorrelations(range: Range) {
  if range.opens == 1u {
    chain.scan.probe = 0u;
  }
  fuel = i32(range.end - range.first);
  // The lanes of a block meet again after each stage, and so stay in step.
  while (fuel > 0) & (chain.scan.probe < block.probeCount) {
    if chain.scan.stage == LABEL { labelEnds(); }
    if chain.scan.stage == CUT { cutLoops(); }
    if chain.scan.stage == GATHER { gatherShares(); }
    if chain.scan.stage == OVERLAP { addOverlaps(); }
    if chain.scan.stage == AVERAGE { finishProbe(); }
  }
  if (range.closes == 1u) & (chain.scan.probe < block.probeCount) {
    reportFault(LOOPS_CUT_SHORT);
  }
}
