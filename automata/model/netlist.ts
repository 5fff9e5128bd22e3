import type { Span } from "./span.ts";

/** What drives a wire. An inverting gate is one of the first three with `inverts` set; NOT and BUF are an `AND` of one. */
export const AND = 0;
export const OR = 1;
export const XOR = 2;
export const INPUT = 3;
export const FLIP_FLOP = 4;

/** An output that was not looked at. */
export const UNSEEN = 2;

/** A circuit. Its wires are numbered: the inputs, the flip-flops, and then each gate after those that it reads. */
export interface Netlist {
  readonly names: readonly string[];
  readonly spans: readonly Span[];
  readonly inputCount: number;
  readonly firstGate: number;
  readonly outputs: readonly number[];
  readonly kinds: Uint8Array;
  /** -1 or 0, to xor a word with. */
  readonly inverts: Int8Array;
  /** The wires that a gate or flip-flop reads run from `start[wire]` to `start[wire + 1]`. */
  readonly start: Int32Array;
  readonly operands: Int32Array;
}

/** The bit of each input, and then that of each output or `UNSEEN`. */
export type Vector = Uint8Array;

/** The rows between two resets. */
export type Session = readonly Vector[];

export function operandsOf({ start, operands }: Netlist, wire: number): Int32Array {
  return operands.subarray(start[wire], start[wire + 1]);
}

export function hasFlipFlops({ inputCount, firstGate }: Netlist): boolean {
  return firstGate > inputCount;
}
