import { useRef, useState } from 'preact/hooks';
import type { Entry } from './state/run.js';
import type { Session } from './state/session.js';

export const STATUS: Record<Entry['status'], string> = {
  waiting: 'Waiting',
  running: 'Running',
  stopping: 'Stopping',
  done: 'Done',
  stopped: 'Stopped',
  failed: 'Failed',
  opened: 'Opened',
};

/** Longer than any double click, so that its second half neither gives up the bins nor stops the next run. */
const DEAF_MILLISECONDS = 1000;

function clock(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

/** Run, stop and progress, always in view. A button that cannot be used keeps the keyboard's focus. */
export function Controls({ session: { entries, active, stop, form } }: { session: Session }) {
  const latest = active ?? entries.findLast(({ status }) => status !== 'opened' && status !== 'waiting');
  const waiting = entries.filter(({ status }) => status === 'waiting').length;
  const { stage = 'starting', fraction, seconds = 0 } = latest ?? {};
  const [isDeaf, setDeaf] = useState(false);
  const heard = useRef(-Infinity);
  function onStop({ timeStamp }: Event): void {
    if (!active || timeStamp - heard.current < DEAF_MILLISECONDS) return;
    heard.current = timeStamp;
    setDeaf(true);
    setTimeout(() => setDeaf(false), DEAF_MILLISECONDS);
    stop();
  }
  const isStopping = active?.status === 'stopping';
  return (
    <div class="controls">
      <button type="submit" form="form" class="primary" aria-disabled={Boolean(active)}>
        Run <span class="wide">{form.definition.name}</span>
      </button>
      <button type="button" aria-disabled={!active || isDeaf} onClick={onStop}>
        {isStopping && !isDeaf ? 'Stop now' : 'Stop'}
      </button>
      <div class="state">
        <p>
          <span role="status">{latest && STATUS[latest.status]}</span>
          {isStopping && ', and analyzing what was measured'}
          {active
            ? ` · ${stage} · ${Math.floor(100 * (fraction ?? 0))}%`
            : latest && ` after ${clock(seconds)}`}
          {waiting > 0 && ` · ${waiting} waiting`}
        </p>
        {active &&
          (fraction ? (
            <progress key="known" aria-label="Progress" value={fraction} />
          ) : (
            <progress aria-label="Progress" />
          ))}
      </div>
    </div>
  );
}
