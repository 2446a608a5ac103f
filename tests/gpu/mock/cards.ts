// Made-up cards. Their figures are assumptions, chosen to span what is sold; none is a measurement.

const limitsOf = (lanes, sharedBytes, buffers) => ({
  maxBufferSize: 2 ** 32,
  maxStorageBufferBindingSize: 2 ** 31,
  maxStorageBuffersPerShaderStage: buffers,
  maxComputeWorkgroupsPerDimension: 65535,
  maxComputeInvocationsPerWorkgroup: lanes,
  maxComputeWorkgroupSizeX: lanes,
  maxComputeWorkgroupStorageSize: sharedBytes,
});

/**
 * `rate` is the plain operators per second with the best team and the device full, which takes `resident` lanes.
 * `memory` is the budget that the engine would choose.
 */
export const CARDS = {
  laptop: { rate: 1e8, resident: 4e3, memory: 2e9, limits: limitsOf(256, 2 ** 15, 10) },
  desktop: { rate: 5e9, resident: 3e4, memory: 13e9, limits: limitsOf(1024, 49152, 16) },
  datacentre: { rate: 5e10, resident: 1e5, memory: 72e9, limits: limitsOf(1024, 49152, 16) },
};

/**
 * The operators per second of so many chains. Large teams wait for each other's sites, and small ones put more chains
 * in the caches than fit, so the speed peaks at a lane for every `sitesPerLane` sites.
 */
export function rateOf({ rate, resident, limits, sitesPerLane = 8 }, { team, sites, chains }) {
  const shape = (lanes) => 1 / (1 + (lanes * sitesPerLane) / sites) / (1 + sites / sitesPerLane / lanes);
  const best = shape(Math.min(sites / sitesPerLane, limits.maxComputeWorkgroupSizeX));
  return ((rate * shape(team)) / best) * Math.min(1, (team * chains) / resident);
}
