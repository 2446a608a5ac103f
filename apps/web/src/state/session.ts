import { useState } from 'preact/hooks';
import type { Draft } from '../parameters.js';
import { useEntries } from './entries.js';
import { useForm } from './form.js';
import { useOpening, type Notice } from './opening.js';

const BUSY: Notice = { text: 'A run is under way. Wait for it, or stop it first.' };

/** All that the page knows and can do. */
export function useSession() {
  const form = useForm();
  const runs = useEntries();
  const [notices, setNotices] = useState<readonly Notice[]>([]);
  /** Changes whenever a run or a file is refused, so that the form can point at the cause. */
  const [refusal, refuse] = useState<{ key?: string }>();
  const opening = useOpening({ form, runs, setNotices, refuse });

  async function run(draft: Draft = form.draftOf()): Promise<void> {
    const { fault } = runs.isBusy() ? {} : await form.check(draft);
    setNotices(runs.isBusy() ? [BUSY] : []);
    if (fault) refuse(fault);
    else if (!runs.isBusy()) runs.enqueue(draft);
  }

  const current = notices.filter((notice) => notice !== BUSY || runs.active);
  return { form, ...runs, ...opening, notices: current, refusal, run };
}

export type Session = ReturnType<typeof useSession>;
