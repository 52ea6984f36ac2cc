import { describe, expect, test } from "vitest";
import { Station } from "../../support/station.js";
import { ask, warningsOf } from "./ask.js";

describe("an identity with its labels", () => {
  test.each([
    ["p25 wacn BEE00 sysid 3AB", "p25 BEE00 3AB"],
    ["p25 WACN: BEE00 SysID: 3AB", "p25 BEE00 3AB"],
    ["p25 System ID=3AB, WACN=BEE00", "p25 BEE00 3AB"],
    ["p25 WACN:BEE00,SYS_ID:0x3AB;", "p25 BEE00 3AB"],
    ["p25 WACN (hex) BEE00 (781824) SYSTEM:939/x3AB", "p25 BEE00 3AB"],
    ["WACN: BEE00 SysID: 3AB", "p25 BEE00 3AB"],
    ["p25 suid wacn 47D89 sysid 65C Radio ID: 1234", "p25 47D89 65C 1234"],
    ["p25 SUID: 47D8965C0004D2", "p25 47D89 65C 1234"],
    ["p25 Call sign: KS2XBL", "p25 KS2XBL"],
    ["callsign KS2XBL", "p25 KS2XBL"],
    ["p25 nac SysID: 65C avoid NAC 65C, 65E", "p25 nac 65C avoid 65C 65E"],
    ["p25 sne MFID: 90 digit 0 triplet SNE", "p25 sne 90 0 SNE"],
    ["sitor MMSI 002191000", "sitor 002191000"],
    ["MMSI:2191000", "sitor 002191000"],
    ["sitor Selcall No. 32610", "sitor 32610"],
    ["sitor ship station QCXT", "sitor 32610"],
    ["mpt sys 3201", "mpt 3201"],
    ["mpt System identity code: 0x3201 LZ=2 LA=3", "mpt 3201 lz 2 la 3"],
    ["mpt SYS dec 12041", "mpt 2F09"],
    ["mpt OPID: 94, NDD: 1, LAB: 1", "mpt 2F09"],
    ["mpt national NET 0 node 12 site 13", "mpt 4669"],
    ["mpt radio OPID 94", "mpt radio regional 94"],
    ["mpt PFIX=43 IDENT=7007 fleet 5500", "mpt 43/7007 fleet 5500"],
    ["mpt prefix 243 fleet 2001 unit 322", "mpt 243-2001-322"],
    ["mpt 243.2001 322", "mpt 243-2001-322"],
    ["mpt CHAN: 5 base 160,5 step 6,250 offset \u22124,600", "mpt channel 5 base 160.5 step 6.25 offset -4.6"],
    ["mpt frequency 423,6", "mpt frequency 423.6"],
    ["mpt 423,6", "mpt frequency 423.6"],
    ["mpt 423.6000 MHz", "mpt frequency 423.6"],
    ["mpt Freq: 423,600,000 Hz", "mpt frequency 423.6"],
  ])("%s is %s", (labelled, plain) => {
    expect(ask(labelled)).toEqual(ask(plain));
  });

  test.each([
    [["p25", "WACN: BEE00", "SysID: 3AB"], "p25 BEE00 3AB"],
    [["p25", "WACN: BEE00", "3AB"], "p25 BEE00 3AB"],
    [["p25", "BEE00", "System ID 3AB", "1234"], "p25 BEE00 3AB 1234"],
    [["p25", "call", "Call sign: KS2XBL"], "p25 KS2XBL"],
    [["p25", "suid", "SUID 47D8965C0004D2"], "p25 47D89 65C 1234"],
    [["mpt", "regional", "OPID 94", "site", "Site: 1"], "mpt 2F09"],
    [["sitor", "MMSI 002191000"], "sitor 002191000"],
  ])("pasted into the page's fields as %j is %s", (words, plain) => {
    expect(ask(words)).toEqual(ask(plain));
  });

  test("is read on the console too", () => {
    const station = new Station();
    expect(station.ask("id p25 WACN=BEE00, SysID: 3AB")).toEqual(station.ask("id p25 BEE00 3AB"));
  });

  test("says what it passed over", () => {
    expect(warningsOf("p25 NAC: 3A1 WACN: BEE00 SysID: 3AB RFSS 1")).toContain("identity: nac, rfss");
  });

  test.each([
    ["p25 WACN", "callSign"],
    ["p25 call SIGN", "callSign"],
    ["sitor MMSI", "signals"],
  ])("is not seen in %s, where the word is the identity itself", (question, field) => {
    expect(ask(question)[field]).toBe(question.split(" ").pop());
  });

  test.each([
    ["p25 wacn BEE00", "System ID is missing"],
    ["p25 sysid 3AB", "WACN is missing"],
    ["p25 wacn BEE00 wacn BEE01 sysid 3AB", '"wacn" is given twice'],
    ["p25 wacn BEE00 (12) sysid 3AB", "WACN must be one number"],
    ["sys 3201", "must be p25, sitor or mpt"],
    ["sitor MMSI 32610", "An MMSI has 9 digits"],
    ["sitor ship 1234", "1234 is a coast station"],
    ["mpt national OPID 3 site 1", "OPID numbers a regional network"],
    ["mpt network 3 site 1", "Network type is missing"],
    ["mpt prefix 243 fleet 2001 group 322", "322 is the number of a unit"],
    ["mpt frequency 423,600 kHz", "may be 423.600 or 423600"],
    ["mpt frequency 1,296", "may be 1.296 or 1296"],
  ])("%s is refused: %s", (question, cause) => {
    expect(() => ask(question)).toThrow(cause);
  });
});

describe("a plan of several ranges", () => {
  const PLAN = "1-99@420.0125+100-199@445,25+300@160.5+band3-1";

  test.each([
    [99, 421_237_500],
    [100, 445_000_000],
    [102, 445_050_000],
    [300, 160_500_000],
    [787, 180_637_500],
  ])("puts channel %d on %d Hz, and back", (channel, forwardHz) => {
    expect(ask(`mpt channel ${channel} plan ${PLAN}`)).toMatchObject({ forwardHz });
    expect(ask(`mpt frequency ${forwardHz}Hz plan ${PLAN}`)).toMatchObject({ channel });
  });

  test("is kept by mpt.plan, and shown by the site", () => {
    const station = new Station({ "mpt.plan": PLAN, "mpt.channel": "102" });
    expect(station.ask("set mpt.plan").join()).toContain("1-99@420.0125+100-199@445.0000,25+300@160.5000+band3-1");
    expect(station.type("mpt site on").wait(0.1).text).toContain("channel 102 (445.0500 MHz)");
  });

  test.each([
    [PLAN, "must be 1 to 99 or 100 to 199 or 300 to 300 or 513 to 1015, not 200"],
    ["1-99@420+99-199@445", "Two ranges hold channel 99"],
    ["420+445", "Two ranges hold channel 0"],
    ["99-1@420", "its first channel and its last"],
    ["1@420+2@421+3@422+4@423+5@424", "at most 4 ranges"],
    ["423,6", "write 423.6 for MHz, or 423.0,6"],
  ])("%s refuses channel 200: %s", (plan, cause) => {
    expect(() => ask(`mpt channel 200 plan ${plan}`)).toThrow(cause);
  });
});
