/** Codewords to named fields and back. */
import { InputError } from "../input-error.js";
import type { Codeword } from "./check-bits.js";
import {
  byName,
  compileLayouts,
  type FieldNames,
  type Fields,
  fits,
  type Layout,
  readFields,
  writeFields,
} from "./layout.js";
import { ADDRESS_LAYOUTS, DATA_LAYOUTS, type Direction } from "./layouts.js";

type Decoded<Row> = Row extends readonly [infer Name, unknown, infer Text]
  ? { readonly name: Name; readonly fields: { readonly [Field in FieldNames<Text>]: number } }
  : never;

/** An address word. Its `name` settles which fields it has. */
export type Message = Decoded<(typeof ADDRESS_LAYOUTS)[number]>;
type MessageName = Message["name"];
export type MessageOf<Name extends MessageName> = Extract<Message, { name: Name }>;

type DataWord = Decoded<(typeof DATA_LAYOUTS)[number]>;
export type DataForm = DataWord["name"];
type DataFields<Form extends DataForm> = Extract<DataWord, { name: Form }>["fields"];

const ADDRESS_WORDS = compileLayouts(ADDRESS_LAYOUTS);
const NAMED_ADDRESS_WORDS = byName(ADDRESS_WORDS);
const DATA_WORDS = byName(compileLayouts(DATA_LAYOUTS));

export function isAddressWord(word: Codeword): boolean {
  return word.high >>> 31 === 1;
}

/** Names any address word. One that the standard does not define is `CUSTOM` or `RESERVED`, with its raw bits. */
export function decodeAddress(word: Codeword, direction: Direction): Message {
  const high = word.high | 0;
  let index = 0;
  let layout = ADDRESS_WORDS[0];
  const last = ADDRESS_WORDS.length - 1;
  while (
    index < last &&
    ((high & layout.mask) !== layout.match || (layout.way !== direction && layout.way !== "both"))
  ) {
    layout = ADDRESS_WORDS[++index];
  }
  return { name: layout.name, fields: readFields(layout, word) } as Message;
}

/** Fields left out are 0. A value that does not fit throws an InputError. */
export function encodeAddress<Name extends MessageName>(
  name: Name,
  fields: Partial<MessageOf<Name>["fields"]>,
): Codeword {
  return encodeTyped(name, fields);
}

export function isMessageName(name: string): boolean {
  return name in NAMED_ADDRESS_WORDS;
}

/** As `encodeAddress`, for a name and fields that a user typed. */
export function encodeTyped(name: string, fields: Partial<Fields>): Codeword {
  const layouts = NAMED_ADDRESS_WORDS[name];
  if (!layouts) throw new InputError(`There is no codeword named ${name}`);
  return writeFields(layouts, fields);
}

export function decodeData<Form extends DataForm>(form: Form, word: Codeword): DataFields<Form> {
  const layouts = DATA_WORDS[form] as readonly Layout[];
  const layout = layouts.find((candidate) => fits(candidate, word)) ?? layouts[0];
  return readFields(layout, word) as DataFields<Form>;
}

export function encodeData<Form extends DataForm>(form: Form, fields: Partial<DataFields<Form>>): Codeword {
  return writeFields(DATA_WORDS[form] as readonly Layout[], fields as Partial<Fields>);
}
