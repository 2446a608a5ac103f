/** What a device offers. */
export interface Room {
  /** Bytes in all. */
  readonly memory: number;
  /** Bytes in one buffer that a kernel can use. */
  readonly binding: number;
  /** Buffers of words that one dispatch can reach. They hold the strings, and so most of the memory. */
  readonly banks: number;
  /** Workgroups in one dispatch. */
  readonly workgroups: number;
  /** Invocations in one workgroup, and the bytes of memory that they share. */
  readonly lanes: number;
  readonly sharedBytes: number;
}

/** The kernel's storage buffers, apart from those of words. WebGPU's default limit is one more. */
export const OTHER_STORAGE_BUFFERS = 7;
/** Some drivers address a buffer with signed 32-bit offsets. */
const LARGEST_BINDING = 2 ** 31 - 256;

export const roomOf = (limits: GPUSupportedLimits, memory: number): Room => ({
  memory,
  binding: Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, LARGEST_BINDING),
  banks: limits.maxStorageBuffersPerShaderStage - OTHER_STORAGE_BUFFERS,
  workgroups: limits.maxComputeWorkgroupsPerDimension,
  lanes: Math.min(limits.maxComputeInvocationsPerWorkgroup, limits.maxComputeWorkgroupSizeX),
  sharedBytes: limits.maxComputeWorkgroupStorageSize,
});
