import { modelParameters, type Definition } from '@magnon/definition';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { browserParameters, requestOf, type Draft, type Texts } from '../parameters.js';
import type { Checked } from '../worker/check.js';
import { hashOf, placeOf, type Place } from './address.js';
import { atDesk, latestOnly, messageOf } from './workers.js';

const OF_MODEL = [...Object.keys(modelParameters), 'beta', 'temperature'];
const TYPING_PAUSE_MILLISECONDS = 150;

/** Whether a field follows the user from one measurement to the next. With no lattice, `beta` is something else. */
const follows = ({ parameters }: Definition, name: string): boolean =>
  name in browserParameters || (name in parameters && 'lattice' in parameters && OF_MODEL.includes(name));

interface State extends Omit<Place, 'texts'> {
  readonly shared: Texts;
  /** By the name of the measurement. */
  readonly own: Readonly<Record<string, Texts>>;
}

const partOf = (texts: Texts, definition: Definition, isShared: boolean): Texts =>
  Object.fromEntries(Object.entries(texts).filter(([name]) => follows(definition, name) === isShared));

const draftIn = ({ shared, own, files }: State, definition: Definition): Draft => ({
  definition,
  texts: { ...partOf(shared, definition, true), ...own[definition.name] },
  files,
});

const withFiles = (old: readonly File[], added: readonly File[]): File[] => [
  ...new Map([...old, ...added].map((file) => [file.name, file])).values(),
];

const withTexts = (state: State, definition: Definition, texts: Texts): State => ({
  ...state,
  definition,
  shared: { ...partOf(state.shared, definition, false), ...partOf(texts, definition, true) },
  own: { ...state.own, [definition.name]: partOf(texts, definition, false) },
});

function visit({ own, files }: Pick<State, 'own' | 'files'>): State {
  const { texts, ...place } = placeOf(location.hash);
  return withTexts(
    { ...place, own, shared: {}, files: withFiles(files, place.files) },
    place.definition,
    texts,
  );
}

/** The chosen measurement, what is typed and the open files. They are kept in the address, and checked as they change. */
export function useForm() {
  const [state, setState] = useState(() => visit({ own: {}, files: [] }));
  const [verdict, setVerdict] = useState<{ definition: Definition; checked: Checked }>();
  /** Several files may be opened between two renderings. */
  const latest = useRef(state);
  const change = (next: State) => setState((latest.current = next));
  const inTurn = useMemo(latestOnly, []);
  const draft = draftIn(state, state.definition);

  /** Checks a draft at once, and shows the verdict. A file may have changed since the last one. */
  async function check({ definition, texts, files }: Draft): Promise<Checked> {
    const checked = await atDesk((desk) => desk.checkRequest(requestOf(definition, texts, files))).catch(
      (error: unknown): Checked => ({ fault: { message: messageOf(error) } }),
    );
    setVerdict({ definition, checked });
    return checked;
  }

  useEffect(() => {
    const follow = () => change(visit(latest.current));
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  useEffect(() => {
    let isCurrent = true;
    const { definition, texts, files } = draft;
    const timer = setTimeout(() => {
      void hashOf(definition, texts, files).then((hash) => isCurrent && history.replaceState(null, '', hash));
      void inTurn(async () => void (isCurrent && (await check(draft))));
    }, TYPING_PAUSE_MILLISECONDS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [state]);

  const draftOf = (definition = latest.current.definition) => draftIn(latest.current, definition);
  return {
    ...draft,
    unknown: state.unknown,
    checked: verdict?.definition === state.definition ? verdict.checked : {},
    check,
    draftOf,
    /** Changes some fields, of this measurement or of another that is then chosen, and opens files. */
    edit(changes: Texts, chosen?: Definition, added: readonly File[] = []): Draft {
      const { definition, texts, files } = draftOf(chosen);
      const edited = withTexts(latest.current, definition, { ...texts, ...changes });
      change({ ...edited, files: withFiles(files, added), unknown: [] });
      return draftOf();
    },
    replace: (all: Texts) => change(withTexts(latest.current, state.definition, all)),
  };
}

export type FormState = ReturnType<typeof useForm>;
