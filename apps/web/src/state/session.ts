import type { Definition } from '@magnon/definition';
import { useEffect, useRef, useState } from 'preact/hooks';
import { definitions, landing } from '../catalogue.js';
import { requestOf, type Texts } from '../parameters.js';
import type { Identity } from '../worker/files.js';
import { check, useForm } from './form.js';
import { isActive, startRun, type Entry } from './run.js';
import { atDesk, messageOf } from './workers.js';

const BUSY = { text: 'A run is under way. Wait for it, or stop it first.' };

/** The parameter that takes a dropped file of this kind. */
const takerIn = ({ parameters }: Definition, kind: 'lattice' | 'file'): string | undefined =>
  Object.keys(parameters).find(
    (name) => parameters[name].type.kind === kind && (kind === 'lattice' || parameters[name].positional),
  );

/** All that the page knows and can do. Every result stays until the page is closed. */
export function useSession() {
  const form = useForm();
  const [entries, setEntries] = useState<readonly Entry[]>([]);
  const [shown, show] = useState(0);
  const [notice, setNotice] = useState<{ text: string; isFault?: boolean }>();
  /** Changes whenever a run is refused, so that the form can point at the cause. */
  const [refusal, setRefusal] = useState<{ key?: string }>();
  const live = useRef({ count: 0, isBusy: false, stop() {} }).current;
  const active = entries.find(isActive);

  useEffect(() => {
    onbeforeunload = active ? (event) => event.preventDefault() : null;
    document.title = active ? `${Math.floor(100 * (active.fraction ?? 0))}% · magnon` : 'magnon';
  }, [active]);

  /** Shows a new entry, and returns what changes it. */
  function add(entry: Entry): (changes: Partial<Entry>) => void {
    const index = live.count++;
    setEntries((old) => [...old, entry]);
    show(index);
    return (changes) => setEntries((old) => old.with(index, { ...old[index], ...changes }));
  }

  async function run(
    definition = form.definition,
    texts: Texts = form.texts,
    files = form.files,
  ): Promise<void> {
    if (live.isBusy) return setNotice(BUSY);
    live.isBusy = true;
    const { fault } = await check(definition, texts, files);
    setNotice(undefined);
    if (fault) {
      live.isBusy = false;
      return setRefusal(fault);
    }
    const update = add({ title: definition.name, status: 'running' });
    live.stop = startRun(definition, requestOf(definition, texts, files), (changes) => {
      update(changes);
      if (!changes.status || changes.status === 'stopping') return;
      live.isBusy = false;
      setNotice((old) => (old === BUSY ? undefined : old));
    });
  }

  async function openFile(file: File): Promise<void> {
    const identity = await atDesk<Identity>((desk) => desk.identifyFile(file));
    if (identity.kind === 'result') {
      const view = await atDesk((desk) => desk.viewOf(identity.json, [], false)).catch((error: unknown) => {
        throw new Error(`${file.name}: ${messageOf(error)}`);
      });
      return void add({ title: file.name, status: 'opened', view });
    }
    const [taker] = [form.definition, landing, ...definitions].flatMap((definition) => {
      const name = takerIn(definition, identity.kind);
      return name === undefined ? [] : { definition, changes: { [name]: file.name } };
    });
    const { definition, changes } = taker;
    form.edit(changes, definition, [file]);
    if (identity.kind === 'lattice') setNotice({ text: `The form now takes its lattice from ${file.name}.` });
    else if (definition.kind === 'calculation')
      await run(definition, { ...form.textsOf(definition), ...changes }, [...form.files, file]);
  }

  async function open(files: readonly File[]): Promise<void> {
    setNotice(undefined);
    for (const file of files)
      await openFile(file).catch((error: unknown) => setNotice({ text: messageOf(error), isFault: true }));
  }

  return { form, entries, shown, show, active, notice, refusal, run, open, stop: () => live.stop() };
}

export type Session = ReturnType<typeof useSession>;
