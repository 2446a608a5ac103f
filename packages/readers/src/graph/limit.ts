import { MAX_GRAPH_BONDS } from '@magnon/lattice';
import { errorAt } from '../file.js';

/** Room for the most bonds, with four numbers each as NumPy prints them. */
export const MAX_GRAPH_BYTES = 250e6;

/** Room for a header and the lines above it. */
export const MOST_HEADING_LINES = 10;

const [LINE_FEED, RETURN, SPACE] = [10, 13, 32];
const COMMENT_MARKS = new TextEncoder().encode('#%!/');

/** Refuses too long an edge list from its bytes alone, by counting the lines that are neither blank nor comments. */
export function checkLength(path: string, bytes: Uint8Array): void {
  let lines = 0;
  let isAtStart = true;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === LINE_FEED || byte === RETURN) isAtStart = true;
    else if (isAtStart && byte > SPACE) {
      isAtStart = false;
      if (!COMMENT_MARKS.includes(byte) && ++lines > MAX_GRAPH_BONDS + MOST_HEADING_LINES)
        throw tooLong(path);
    }
  }
}

export const tooLong = (path: string) =>
  errorAt(
    path,
    undefined,
    `The file lists more than ${MAX_GRAPH_BONDS} bonds, which is the limit for a graph.`,
  );
