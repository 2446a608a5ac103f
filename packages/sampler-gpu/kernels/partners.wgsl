// The partner site of each site on each side: 0 is the front, 1 the origin. A valence bond stays on its side. A trace
// goes to the other, and to another of a spin's halves if it has a matching.

fn partnerOf(side: u32, site: u32) -> u32 {
  if TRACE && (!HAS_EXTRAS || block.spinCount == 0u) {
    return site;
  }
  return wordAt(block.partners, (side ^ chain.reversed) * block.sites + site);
}

fn setPartners(side: u32, site: u32, partner: u32) {
  setWord(block.partners, (side ^ chain.reversed) * block.sites + site, partner);
  setWord(block.partners, (side ^ u32(TRACE) ^ chain.reversed) * block.sites + partner, site);
}

/** Shuffles the partners of one spin's halves among those of equal value. No other lane touches them. */
fn redrawMatching(spin: u32, drawn: vec4u) {
  let first = tables[block.firstHalves + spin];
  var words = drawn;
  var ones = 0u;
  for (var half = 0u; half < tables[block.firstHalves + spin + 1u] - first; half++) {
    countStep();
    ones |= colourOf(first + half) << half;
    var alike = select(~ones, ones, hasBit(ones, half)) & lowestBits(half + 1u);
    let choices = countOneBits(alike);
    for (var skipped = below(words.x, choices); skipped > 0u; skipped--) {
      alike &= alike - 1u;
    }
    words = vec4u(words.yzw, words.x * choices);
    let sites = first + vec2u(half, firstTrailingBit(alike));
    let before = vec2u(partnerOf(0u, sites.x), partnerOf(0u, sites.y));
    setPartners(0u, sites.x, before.y);
    setPartners(0u, sites.y, before.x);
  }
}

/** Item: a spin of the lattice, or for valence bonds one Metropolis attempt on each side. */
fn updatePartners(range: Range) {
  if TRACE && !HAS_EXTRAS {
    return;
  }
  for (var first = range.first; first < range.end; first += CHUNK_BLOCKS) {
    let count = chunkAt(first, min(range.end, select(block.sites / 2u, block.spinCount, TRACE)));
    drawAhead(UPDATES, count);
    if TRACE {
      for (var item = lane; item < count; item += TEAM) {
        redrawMatching(first + item, drawnBlock(UPDATES, item));
      }
    } else {
      attemptSwaps(count);
    }
    finishPass(TALLY_VALENCE);
  }
}
