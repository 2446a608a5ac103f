import { latticeParameters, type Definition } from '@magnon/definition';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { browserParameters, requestOf, type Texts } from '../parameters.js';
import type { Checked } from '../worker/check.js';
import { hashOf, placeOf, type Place } from './address.js';
import { atDesk, latestOnly, messageOf } from './workers.js';

/** These follow the user from one measurement to the next. */
const SHARED = Object.keys({ ...latticeParameters, ...browserParameters });
const TYPING_PAUSE_MILLISECONDS = 150;

interface State extends Omit<Place, 'texts'> {
  readonly shared: Texts;
  /** By the name of the measurement. */
  readonly own: Readonly<Record<string, Texts>>;
}

const textsIn = ({ shared, own }: State, { name }: Definition): Texts => ({ ...shared, ...own[name] });

const withFiles = (old: readonly File[], added: readonly File[]): File[] => [
  ...new Map([...old, ...added].map((file) => [file.name, file])).values(),
];

function withTexts(state: State, definition: Definition, texts: Texts): State {
  const part = (isShared: boolean) =>
    Object.fromEntries(Object.entries(texts).filter(([name]) => SHARED.includes(name) === isShared));
  return { ...state, definition, shared: part(true), own: { ...state.own, [definition.name]: part(false) } };
}

function visit({ own, files }: Pick<State, 'own' | 'files'>): State {
  const { texts, ...place } = placeOf(location.hash);
  return withTexts(
    { ...place, own, shared: {}, files: withFiles(files, place.files) },
    place.definition,
    texts,
  );
}

export const check = (definition: Definition, texts: Texts, files: readonly File[]): Promise<Checked> =>
  atDesk((desk) => desk.checkRequest(requestOf(definition, texts, files))).catch((error: unknown) => ({
    fault: { message: messageOf(error) },
  }));

/** The chosen measurement, what is typed and the open files. They are kept in the address, and checked as they change. */
export function useForm() {
  const [state, setState] = useState(() => visit({ own: {}, files: [] }));
  const [verdict, setVerdict] = useState<{ definition: Definition; checked: Checked }>();
  const inTurn = useMemo(latestOnly, []);
  const { definition, files, unknown } = state;
  const texts = textsIn(state, definition);

  useEffect(() => {
    const follow = () => setState(visit);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  useEffect(() => {
    let isCurrent = true;
    const timer = setTimeout(() => {
      void hashOf(definition, texts, files).then((hash) => isCurrent && history.replaceState(null, '', hash));
      void inTurn(async () => setVerdict({ definition, checked: await check(definition, texts, files) }));
    }, TYPING_PAUSE_MILLISECONDS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [state]);

  return {
    definition,
    texts,
    files,
    unknown,
    checked: verdict?.definition === definition ? verdict.checked : {},
    textsOf: (other: Definition) => textsIn(state, other),
    /** Changes some fields, of this measurement or of another that is then chosen, and opens files. */
    edit: (changes: Texts, chosen = definition, added: readonly File[] = []) =>
      setState((old) => ({
        ...withTexts(old, chosen, { ...textsIn(old, chosen), ...changes }),
        files: withFiles(old.files, added),
        unknown: [],
      })),
    replace: (all: Texts) => setState((old) => withTexts(old, definition, all)),
  };
}

export type FormState = ReturnType<typeof useForm>;
