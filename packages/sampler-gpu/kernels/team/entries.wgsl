// The entries of a slice, for `measureCorrelations`. One of each loop's sites opens an entry, and then all add to it.

fn shareAt(place: u32) -> vec4i {
  return fourCells(block.teamShares, 4u * place);
}

/** Of a loop's sites, only the first to raise its latest entry into this slice finds an older one. Item: a site. */
fn openEntries(work: Work) {
  for (var site = work.first + lane; site < work.end; site += TEAM) {
    countStep();
    let label = loopAt(site);
    let latest = raiseCell(block.latest, label, scan.firstEntry);
    if latest < scan.firstEntry {
      let entry = addToCell(block.entries, 0u, 1u);
      let place = entry % block.ringSize;
      setCell(block.latest, label, entry);
      linkEntry(place, latest);
      for (var cell = 4u * place; cell < 4u * place + 4u; cell++) {
        setCell(block.teamShares, cell, 0u);
      }
    }
  }
}

/** A cell hands out the numbers. The barrier that ends `DESCEND` lies between this and the first one taken. */
fn restartEntries() {
  if lane == 0u {
    setCell(block.entries, 0u, scan.endEntry);
  }
}

fn finishOpening() {
  scan.endEntry = cellAt(block.entries, 0u);
}

/** Item: a site. */
fn gatherShares(work: Work) {
  for (var site = work.first + lane; site < work.end; site += TEAM) {
    countStep();
    let entry = cellAt(block.latest, loopAt(site));
    addToFourCells(block.teamShares, 4u * (entry % block.ringSize), shareOfSite(site));
  }
}
