import { InputError } from '@magnon/lattice';
import { reachableCards, type Card } from './cards.js';
import { chooseAdapter, findAdapters, isIndex, type FoundAdapter } from './dawn.js';
import { cannotPin, cardToPin } from './pinning.js';
import { listSelectable, showOnly } from './select-layer.js';

export interface CardOptions {
  /**
   * An index from `listAdapters`, a part of a name, or a PCI address such as 0000:3b:00.0. Default: the first that is
   * not software, if there is one, and of several cards one that the scheduler or CUDA_VISIBLE_DEVICES has assigned.
   */
  readonly adapter?: number | string;
  /** Of several identical cards, processes with turns 0, 1, 2, … take one after another. */
  readonly turn?: number;
  /** Told which of several cards is used. */
  readonly onNote?: (text: string) => void;
}

/** `nvidia-smi` prints a domain of eight digits, and `lspci` none. */
function addressIn(text: string): string | undefined {
  const match = /^(?:(?:0000)?([\da-f]{4}):)?([\da-f]{2}:[\da-f]{2}\.\d)$/.exec(text.toLowerCase());
  return match ? `${match[1] ?? '0000'}:${match[2]}` : undefined;
}

/**
 * The adapter to use, and the cards that it may be. If it must be one card of several, the process sees only that card
 * from then on.
 */
export async function claimAdapter({
  adapter: wanted,
  turn,
  onNote,
}: CardOptions): Promise<FoundAdapter & { readonly cards: readonly Card[] }> {
  const found = await findAdapters();
  const address = addressIn(String(wanted));
  const chosen = chooseAdapter(found, address ? undefined : wanted);
  if (chosen.listing.software && !address) return { ...chosen, cards: [] };

  const { name, backend } = chosen.listing;
  const twins = found.filter(({ listing }) => listing.name === name && listing.backend === backend);
  const cards = reachableCards();
  if (address && process.platform === 'linux' && !cards.some((card) => card.address === address))
    throw new InputError(
      `This process can open no card at ${address}. It has ${cards.map((card) => card.address).join(', ') || 'none'}.`,
    );
  const vendor = cards.find((card) => card.address === address)?.vendor ?? chosen.vendor;
  const given =
    wanted === undefined ? undefined : { address, twin: isIndex(wanted) ? twins.indexOf(chosen) : undefined };
  const isShadowed = found.find(({ listing }) => listing.name.includes(name))?.listing.name !== name;
  const pin = await cardToPin(
    { vendor, name, twins: twins.length, isShadowed, given, turn },
    { env: process.env, cards, selectable: listSelectable },
  );
  if (pin === undefined) {
    if (twins.length > 1)
      onNote?.(
        `The first of ${twins.length} cards named ${name} is used. Give each process its own --device.`,
      );
    const ofVendor = cards.filter((card) => card.vendor === vendor);
    const ofModel = ofVendor.filter(({ model }) => model === name);
    return { ...chosen, cards: ofModel.length > 0 ? ofModel : ofVendor };
  }
  showOnly(pin);
  const shown = (await findAdapters()).filter(({ listing }) => !listing.software);
  if (shown.length !== 1) throw cannotPin(`the card at ${pin}`);
  onNote?.(`The card at ${pin} is used.`);
  return { ...shown[0], cards: cards.filter((card) => card.address === pin) };
}
