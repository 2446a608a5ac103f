export { ChangedJobError, checkChanges } from './job/changes.js';
export { readJobFile, type JobFile, type KeyKind } from './job/file.js';
export { jobStatus, mergeJob, type MergedTask, type TaskStatus } from './job/inspect.js';
export type { Job, JobTask } from './job/job.js';
export { runJob, type JobOptions, type JobOutcome } from './job/run.js';
export type { Shard } from './job/shard.js';
export { slurmScripts, type SlurmRequest, type SlurmScript } from './slurm/script.js';
export { submitToSlurm } from './slurm/submit.js';
export { StorageError } from './storage/errors.js';
export {
  readBins,
  readResult,
  writeBins,
  writeResult,
  type ResultDocument,
  type StoredBins,
} from './storage/output.js';
export { readCorrelator, readLatticeFile, type CorrelatorFileOptions } from './user-files.js';
export type { ImportedCorrelator } from '@magnon/fitting';
export { fitImported, type ImportedGap, type ImportOptions } from '@magnon/fitting';
export { exportData, type ExportedCorrelator } from './export/export.js';
export { findJobFile, loadJob, loadSuite, type LoadedJob } from './definitions/load.js';
export { analyzeStored, holdsBins, type StoredOptions, type StoredResults } from './definitions/stored.js';
