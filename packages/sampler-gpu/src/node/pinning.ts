import { InputError } from '@magnon/lattice';
import { DeviceError } from '../errors.js';
import { assignmentOf, type Environment } from './assignment.js';
import type { Card } from './cards.js';
import type { Selectable } from './select-layer.js';

/** The adapter that was chosen, among the `twins` that have its name. */
export interface Wish {
  readonly vendor: string;
  readonly name: string;
  readonly twins: number;
  /** Whether its name is a part of an earlier adapter's, which Dawn would take for it. */
  readonly isShadowed?: boolean;
  /** What the user gave: a model by a part of its name, one of the twins by its index, or a card's PCI address. */
  readonly given?: { readonly twin?: number; readonly address?: string };
  /** Processes with successive turns take successive cards. */
  readonly turn?: number;
}

export interface Machine {
  readonly env: Environment;
  readonly cards: readonly Card[];
  selectable(): Promise<readonly Selectable[]>;
}

/** Why a process cannot be held to one card, and what helps. */
export const cannotPin = (what: string): DeviceError =>
  new DeviceError(
    `This process cannot be held to ${what}: Dawn tells cards apart only by name, and Mesa's device-select layer is ` +
      'missing or cannot select that card. On Linux, install it (the package mesa-vulkan-drivers, also for NVIDIA ' +
      "cards), or show the process only its own card, as Slurm's ConstrainDevices=yes or a container does.",
  );

/**
 * The PCI address of the card that the process must be held to, or undefined if Dawn's own choice is right. It throws
 * wherever the process might end up on a card that is not its own.
 */
export async function cardToPin(
  { vendor, name, twins, isShadowed, given, turn }: Wish,
  { env, cards, selectable }: Machine,
): Promise<string | undefined> {
  const reachable = cards.filter((card) => card.vendor === vendor);
  const { cards: assigned, source, doubt } = assignmentOf(vendor, reachable, twins, env);
  // An index is in an order of ours, and so does not settle what a scheduler's number means.
  if (doubt && !(source ? given?.address : given)) throw new DeviceError(doubt);
  const isAnyCard = !isShadowed && (twins === 1 || (given?.twin ?? turn) === undefined);
  if (!assigned && !given?.address && isAnyCard) return undefined;

  const listed = await selectable();
  const addressesOf = (some: readonly Selectable[]) => some.flatMap(({ address }) => address ?? []);
  const ofModel = addressesOf(listed.filter((card) => card.name === name));
  const isOurs = (address: string) => assigned?.some((card) => card.address === address) ?? true;
  if (given?.address) {
    if (!addressesOf(listed).includes(given.address)) throw cannotPin(`the card at ${given.address}`);
    if (isOurs(given.address)) return given.address;
  } else if (ofModel.length < twins) {
    const place = given?.twin ?? (turn ?? 0) % twins;
    // Dawn takes the first by itself, and the processes that want the others are refused.
    if (!assigned && !isShadowed && place === 0) return undefined;
    throw cannotPin(assigned ? `the card of ${source}` : `card ${place + 1} of the ${twins} named ${name}`);
  } else {
    const wanted =
      given?.twin !== undefined ? [ofModel[given.twin]] : given || !assigned ? ofModel : addressesOf(listed);
    const ours = wanted.filter(isOurs);
    if (ours.length > 0) return ours[(turn ?? 0) % ours.length];
    if (!given) throw cannotPin(`the card of ${source}`);
  }
  throw new InputError(`That GPU is not among those of ${source}. Leave out --device to get one that is.`);
}

/** What the cards of a machine with no adapter say about the cause. `faults` gives what NVIDIA's driver lacks. */
export function explainCards(
  { env, cards }: Pick<Machine, 'env' | 'cards'>,
  faults: () => readonly string[] = () => [],
): string {
  const nvidia = cards.find(({ vendor }) => vendor === 'nvidia');
  if (env.CUDA_VISIBLE_DEVICES?.startsWith('MIG-'))
    return 'This process has a MIG slice, which as a rule offers no Vulkan. Ask for a whole GPU.';
  if (cards.length === 0) return '';
  const causes = nvidia
    ? faults().join(' ') ||
      'Its libraries are all there. Dawn needs a graphics queue, which a card lacks if `nvidia-smi` shows it in MIG mode.'
    : "Install libvulkan1 and the card's Vulkan driver (mesa-vulkan-drivers). Dawn also needs a graphics queue, which a compute-only card lacks.";
  return `The card at ${(nvidia ?? cards[0]).address} can be opened, but Vulkan does not show it. ${causes} VK_LOADER_DEBUG=error,warn prints what the loader meets.`;
}
