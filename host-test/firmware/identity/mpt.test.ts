import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CHANNEL_PLANS, channelFrequencies, channelsAt } from "../../../lib/identity/channel-plan.js";
import { lacksShared, sharedText } from "../../support/shared.js";
import { ask, askRows, askText, warningsOf } from "./ask.js";

describe("system codes", () => {
  test.each(["2F09", "2f09", "0x2F09", "2f09h", "decimal 12041", "regional 94 ndd 1 lab 1", "Regional 0x5E SITE 1"])(
    "the COM-120C example, as %s",
    (typed) => {
      expect(ask(`mpt ${typed}`)).toMatchObject({
        ...{ sys: "2F09", type: "regional", network: 94, ndd: 1, lab: 1 },
        ...{ ccsc: "2F09518FAAAAC4D7", ccscFrench: "2F099E41AAAAB433", warnings: [] },
      });
    },
  );

  test.each([
    ["regional 50 ndd 1", { sys: "1909" }],
    ["5109", { type: "national", network: 1, node: 2, site: 1, ccsc: "510905D1AAAAC4D7" }],
    ["2E1C", { network: 92, ndd: 3, lab: 4, ccscFrench: "2E1C2F18AAAAB433" }],
    ["national 0 node 12 site 13", { sys: "4669", type: "national", network: 0, ndd: 205, lab: 1, node: 12, site: 13 }],
    ["national 1 site 1 node 8", { sys: "5409" }],
    ["national 1 node 12 site 13", { sys: "5669" }],
    ["4369", { node: 6, site: 13 }],
    ["regional 0 site 0", { sys: "0051", ndd: 10, site: 0 }],
    ["4669 lz 2 la 5", { zone: 0b01, area: 0b01100, rest: 0b1101 }],
    ["national 0 lz 2 la 5 area 12 rest 13", { sys: "4669", zone: 1 }],
    ["national 0 zone 1 lz 2 la 5", { ndd: 0b010000000, area: 8 }],
  ])("%s", (typed, expected) => {
    expect(ask(`mpt ${typed}`)).toMatchObject(expected);
  });

  test.each([
    ["5BC1", "forbids 5BC1 with normal sync"],
    ["national 1 node 23 site 8", "forbids 5BC1 with normal sync"],
    ["1486", "forbids 1486 with French sync"],
    ["2F08", "LAB 0"],
    ["2F01", "area 0"],
    ["national 0 ndd 0", "area 0"],
    ["4009 la 5", "area 0"],
    ["6009", "NET 2 and 3"],
    ["regional 0 site 11", "ends at site 9"],
  ])("warns of %s", (typed, warning) => {
    expect(warningsOf(`mpt ${typed}`)).toContain(warning);
    expect(askText(`mpt ${typed}`).join("\n")).toMatch(new RegExp(`^Warning: .*${warning}`, "m"));
  });
});

describe("Tait's policy", () => {
  test.skipIf(lacksShared())("all 1,344 cells of its tables, both ways and as CSV", () => {
    const lines = sharedText("vectors/tait-syscodes.csv").trim().split(/\r?\n/).slice(1);
    const cells = lines.map((line) => line.split(","));
    expect(cells).toHaveLength(1344);
    const networks = new Set(cells.map(([type, network]) => `${type} ${network}`));
    const tables = [...networks].flatMap((network) => askText(`mpt table ${network} csv`).slice(1));
    const tabled = new Map(tables.map((line) => line.split(",")).map((row) => [row.slice(0, 4).join(), row[5]]));
    expect(tables).toHaveLength(1344);

    for (const [type, network, node, site, , sys] of cells) {
      const question = `mpt ${type} ${network} ${node && `node ${node}`} site ${site}`;
      const inTable = tabled.get([type, network, node, site].join());
      if (sys === "don't use") {
        expect(() => ask(question)).toThrow("area 0");
        expect(inTable).toBe("");
        continue;
      }
      const back = ask(`mpt ${sys}`);
      expect([ask(question).sys, inTable]).toEqual([sys, sys]);
      expect([back.type, back.network, back.node, back.site].join()).toBe([type, network, node, site].join());
    }
  });

  test("a table marks the codes that may not be used", () => {
    const marked = askRows("mpt table national 1").filter((row) => row.warnings.length > 0);
    expect(marked.map(({ node, site, sys }) => [node, site, sys])).toEqual([
      [23, 8, "5BC1"],
      [32, 16, undefined],
    ]);
    expect(askText("mpt table national 1").at(-1)).toBe("  32    16     0  ----  do not use: area 0");
  });

  test("every line of CSV has the same columns, even under JSON", () => {
    const lines = askText("mpt table national 1 csv --json");
    expect(lines).toHaveLength(513);
    expect(new Set(lines.map((line) => line.split(",").length))).toEqual(new Set([7]));
  });

  test.each([
    ["regional", 0],
    ["regional 0 1 3", 2],
    ["regional 0,1 0109 4009", 3],
    ["national 4669 0x5109 0109", 2],
  ])("the lowest free network beside %s is %i", (neighbours, network) => {
    expect(ask(`mpt free ${neighbours}`).network).toBe(network);
  });

  test("the sheet of radio settings", () => {
    expect(ask("mpt radio national 1")).toMatchObject({ type: "national", network: 1, la: 9, lz: 0, sync: "C4D7" });
    expect(ask("mpt radio regional 5 french")).toMatchObject({ network: 5, la: 4, sync: "B433", synt: "4BCC" });
  });
});

