// The entries of a slice, for `measureCorrelations`. A loop gets one at its first site.

fn shareAt(place: u32) -> vec4i {
  return bitcast<vec4i>(quads[at(block.soloShares, place)]);
}

/** Item: a site. */
fn openEntries(work: Work) {
  for (var site = work.first; site < work.end; site++) {
    countStep();
    let label = loopAt(site);
    let latest = cellAt(block.latest, label);
    let isNew = latest < scan.firstEntry;
    let place = select(latest, scan.endEntry, isNew) % block.ringSize;
    let share = select(shareAt(place), vec4i(), isNew) + shareOfSite(site);
    quads[at(block.soloShares, place)] = bitcast<vec4u>(share);
    if isNew {
      setCell(block.latest, label, scan.endEntry);
      linkEntry(place, latest);
      scan.endEntry++;
    }
  }
}

fn restartEntries() {}

fn finishOpening() {}

fn gatherShares(work: Work) {}
