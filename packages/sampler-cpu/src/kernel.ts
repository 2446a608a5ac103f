import { kernelBase64 } from './generated/kernel.js';

let compiled: WebAssembly.Module | undefined;

/** Compiled once, so that all threads share the optimized code. */
export const kernelModule = (): WebAssembly.Module =>
  (compiled ??= new WebAssembly.Module(
    Uint8Array.from(atob(kernelBase64), (letter) => letter.charCodeAt(0)),
  ));
