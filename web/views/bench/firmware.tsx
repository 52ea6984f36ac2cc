/** Installs the firmware on a board. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { messageOf } from "../../../lib/input-error.js";
import { choosePort } from "../../box/serial-link.js";
import { bundledImages, type Image, imagesIn } from "../../install/images.js";
import { type InstallProgress, install } from "../../install/install.js";
import { useParts } from "../../parts.js";
import { Button, Check, FileButton, Labelled, Verdict } from "../controls/basic.js";
import { confirmed } from "../controls/confirm.js";

const ERASE_QUESTION = "Erase the whole board first? Its settings, channels, contacts, log and PIN will be lost.";
/** Browsers know this attribute, and Preact's types do not. */
const WHOLE_FOLDER = { webkitdirectory: true };

function holdThePage(event: Event): void {
  event.preventDefault();
}

export function FirmwareView(): JSX.Element {
  const { bench, notices, port: usual } = useParts();
  const images = useSignal<readonly Image[] | undefined>(undefined);
  const chosen = useSignal(0);
  const erase = useSignal(false);
  const progress = useSignal<InstallProgress | undefined>(undefined);
  const outcome = useSignal<{ readonly text: string; readonly tone: "good" | "bad" } | undefined>(undefined);
  const image = images.value?.[chosen.value];
  const busy = progress.value !== undefined;

  function fail(error: unknown): void {
    outcome.value = { text: messageOf(error), tone: "bad" };
  }

  function offer(found: Promise<Image[]>): void {
    outcome.value = undefined;
    found.then((some) => {
      images.value = some;
      chosen.value = 0;
    }, fail);
  }

  async function run(): Promise<void> {
    if (!image || (erase.value && !(await confirmed(ERASE_QUESTION, "Erase and install")))) return;
    const port = await choosePort();
    if (!port) return notices.news("No port was chosen.");
    const erasing = erase.value;
    const onProgress = (now: InstallProgress): void => {
      progress.value = now;
    };
    outcome.value = undefined;
    onProgress({ text: "Opening the port" });
    window.addEventListener("beforeunload", holdThePage);
    try {
      // A board may come and go on USB as it restarts, and the page must not take its port then.
      if (bench.uses(port) || bench.connection.peek().kind === "page") usual.forget();
      if (bench.uses(port)) await bench.disconnect();
      await install(port, image, { erase: erasing, onProgress });
      const kept = erasing ? "The box starts with the default settings." : "The box has kept its settings.";
      const text = `Installed and verified selbox ${image.manifest.version}. ${kept} Press Connect a box to use it.`;
      outcome.value = { text, tone: "good" };
      notices.news(text);
    } finally {
      window.removeEventListener("beforeunload", holdThePage);
      progress.value = undefined;
      erase.value = false;
    }
  }

  useEffect(() => offer(bundledImages()), []);
  return (
    <fieldset class="stack" disabled={busy} aria-label="Install firmware">
      <p class="caption">
        Plug the board in by USB, choose it here, and press Install firmware. Its settings, channels and contacts are
        kept.
      </p>
      {images.value?.length === 0 && (
        <p class="warning">
          No images came with this page. Make one with npm run firmware, and open the folder build/firmware/images.
        </p>
      )}
      {image && (
        <Labelled label="Board">
          <select
            aria-label="Board"
            value={chosen.value}
            onChange={({ currentTarget }) => {
              chosen.value = currentTarget.selectedIndex;
            }}
          >
            {images.value?.map(({ manifest: { board, chip, version } }, index) => (
              <option value={index}>{`${board} (${chip}), selbox ${version}`}</option>
            ))}
          </select>
        </Labelled>
      )}
      <Check
        label="Erase the stored settings too"
        on={erase.value}
        onChange={(on) => {
          erase.value = on;
        }}
      />
      <div class="bar">
        <Button class="primary" disabled={!image} onClick={() => run().catch(fail)}>
          Install firmware
        </Button>
        <FileButton text="Open a folder of images" {...WHOLE_FOLDER} onFiles={(files) => offer(imagesIn(files))} />
      </div>
      {progress.value && <progress aria-label="Installing" value={progress.value.share} />}
      {progress.value && <Verdict text={`${progress.value.text}…`} />}
      {outcome.value && <Verdict {...outcome.value} />}
    </fieldset>
  );
}
