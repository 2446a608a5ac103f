import { useEffect, useState } from 'preact/hooks';
import { definitionOf, definitions } from '../catalogue.js';
import { LatticeDrawing } from '../lattice/drawing.js';
import type { Session } from '../state/session.js';
import { Field, idOf } from './field.js';
import { examplesOf, groupsOf, type Group } from './groups.js';

const FAULT = 'form-fault';

/** The form of the chosen measurement, made from its definition. */
export function Form({ session }: { session: Session }) {
  const { form, run, refusal } = session;
  const { definition, texts, checked } = form;
  const groups = groupsOf(definition, texts);
  const examples = examplesOf(definition);
  const [refused, setRefused] = useState<string>();
  const hasField = groups.some(({ fields }) => fields.some(([name]) => name === checked.fault?.key));

  useEffect(() => {
    if (!refusal) return;
    setRefused(definition.name);
    const cause = document.getElementById(idOf(refusal.key ?? '')) ?? document.getElementById(FAULT);
    cause?.closest('details')?.setAttribute('open', '');
    cause?.focus({ preventScroll: true });
    cause?.scrollIntoView({ block: 'center' });
  }, [refusal]);

  return (
    <form
      id="form"
      aria-label="Measurement"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        void run();
      }}
    >
      <div class="choice">
        <label for="measurement">Measurement</label>
        <select
          id="measurement"
          aria-describedby="summary"
          value={definition.name}
          onChange={({ currentTarget }) => form.edit({}, definitionOf(currentTarget.value))}
        >
          {definitions.map(({ name }) => (
            <option value={name}>{name}</option>
          ))}
        </select>
        <p id="summary">{definition.summary}</p>
        {examples.length > 0 && (
          <details key={definition.name} class="examples">
            <summary>Fill in an example</summary>
            {examples.map((example) => (
              <button type="button" onClick={() => form.replace(example.texts)}>
                {example.line}
              </button>
            ))}
          </details>
        )}
      </div>
      <div id={FAULT} tabIndex={-1} role="alert">
        {checked.fault && !hasField && <p class="fault box">{checked.fault.message}</p>}
        {checked.doubts?.map((doubt) => (
          <p class="warning box">{doubt}</p>
        ))}
      </div>
      {groups.map((group) => (
        <Fields
          key={`${definition.name} ${group.title}`}
          group={group}
          session={session}
          isStrict={refused === definition.name}
        />
      ))}
    </form>
  );
}

function Fields({
  group: { title, fields },
  session,
  isStrict,
}: {
  group: Group;
  session: Session;
  isStrict: boolean;
}) {
  const { form } = session;
  const { sketch } = form.checked;
  const [isOpen, setOpen] = useState(false);
  const isSet = fields.some(([name]) => form.texts[name]);
  // A setting that is not the default must not come unseen.
  useEffect(() => void (isSet && setOpen(true)), [isSet]);
  const shown = fields.map(([name, parameter]) => (
    <Field key={name} name={name} parameter={parameter} session={session} isStrict={isStrict} />
  ));
  return title === 'More settings' ? (
    <details class="more" open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {shown}
    </details>
  ) : (
    <fieldset>
      <legend>{title}</legend>
      {title === 'Model' && sketch && <LatticeDrawing sketch={sketch} />}
      {shown}
    </fieldset>
  );
}
