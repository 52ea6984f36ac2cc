/**
 * A transceiver's control protocol, as a table: the bytes of each request, and how to find its answer. Bytes are the
 * characters 0 to 255.
 */

export type Sideband = "usb" | "lsb";

export interface Dial {
  readonly hz: number;
  readonly sideband: Sideband;
  /** The radio's data mode, in which it takes audio from its rear socket. */
  readonly data: boolean;
}

/** `ack` is an order, which the radio accepts or refuses. The others are questions. */
export type Expected = "ack" | "frequency" | "mode";

/** `busy`: the radio could not take some request just then, and does not say which. */
export type Answer =
  | { readonly kind: "ack" | "refused" | "busy" }
  | { readonly kind: "frequency"; readonly hz: number }
  | { readonly kind: "mode"; readonly code: string };

export interface Protocol {
  /** The speed that most radios of the kind have when new. */
  readonly baud: number;
  readonly stopBits: 1 | 2;
  /** Whether an order is answered: `sometimes` differs from model to model. */
  readonly acks: "always" | "sometimes" | "never";
  /** Answers with no end mark are whole only once the line has gone quiet. */
  readonly endsInSilence: boolean;
  /** The radio's own names for the modes. */
  readonly modes: Readonly<Record<Sideband | `${Sideband}Data`, string>>;
  setFrequency(hz: number): string;
  setMode(code: string): string;
  /** Where data is a switch beside the mode: off, then on. Radios that have none refuse it. */
  readonly dataSwitch?: readonly [off: string, on: string];
  readonly key: string;
  readonly keyData: string;
  readonly unkey: string;
  readonly askFrequency: string;
  readonly askMode: string;
  /** Wraps a request for the line. `address` is the radio's on a bus. */
  frame(request: string, address: number): string;
  /** Looks for the answer in all that came since the request, among echoes, noise and the radio's own news. */
  find(heard: string, expected: Expected, address: number): Answer | undefined;
}

export function modeCode({ modes }: Protocol, { sideband, data }: Dial): string {
  return modes[data ? (`${sideband}Data` as const) : sideband];
}

/** The sideband of a mode that the radio named; undefined for AM, CW and the rest. */
export function sidebandOf({ modes }: Protocol, code: string): Sideband | undefined {
  if (code === modes.usb || code === modes.usbData) return "usb";
  return code === modes.lsb || code === modes.lsbData ? "lsb" : undefined;
}
