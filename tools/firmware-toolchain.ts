/** Finds the Moddable SDK and ESP-IDF, in a shell that has been told of neither, and runs their programs. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { InputError } from "../lib/input-error.js";
import { projectPath } from "./paths.js";

/** The engine's faults differ from release to release, and we know only this one's. */
export const SDK_VERSION = "8.2.3";
/** The release that the SDK asks for. Like the SDK, we take any patch of it. */
const IDF_VERSION = "6.0";
export const INSTALL_SDK = `npx xs-dev@1.12 setup --release ${SDK_VERSION}`;
export const INSTALL_IDF = "npx xs-dev@1.12 setup --device esp32";

export type Environment = Readonly<NodeJS.ProcessEnv>;

/** The variables that a shell has after it sources `script`, and what the script said. Its status means little. */
function source(script: string, env: Environment): { env: Environment; said: string } {
  const program = 'script=$1 node=$2; set --; (. "$script" >&2; "$node" -p "JSON.stringify(process.env)")';
  const result = spawnSync("bash", ["-c", program, "bash", script, process.execPath], {
    env,
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
  });
  if (result.error) throw new InputError(`cannot run bash: ${result.error.message}`);
  return { env: result.stdout ? JSON.parse(result.stdout) : env, said: result.stderr };
}

/** The user's own variable comes first, then xs-dev's record of it, then the folder where xs-dev installs. */
function findFolder(variable: "MODDABLE" | "IDF_PATH", usual: string): string {
  const own = process.env[variable];
  if (own) return own;
  const share = join(homedir(), ".local", "share");
  const record = join(share, "xs-dev-export.sh");
  return (existsSync(record) && source(record, process.env).env[variable]) || join(share, usual);
}

function textOf(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

/** xs-dev's `setup` keeps whatever is in the folder already, so a wrong release has to go first. */
function wrongVersion(name: string, folder: string, found: string, wanted: string, install: string): InputError {
  return new InputError(`${folder} holds ${name} ${found}, not ${wanted}: move it away, and run \`${install}\``);
}

/** The environment for the SDK's tools, with our own tsc ahead of any other. */
export function sdkEnvironment(): Environment {
  if (process.platform === "win32") throw new InputError("the firmware builds on Linux or macOS; on Windows, use WSL");
  const sdk = findFolder("MODDABLE", "moddable");
  const version = textOf(join(sdk, "tools", "VERSION"))?.trim();
  if (!version) throw new InputError(`no Moddable SDK at ${sdk}: run \`${INSTALL_SDK}\`, or set MODDABLE`);
  if (version !== SDK_VERSION) throw wrongVersion("Moddable SDK", sdk, version, SDK_VERSION, INSTALL_SDK);

  const tools = join(sdk, "build", "bin", process.platform === "darwin" ? "mac" : "lin", "release");
  if (!existsSync(join(tools, "mcconfig"))) {
    throw new InputError(`the Moddable SDK at ${sdk} has no mcconfig: move it away, and run \`${INSTALL_SDK}\``);
  }
  const PATH = [projectPath("node_modules/.bin"), tools, process.env.PATH].join(delimiter);
  return { ...process.env, MODDABLE: sdk, PATH };
}

function hasIdfTools(env: Environment): boolean {
  const folders = env.PATH?.split(delimiter) ?? [];
  return ["idf.py", "esptool"].every((tool) => folders.some((folder) => existsSync(join(folder, tool))));
}

/** Adds ESP-IDF's compilers, Python and esptool. */
export function withIdf(sdk: Environment): Environment {
  const idf = findFolder("IDF_PATH", join("esp32", "esp-idf"));
  const numbers = textOf(join(idf, "tools", "cmake", "version.cmake"));
  if (!numbers) throw new InputError(`no ESP-IDF at ${idf}: run \`${INSTALL_IDF}\`, or set IDF_PATH`);
  const version = [...numbers.matchAll(/set\(IDF_VERSION_M(?:AJ|IN)OR (\d+)\)/g)].map((match) => match[1]).join(".");
  if (version !== IDF_VERSION) throw wrongVersion("ESP-IDF", idf, version, IDF_VERSION, INSTALL_IDF);

  // A shell that is set up already may owe it to another installer, whose tools export.sh would not find.
  if (sdk.IDF_PATH && hasIdfTools(sdk)) return sdk;
  const script = join(idf, "export.sh");
  const { env, said } = source(script, { ...sdk, IDF_PATH: idf });
  if (hasIdfTools(env)) return env;
  process.stderr.write(said);
  throw new InputError(`${script} did not find ESP-IDF's tools: run \`${INSTALL_IDF}\``);
}

/** Runs a program from the project's root. Its output is shown as it comes, or else returned. */
export function runTool(
  env: Environment,
  command: string,
  words: readonly string[],
  output: "show" | "return",
): string {
  const result = spawnSync(command, words, {
    cwd: projectPath(),
    env,
    stdio: output === "show" ? "inherit" : "pipe",
    encoding: "utf8",
  });
  if (result.error) throw new InputError(`cannot run ${command}: ${result.error.message}`);
  const text = `${result.stdout ?? ""}${result.stderr ?? ""}`;
  if (result.status === 0) return text;
  process.stderr.write(text);
  throw new InputError(`${command} failed`);
}
