import { Command, CommanderError, Option } from "commander";
import { identify } from "../firmware/identity/commands.js";
import type { ModeName } from "../firmware/modes.js";
import { MODE } from "../firmware/modes.js";
import { CONSOLE_BAUD } from "../firmware/settings/box-settings.js";
import { parseValue } from "../firmware/settings/setting.js";
import { InputError, messageOf } from "../lib/input-error.js";
import { VERSION } from "../lib/version.js";
import { RADIO_FAULTS } from "../sim/mpt-radio/index.js";
import { checkInputRate, checkRate } from "../sim/resampler.js";
import { TRANSCEIVER_TYPES } from "../sim/transceiver/index.js";
import { addressSpaceAdvice } from "./address-space.js";
import type { ConsoleOptions } from "./console.js";
import { decode } from "./decode.js";
import { encode, optionsFirst } from "./encode.js";
import { say } from "./files.js";
import { rateOption, secondsOption, setOption } from "./options.js";
import { addRunOptions, type RunOptions } from "./run-options.js";
import { sim } from "./sim.js";
import { web } from "./web.js";
import { parsePort, USUAL_PORT } from "./web-server.js";

function addMode(text: string, earlier: readonly ModeName[] = []): ModeName[] {
  return [...earlier, ...text.split(",").map((name) => parseValue(MODE, name) as ModeName)];
}

function program(): Command {
  const selbox = new Command("selbox")
    .description("A radio signalling box: HF selcall, MPT 1327, tone selcall, DTMF and SITOR")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text) => say(text.replace(/^error: /, "").trim()) });

  selbox
    .command("decode")
    .description("report the calls in recordings or a live stream")
    .argument(
      "<file...>",
      "WAV, AIFF, FLAC, MP3, Ogg, M4A or WebM; - is a stream of those or of raw signed 16-bit mono",
    )
    .option("--mode <mode>", `${MODE.choices.join(", ")}; may be repeated (default: all)`, addMode)
    .option("--json", "print one JSON object a line")
    .addOption(rateOption("sample rate of a raw stream, such as 48000 or 24k", checkInputRate))
    .addOption(setOption())
    .action(decode);

  selbox
    .command("encode")
    .description("write the audio of one console command")
    .argument("<command...>", "such as: selcall 5678 (see `echo help | selbox sim`)")
    .requiredOption("-o, --output <file>", "the WAV file to write; - is standard output")
    .addOption(rateOption("sample rate", checkRate))
    .option("--gps <file>", "NMEA sentences; the last fix is used")
    .addOption(secondsOption("stop after this long (default: 10 for a signal with no end)"))
    .addOption(setOption())
    .action(encode);

  selbox
    .command("id")
    .description("work out Project 25, ITU-R M.491 and MPT 1327 identities")
    .argument("[words...]", "such as: p25 KS2XBL, sitor 32610, mpt 2F09")
    .option("--json", "print one JSON object")
    .allowUnknownOption()
    .action((words: string[], { json }: { json?: boolean }) => {
      for (const line of identify(words, json === true)) process.stdout.write(`${line}\n`);
    });

  addRunOptions(selbox.command("run"))
    .description("be a real station, on this computer's sound card and a cable to the radio")
    .action(async (options: RunOptions) => (await import("./run.js")).run(options));

  selbox
    .command("sim")
    .description("run the firmware here, with its console on standard input and output")
    .option("--rx <file>", "audio that the box hears")
    .option("--tx <file>", "WAV file for the audio that it sends")
    .option("--gps <file>", "bytes for its GPS port")
    .option("--state <folder>", "stands in for its flash")
    .addOption(secondsOption("end after this long"))
    .addOption(rateOption("sample rate of --tx, and of a raw --rx", checkInputRate))
    .addOption(setOption())
    .option("--realtime", "keep to the real clock even when standard input is not a terminal")
    .option("--paced", "hold the console to its baud rate, as on a board")
    .addOption(
      new Option(
        "--radio [kind]",
        "a simulated transceiver of that type on the control port; or else an MPT 1327 radio on the air, with that fault, for mpt test",
      ).choices([...TRANSCEIVER_TYPES, ...RADIO_FAULTS]),
    )
    .action(sim);

  selbox
    .command("console")
    .description("talk to a real box; with no port, list the ports")
    .argument("[port]", "such as /dev/ttyUSB0 or COM3")
    .addOption(
      new Option("--baud <rate>", "the box's console.baud")
        .choices(CONSOLE_BAUD.choices)
        .default(CONSOLE_BAUD.choices[0]),
    )
    .addOption(secondsOption("after a piped script, go on listening for this long"))
    // The serial library is native code, which the other commands must not depend on.
    .action(async (port: string | undefined, options: ConsoleOptions) =>
      (await import("./console.js")).talkToBox(port, options),
    );

  selbox
    .command("web")
    .description("serve the page to this computer, and print its address")
    .option("--port <n>", `0 is any free one (default: ${USUAL_PORT}, if it is free)`, parsePort)
    .action(web);
  return selbox;
}

/** A reader such as `head` may close the pipe early, which is no fault. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") say(`standard output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
}

/** Gives the exit status. */
export async function obey(words: readonly string[]): Promise<number> {
  process.stdout.on("error", onOutputError);
  try {
    await program().parseAsync(words[0] === "encode" ? ["encode", ...optionsFirst(words.slice(1))] : words, {
      from: "user",
    });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    if ((error as NodeJS.ErrnoException).code === "EPIPE") return 0;
    say(
      error instanceof InputError
        ? messageOf(error)
        : ((/memory|allocat/i.test(String(error)) ? addressSpaceAdvice() : undefined) ??
            `internal fault: ${messageOf(error)}`),
    );
    return 1;
  }
}
