import type { Announcement } from '@magnon/fitting';
import type { TextTable } from '../table/table.js';

const JACKKNIFE =
  /jack.?k?ni[fv]|leave.one.out|delete.(one|1)|(?<![a-z])(jack|jk|jkn|jknife)s?(?![a-z]|\s+[a-z]{2})|(?<![a-z])(jk|jack)\s+(sample|bin|block|mean|estimate)/i;
const BOOTSTRAP = /boot.?strap|(?<![a-z])n?(boot|btsp)s?(?![a-z])/i;
const ANY = new RegExp(`${JACKKNIFE.source}|${BOOTSTRAP.source}|re-?sampl`, 'i');
/** As in "raw bins", "not resampled", "bins for a jackknife" and "bootstrap = no". */
const DENIAL = new RegExp(
  `\\braw\\b|\\b(not?|non|never|without|before|for)\\b[\\s-]+(\\S+\\s+){0,2}(${ANY.source})|\\bun-?resampled|[:=]\\s*(no|none|false|off)\\b`,
  'i',
);

/** Where a file says that its rows are resamples: in a comment, a title, a label or its name. */
export function announcementIn({ lines, path }: TextTable): Announcement | undefined {
  // Rows of numbers have none of these letters, which spares them the slower search.
  const announces = (text: string) => /[jblr]/i.test(text) && ANY.test(text) && !DENIAL.test(text);
  const index = lines.findIndex(announces);
  const text = lines[index] ?? path.replace(/^.*[\\/]/, '');
  if (!announces(text)) return undefined;
  const kind = JACKKNIFE.test(text) ? 'jackknife' : BOOTSTRAP.test(text) ? 'bootstrap' : undefined;
  return { place: index < 0 ? "the file's name" : `line ${index + 1}`, kind };
}