describe("dialled numbers", () => {
  test.each([
    ["243-2001-322", "43/124", "2001 unit digits 3"],
    ["243-5500-907", "43/7007", "5500 group digits 3"],
    ["201-2510-32", "1/1032", "2510 digits 2"],
  ])("%s is %s", (number, address, fleet) => {
    for (const between of ["-", " ", "/", ""])
      expect(ask(`mpt ${number.replaceAll("-", between)}`).address).toBe(address);
    expect(ask(`mpt number ${address} fleet ${fleet}`).number).toBe(number);
  });

  test("an address that fits several numbers lists them, and picks none", () => {
    const answer = ask("mpt 43/7007 fleet 5500");
    expect(answer.candidates).toEqual(["243-5500-27", "243-5500-97", "243-5500-207", "243-5500-907"]);
    expect(answer.number).toBeUndefined();
    expect(answer.warnings).toHaveLength(1);
  });

  test("a number is always among its address's candidates", () => {
    const between = (min, max) => fc.integer({ min, max });
    const members = fc.oneof(between(20, 99), between(200, 998));
    fc.assert(
      fc.property(between(200, 327), between(2001, 5700), members, (prefix, fleet, member) => {
        const number = `${prefix}-${fleet}-${member}`;
        expect(ask(`mpt ${ask(`mpt ${number}`).address} fleet ${fleet}`).candidates).toContain(number);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe("channels", () => {
  test.each([
    ["channel 513 plan band3-1", { forwardHz: 177_212_500, returnHz: 185_212_500, officialChannel: 58 }],
    ["channel 787 plan BAND3-1", { forwardHz: 180_637_500, chan4: 3 }],
    ["channel 1 plan band3-2", { forwardHz: 201_212_500, returnHz: 193_212_500, officialChannel: 58 }],
    ["channel 288 plan regionet43", { forwardHz: 423_600_000, returnHz: 413_600_000 }],
    ["channel 288 at 423.6", { baseHz: 420_000_000 }],
    ["channel 3 base 160MHz step 6.25 offset -4600 kHz", { forwardHz: 160_018_750, returnHz: 155_418_750 }],
    ["frequency 180.6375", { channel: 787, plan: "band3-1", direction: "forward" }],
    ["frequency 413.6 MHz plan regionet43", { channel: 288, direction: "return" }],
    ["frequency 160.025 base 160 step 25k", { channel: 1 }],
  ])("%s", (typed, expected) => {
    expect(ask(`mpt ${typed}`)).toMatchObject(expected);
  });

  test.each(CHANNEL_PLANS)("every channel of $name goes both ways", (plan) => {
    for (let channel = plan.firstChannel; channel <= plan.lastChannel; channel++) {
      const { forwardHz, returnHz } = channelFrequencies(plan, channel);
      expect(channelsAt(plan, forwardHz)).toEqual([{ channel, direction: "forward" }]);
      expect(channelsAt(plan, returnHz)).toEqual([{ channel, direction: "return" }]);
    }
  });

  test("says so when a frequency serves two channels", () => {
    expect(warningsOf("mpt frequency 161 base 160 offset -1")).toContain("return frequency of channel 160");
  });
});

test.each([
  ["8000", "System code must be 0000 to 7FFF"],
  ["12041", "System code must be 0000 to 7FFF"],
  ["2F09 la 5", "LA must be 0 to 4"],
  ["2F09 lz 3 la 2", "LZ must be 0 to 2"],
  ["regional 128 site 1", "OPID must be 0 to 127"],
  ["regional 0 site 16", "Site must be 0 to 15"],
  ["regional 0 site 10", "share area 10 with site 0"],
  ["regional 0 node 1 site 1", "no nodes"],
  ["regional 0 site 1 lab 8", "LAB must be 0 to 7"],
  ["regional 0 site 1 ndd 1", "not both"],
  ["regional 0 site 1 site 2", "given twice"],
  ["regional 0 site 1 spare", 'Unexpected word "spare"'],
  ["regional 0 site", "Site is missing"],
  ["national 4 node 1 site 1", "NET must be 0 to 3"],
  ["national 0 site 1", "Node is missing"],
  ["national 0 node 0 site 1", "Node must be 1 to 32"],
  ["national 0 node 1 site 0", "Site must be 1 to 16"],
  ["national 0 node 32 site 16", "area 0"],
  ["national 0 zone 1", "Zone length LZ is missing"],
  ["national 0 zone 1 lz 2 la 5 area 3", "Area in zone 1 must be 8 to 15"],
  ["table local 0", "regional or national"],
  ["table national 4", "NET must be 0 to 3"],
  ["free national 0 1 2 3", "Every NET from 0 to 3 is taken"],
  ["199-2001-20", "Number prefix must be 200 to 327"],
  ["243-2000-20", "Fleet number must be 2001 to 6050"],
  ["243-2001-999", "group 90 to 99 or 900 to 998"],
  ["243-6050-21", "Ident must be 1 to 8100"],
  ["43/124", "Fleet number is missing"],
  ["128/124 fleet 2001", "Prefix must be 0 to 127"],
  ["43/124 fleet 2001 digits 2", "Ident in fleet 2001 must be 2 to 71"],
  ["43/124 fleet 5500", "Ident in fleet 5500 must be 7000 to 7699"],
  ["channel 1024 base 160", "Channel must be 0 to 1023"],
  ["channel 1 plan band3-1", "must be 513 to 1015"],
  ["channel 1", "Plan is missing"],
  ["channel 1 base 160 step 0", "Step must be above 0"],
  ["channel 1000 at 1", "Base frequency must be above 0"],
  ["frequency 423.601 plan regionet43", "420.0125 to 429.9875 MHz in steps of 12.5 kHz"],
  ["frequency 100", "in no plan"],
  ["frequency high", "Frequency must be a number of MHz"],
])("refuses mpt %s", (typed, message) => {
  expect(() => ask(`mpt ${typed}`)).toThrow(message);
});
