/** multimon-ng, the usual open decoder of tone calls and DTMF. */
import { spawnSync } from "node:child_process";
import { RATE_HZ, toPcm } from "../../sim/channel/audio.js";
import { runProgram } from "./programs.js";

const MULTIMON_RATE_HZ = 22050;

function rawAt(rateHz: number): string[] {
  return ["-t", "raw", "-e", "signed", "-b", "16", "-c", "1", "-r", String(rateHz), "-"];
}

function forMultimon(audio: Float32Array): Buffer {
  return runProgram("sox", ["-D", ...rawAt(RATE_HZ), ...rawAt(MULTIMON_RATE_HZ)], new Uint8Array(toPcm(audio).buffer));
}

function wordsFor(decoder: string): string[] {
  return ["-q", "-c", "-a", decoder, "-t", "raw", "-"];
}

/** What one of its decoders prints, a line at a time, without the decoder's name. */
export function multimon(decoder: string, audio: Float32Array): string[] {
  const lines = runProgram("multimon-ng", wordsFor(decoder), forMultimon(audio)).toString().split("\n");
  return lines.filter((line) => line.startsWith(`${decoder}: `)).map((line) => line.slice(decoder.length + 2).trim());
}

/** Its CPU time for a second of audio. Node cannot tell a child's, so the shell's `times` does. */
export function multimonCpuMs(decoder: string, audio: Float32Array): number {
  const script = 'multimon-ng "$@" >/dev/null; times';
  const { stdout } = spawnSync("sh", ["-c", script, "sh", ...wordsFor(decoder)], { input: forMultimon(audio) });
  const times = [...stdout.toString().matchAll(/(\d+)m([\d.]+)s/g)];
  const seconds = times.reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
  return (1000 * seconds) / (audio.length / RATE_HZ);
}
