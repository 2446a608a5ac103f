import { dashed, helpOf, type Parameter } from '@magnon/definition';
import { FileButton } from '../files.js';
import type { Session } from '../state/session.js';

interface FieldProps {
  readonly name: string;
  readonly parameter: Parameter;
  readonly session: Session;
  /** Whether a run was asked for, so that an empty field is a fault. */
  readonly isStrict: boolean;
}

export const idOf = (name: string): string => `field-${dashed(name)}`;

/** One parameter, with its help and any fault. Its label is the command's flag, as the messages have it. */
export function Field(props: FieldProps) {
  const { name, parameter, isStrict } = props;
  const { checked, texts } = props.session.form;
  const fault = [checked.fault, checked.also].find((each) => each?.key === name);
  const message = isStrict || texts[name] ? fault?.message : undefined;
  const id = idOf(name);
  const { automatic = '', type } = parameter;
  // The field itself shows a default that is short.
  const help = helpOf({
    ...parameter,
    default: undefined,
    automatic: fitsInField(automatic) ? '' : automatic,
  });
  return (
    <div class="field">
      <label for={id}>{dashed(name)}</label>
      <div class="control">
        <Control {...props} isInvalid={message !== undefined} />
      </div>
      <p id={`${id}-help`} class="help">
        {message && <span class="fault">{message}</span>}
        {type.several === 'repeated' ? `${help}, one on each line` : help}
      </p>
    </div>
  );
}

const fitsInField = (text: string): boolean => text.length <= 22;

function Control({
  name,
  parameter,
  session: { form, choose },
  isInvalid,
}: FieldProps & { isInvalid: boolean }) {
  const { type, required, automatic = '', default: preset } = parameter;
  const value = form.texts[name] ?? '';
  const id = idOf(name);
  const common = {
    id,
    'aria-describedby': `${id}-help`,
    'aria-invalid': isInvalid,
    'aria-required': required === true || undefined,
  };
  const set = (text: string) => form.edit({ [name]: text });
  const onInput = ({ currentTarget }: { currentTarget: { value: string } }) => set(currentTarget.value);
  const hint = preset ?? (fitsInField(automatic) ? automatic : 'automatic');

  if (type.kind === 'switch') {
    const checked = value !== '' && !/^(false|no|off|0)$/i.test(value);
    return (
      <input {...common} type="checkbox" checked={checked} onChange={() => set(checked ? '' : 'true')} />
    );
  }

  const takesFiles = type.kind === 'file' || type.kind === 'lattice';
  const opener = takesFiles && (
    <FileButton
      label={`Open a file for ${dashed(name)}`}
      onFiles={([file]) =>
        type.several
          ? form.edit({ [name]: `${value}\n${file.name}`.trim() }, undefined, [file])
          : void choose(file, name)
      }
    >
      Open
    </FileButton>
  );
  if ((type.choices || takesFiles) && !type.several) {
    const files = takesFiles ? form.files.map((file) => file.name) : [];
    const choices = [...new Set([...(type.choices ?? []), ...files, value])].filter(Boolean);
    // The default stands for "not given", so that it stays out of the address.
    const isListed = choices.includes(hint);
    const onChange = ({ currentTarget }: { currentTarget: { value: string } }) => {
      const file = takesFiles && form.files.find((each) => each.name === currentTarget.value);
      return file ? void choose(file, name) : set(currentTarget.value);
    };
    return (
      <>
        <select {...common} value={isListed && value === hint ? '' : value} onChange={onChange}>
          {!isListed && <option value="">{hint || (required ? 'choose…' : 'not given')}</option>}
          {choices.map((choice) => (
            <option value={choice === hint ? '' : choice}>{choice}</option>
          ))}
        </select>
        {opener}
      </>
    );
  }

  const typed = {
    ...common,
    value,
    onInput,
    placeholder: hint || shapeOf(parameter),
    spellcheck: false,
    autocomplete: 'off',
    autocapitalize: 'off',
  } as const;
  return (
    <>
      {type.several === 'repeated' ? (
        <textarea {...typed} rows={Math.max(2, value.split('\n').length)} />
      ) : (
        <input {...typed} type="text" />
      )}
      {opener}
    </>
  );
}

/** Such as `L or LxM`. */
const shapeOf = ({ type }: Parameter): string =>
  (type.placeholder ?? '').replace(/^<|>$/g, '').replaceAll('|', ' or ');
