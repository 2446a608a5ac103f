// The barriers, and the ways in which lanes pass values across them. WGSL accepts a barrier only where its compiler
// can prove that all lanes arrive. Anything private or writable counts as differing between lanes, so a value that
// steers the way to a barrier comes from `control` or from `broadcastFrom`.

var<workgroup> broadcast: vec4u;
/** Two rows, used in turn, so that a lane may write the next before all have read the last. */
var<workgroup> partialSums: array<u32, 2u * TEAM>;
var<workgroup> gatheredSums: array<atomic<u32>, 2u * MOST_SUMS>;

var<workgroup> latestClocks: array<atomic<u32>, 2>;
var<private> meetings: u32;
var<private> clockWhenMet: u32;

fn countArrival() {
  if COUNTING {
    atomicMax(&latestClocks[meetings % 2u], clock);
  }
}

fn countDeparture(passed: u32) {
  if COUNTING {
    clock = max(atomicLoad(&latestClocks[meetings % 2u]), clockWhenMet + 1u);
    clockWhenMet = clock;
    meetings++;
    barriers += passed;
  }
}

/** Orders all accesses to workgroup memory before it and after it, and if `inStorage` those to storage too. */
fn meetFor(inStorage: bool) {
  countArrival();
  if inStorage {
    storageBarrier();
  }
  workgroupBarrier();
  countDeparture(1u + u32(inStorage));
}

fn meet() {
  meetFor(true);
}

/**
 * One lane's value, for all. WGSL promises a barrier with `workgroupUniformLoad`, but not one after its load, and on
 * OpenGL ES a lane does then see the next value.
 */
fn broadcastFrom(sender: u32, value: vec4u) -> vec4u {
  if lane == sender {
    broadcast = value;
  }
  countArrival();
  let received = workgroupUniformLoad(&broadcast);
  workgroupBarrier();
  countDeparture(2u);
  return received;
}

/** A value that all lanes have alike, in a form that the compiler knows to be so. */
fn uniformly(value: u32) -> u32 {
  return broadcastFrom(0u, vec4u(value)).x;
}

/** A team has no other chains to keep in step with. */
fn waitsAt(turn: u32, cycle: u32) -> bool {
  return false;
}

fn uniformWork(work: Work) -> Work {
  let fields = broadcastFrom(0u, vec4u(work.stage, work.first, work.end, work.closes));
  return Work(fields.x, fields.y, fields.z, fields.w);
}

fn partialSumBehind(row: u32, distance: u32) -> u32 {
  return select(0u, partialSums[row + (lane - distance) % TEAM], lane >= distance);
}

/** Each turn extends a lane's sum over four times as many of the lanes before it. */
fn sumUpToLane(value: u32) -> u32 {
  var sum = value;
  var row = 0u;
  for (var reach = 1u; reach < TEAM; reach *= 4u) {
    partialSums[row + lane] = sum;
    meetFor(false);
    sum += partialSumBehind(row, reach) + partialSumBehind(row, 2u * reach) + partialSumBehind(row, 3u * reach);
    row = TEAM - row;
  }
  return sum;
}

fn sumOverLanes(value: u32) -> LaneSum {
  let sum = sumUpToLane(value);
  return LaneSum(sum - value, broadcastFrom(TEAM - 1u, vec4u(sum)).x);
}

/** Leaves the team's `sums` with lane 0, and none with the others. */
fn gatherSums() {
  for (var column = 0u; column < countSums(); column++) {
    countStep();
    let part = sums[column];
    if any(part != Wide()) {
      let carry = u32(atomicAdd(&gatheredSums[2u * column], part.x) > ~part.x);
      atomicAdd(&gatheredSums[2u * column + 1u], part.y + carry);
    }
  }
  meetFor(false);
  sums = array<Wide, MOST_SUMS>();
  if lane == 0u {
    for (var column = 0u; column < countSums(); column++) {
      countStep();
      let low = atomicExchange(&gatheredSums[2u * column], 0u);
      sums[column] = Wide(low, atomicExchange(&gatheredSums[2u * column + 1u], 0u));
    }
  }
  meetFor(false);
}
