import type { Entry } from './state/run.js';
import type { Session } from './state/session.js';

const STATUS: Record<Entry['status'], string> = {
  running: 'Running',
  stopping: 'Stopping, and analyzing what was measured',
  done: 'Done',
  stopped: 'Stopped',
  failed: 'Failed',
  opened: '',
};

function clock(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

/** Run, stop and progress, always in view. A button that cannot be used keeps the keyboard's focus. */
export function Controls({ session: { entries, active, stop, form } }: { session: Session }) {
  const latest = active ?? entries.findLast(({ status }) => status !== 'opened');
  const { stage = 'starting', fraction, seconds = 0 } = latest ?? {};
  return (
    <div class="controls">
      <button type="submit" form="form" class="primary" aria-disabled={Boolean(active)}>
        Run <span class="wide">{form.definition.name}</span>
      </button>
      <button type="button" aria-disabled={!active} onClick={stop}>
        {active?.status === 'stopping' ? 'Stop now' : 'Stop'}
      </button>
      <div class="state">
        <p>
          <span role="status">{latest && STATUS[latest.status]}</span>
          {active
            ? ` · ${stage} · ${Math.floor(100 * (fraction ?? 0))}%`
            : latest && ` after ${clock(seconds)}`}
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
