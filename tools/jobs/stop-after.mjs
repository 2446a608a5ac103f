// Preloaded into the command, it stops a job at a chosen point of its work, however fast the machine is.
// STOP_AFTER="pilots 20" stops at the 20th piece of work that is sent to a thread, and "production 6" at the sixth
// that measures once there is a plan. "sweeps 6" needs no plan on disk. A third word names another signal than SIGTERM.
import { readdirSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

const [stage, count, signal] = process.env.STOP_AFTER.split(' ');
const isPlanned = () => readdirSync('.', { recursive: true }).some((name) => name.endsWith('.plan'));

const { postMessage } = Worker.prototype;
const now = performance.now.bind(performance);
let [seen, skipped] = [0, 0];
performance.now = () => now() + skipped;
Worker.prototype.postMessage = function (job, buffers) {
  if (stage === 'pilots' || (job.groups && (stage === 'sweeps' || isPlanned()))) seen++;
  // A slow clock keeps the slices short, so that a small run is not finished by its first.
  if (stage === 'production' && process.env.SHORT_SLICES) skipped += 200;
  if (seen === Number(count) && signal) process.kill(process.pid, signal);
  if (seen === Number(count)) process.emit('SIGTERM', 'SIGTERM');
  postMessage.call(this, job, buffers);
};
