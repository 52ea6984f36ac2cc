import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { expectWords } from "../console/words.js";
import type { Command, Reply, Services } from "../services.js";
import type { Contacts } from "./contacts.js";
import type { Network } from "./network.js";
import { fleetLine, waypointSentence } from "./report.js";

export interface NetworkServices extends Pick<Services, "lock" | "gps" | "nowMs"> {
  readonly network: Network;
}

function* listContacts(contacts: Contacts): Generator<string> {
  if (contacts.count === 0) yield "CONTACT: none";
  for (let i = 0, contact = contacts.at(0); contact; contact = contacts.at(++i)) {
    yield `CONTACT: ${contact.name}, ${contact.address}`;
  }
}

function contact({ network, lock }: NetworkServices, [verb = "list", ...words]: readonly string[]): Reply {
  switch (verb.toLowerCase()) {
    case "list":
      expectWords(words, 0, 0, "contact list");
      return listContacts(network.contacts);
    case "add":
      lock.demandUnlocked();
      expectWords(words, 2, 2, "contact add NAME ADDR");
      network.contacts.put(words[0], words[1]);
      return undefined;
    case "delete":
      lock.demandUnlocked();
      expectWords(words, 1, 1, "contact delete NAME");
      network.contacts.remove(words[0]);
      return undefined;
    default:
      throw new InputError("Bad command", "give add, delete or list");
  }
}

function* listFleet(box: NetworkServices, asWaypoints: boolean): Generator<string> {
  const { network } = box;
  const { fleet } = network;
  const here = box.gps.fix().position;
  let none = true;
  for (let row = 0; fleet && row < fleet.count; row++) {
    const member = fleet.at(row, box.nowMs());
    const name = network.nameOf(member.address);
    if (!asWaypoints) yield fleetLine(member, name, here);
    else if (member.position) yield waypointSentence(member.position, name ?? member.address);
    else continue;
    none = false;
  }
  if (none) yield "FLEET: none";
}

function fleet(box: NetworkServices, words: readonly string[]): Reply {
  const verb = words[0]?.toLowerCase();
  if (words.length === 0 || (words.length === 1 && verb === "nmea")) return listFleet(box, verb === "nmea");
  if (words.length !== 2 || verb !== "delete")
    throw new InputError("Bad command", "the form is fleet [nmea|delete ADDR]");
  box.lock.demandUnlocked();
  if (!box.network.fleet?.forget(box.network.demandAddress(words[1]))) throw new InputError("Station not found");
  return undefined;
}

export const NETWORK_COMMANDS: readonly Command<NetworkServices>[] = frozen<Command<NetworkServices>[]>([
  {
    name: "contact",
    forms: [
      ["contact add NAME ADDR", "Store a name, which then serves wherever an address does"],
      ["contact delete NAME", "Forget a name"],
      ["contact list", "Show the stored names"],
    ],
    stores: (words) => words.length > 1,
    run: contact,
  },
  {
    name: "callback",
    forms: [["callback", "Call whoever rang last, on the channel that they used"]],
    run({ network, lock }, words) {
      lock.demandUnlocked();
      expectWords(words, 0, 0, "callback");
      network.callBack();
      return undefined;
    },
  },
  {
    name: "chantest",
    forms: [["chantest ADDR", "Beacon a station on each channel in turn, and rank the channels by its answers"]],
    run({ network, lock }, words) {
      lock.demandUnlocked();
      expectWords(words, 1, 1, "chantest ADDR");
      network.testChannels(network.demandAddress(words[0]));
      return undefined;
    },
  },
  {
    name: "fleet",
    forms: [
      ["fleet", "Show each station heard: last position, age, range, bearing, channel and S/N"],
      ["fleet nmea", "Show their positions as NMEA waypoints"],
      ["fleet delete ADDR", "Forget a station, so that it is no longer overdue"],
    ],
    run: fleet,
  },
]);
