import { BATCH_STEPS, CANDIDATES, drawCandidates, drawSteps, TURNS } from './draws';
import { capacity, links, operators } from './layout';
import { LINK_BYTES } from './loops';
import { colourOf, firstSite, secondSite, setColour } from './memory';

// Both updates read the links from the front of the string back to its origin, and write the new operators forwards.
// The loop below an operator has the colour of the far end of the path that it joined, unless it closed there: then
// a coin decides whether it differs from the loop above. No step has a branch.

/** The end of the links not yet passed, and of the operators written. */
let unread: usize = 0;
let written: usize = 0;

/** Renews all diagonal operators of e^{−βH}, and gives the new length. Past `capacity` it stops early. */
export function renewDiagonal(order: u32): u32 {
  unread = links + LINK_BYTES * order;
  written = operators;
  let stepsLeft = order + drawCandidates();
  while (stepsLeft > 0 && (written - operators) >> 2 <= capacity) {
    const steps = min(stepsLeft, BATCH_STEPS);
    drawSteps(steps, stepsLeft);
    renewBatch(steps);
    stepsLeft -= steps;
  }
  return u32((written - operators) >> 2);
}

/** A candidate is read as an operator whose far end is its own second site, and that changes no colour. */
export function renewBatch(steps: u32): void {
  let link = unread;
  let target = written;
  for (let at: usize = 0; at < steps << 2; at += 4) {
    const turn = load<u32>(at, TURNS);
    const isOld = -u32(turn < link);
    const last = link - LINK_BYTES;
    const bond = select<u32>(load<u32>(last), load<u32>(at, CANDIDATES), turn < link);
    const join = load<u32>(last, 4) & isOld;
    link += isOld << 3;
    const first = firstSite(bond);
    const second = secondSite(bond);
    const upper = colourOf(first);
    const lower = colourOf(second ^ (join >> 1)) ^ (join & turn & 1);
    const differs = upper ^ lower;
    setColour(first, upper ^ (differs & isOld));
    setColour(second, lower);
    store<u32>(target, bond);
    target += ((differs ^ ~isOld) & 1) << 2;
  }
  unread = link;
  written = target;
}

/** The update of (−H′)^m, whose length is fixed. Gives the number of drawn bonds that were antiparallel. */
export function moveDiagonal(order: u32): u32 {
  unread = links + LINK_BYTES * order;
  written = operators;
  let antiparallel: u32 = 0;
  for (let done: u32 = 0; done < order; done += BATCH_STEPS) {
    const steps = min(order - done, BATCH_STEPS);
    drawSteps(steps, order - done);
    antiparallel += moveBatch(steps);
  }
  return antiparallel;
}

export function moveBatch(steps: u32): u32 {
  let link = unread;
  const target = written;
  let parallel: u32 = 0;
  for (let at: usize = 0; at < steps << 2; at += 4) {
    const drawn = load<u32>(at, CANDIDATES);
    const isParallel = colourOf(firstSite(drawn)) ^ colourOf(secondSite(drawn));
    link -= LINK_BYTES;
    const bond = load<u32>(link);
    const join = load<u32>(link, 4);
    const first = firstSite(bond);
    const second = secondSite(bond);
    const upper = colourOf(first);
    const lower = colourOf(second ^ (join >> 1)) ^ (join & load<u32>(at, TURNS) & 1);
    setColour(first, lower);
    setColour(second, lower);
    store<u32>(target + at, select<u32>(bond, drawn, (upper ^ lower) | isParallel));
    parallel += isParallel;
  }
  unread = link;
  written = target + (steps << 2);
  return steps - parallel;
}
