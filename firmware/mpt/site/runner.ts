/** Runs the test site on the box: it holds the transmitter and the receiver, and passes on the site's news. */
import type { Sound } from "../../../lib/dsp/sound.js";
import { InputError } from "../../../lib/input-error.js";
import { isForbiddenSys, SYNC_WORDS } from "../../../lib/mpt/ccsc.js";
import type { HeardWord } from "../../../lib/mpt/receiver.js";
import { Site } from "../../../lib/mpt/site/site.js";
import type { Notice } from "../../../lib/mpt/site/types.js";
import type { Listener, Mode, ModeDefinition, Services } from "../../services.js";
import type { Transmission, TransmitOutcome } from "../../transmit/transmission.js";
import { Monitor } from "../monitor/monitor.js";
import { MPT_CHANNEL } from "../settings.js";
import { type TestPlan, TestRun } from "../test/run.js";
import { newsOf, publish, siteOff, siteOn, warning } from "./report.js";
import { MPT_LIMIT, siteConfig } from "./settings.js";

interface OnAir {
  readonly site: Site;
  readonly transmission: Transmission;
  /** `mpt.channel` when it was last read. A move takes the site elsewhere until the setting changes. */
  channelSetting: number;
  releaseReceiver?: () => void;
}

export class SiteRunner implements Mode {
  readonly #box: Services;
  readonly #definition: ModeDefinition;
  #onAir: OnAir | undefined;
  #test: TestRun | undefined;
  /** The one that listens while the site is off. */
  #monitor: Monitor | undefined;

  constructor(box: Services, definition: ModeDefinition) {
    this.#box = box;
    this.#definition = definition;
  }

  get site(): Site | undefined {
    return this.#onAir?.site;
  }

  get test(): TestRun | undefined {
    return this.#test;
  }

  /** The site's own system code while it is on, and otherwise the one that is being heard. */
  get system(): number | undefined {
    return this.#onAir ? this.#onAir.site.config.sys : this.#monitor?.system;
  }

  get working(): boolean {
    return this.#onAir !== undefined && this.#onAir.site.tasks.all.length > 0;
  }

  listen(): Listener {
    const onAir = this.#onAir;
    if (!onAir) {
      // A monitor that has been closed is let go, for the heap's sake.
      this.#monitor = new Monitor(this.#box, undefined, (closed) => {
        if (this.#monitor === closed) this.#monitor = undefined;
      });
      return this.#monitor;
    }
    const { site } = onAir;
    this.#followSettings(onAir);
    const runner = this;
    const tap = {
      direction: "return" as const,
      get quiet(): boolean {
        return runner.#test !== undefined;
      },
      onWord: (heard: HeardWord): void => {
        if (this.#onAir !== onAir) return;
        this.#test?.evidence?.noteWord(heard);
        site.hear(heard);
      },
      onBadWord: (): void => {
        this.#test?.evidence?.noteBadWord();
        site.hearBadWord();
      },
    };
    const monitor = new Monitor(this.#box, tap);
    return {
      hear: (samples: Int16Array, count: number, endMs: number): void => {
        monitor.hear(samples, count, endMs);
        this.#test?.evidence?.meter.hear(samples, count);
        site.tick(endMs);
      },
      get busy(): boolean {
        return monitor.busy;
      },
      close: (): void => monitor.close(),
    };
  }

  turnOn(): Site {
    if (this.#onAir) return this.#onAir.site;
    const box = this.#box;
    const site: Site = new Site(siteConfig(box.settings), (notice) => this.#onNotice(site, notice));
    const limitMinutes = box.settings.get(MPT_LIMIT);
    const transmission: Transmission = {
      next: (startMs: number): Sound => site.forward.next(startMs),
      priority: "call",
      listenFirst: false,
      endless: true,
      limitMs: limitMinutes * 60_000,
      onEnd: (outcome: TransmitOutcome): void => {
        if (this.#onAir?.site !== site) return;
        const timedOut = outcome === "time-limit";
        this.turnOff(timedOut ? `after the ${limitMinutes} min that mpt.limit allows` : undefined);
      },
    };
    box.transmitter.send(transmission);
    const onAir: OnAir = { site, transmission, channelSetting: site.config.channel };
    this.#onAir = onAir;
    this.#announce(site);
    onAir.releaseReceiver = box.borrowReceiver(this.#definition);
    return site;
  }

  turnOff(reason?: string): void {
    const onAir = this.#onAir;
    if (!onAir) return;
    this.#onAir = undefined;
    this.#test?.stop();
    this.#box.transmitter.cancel(onAir.transmission);
    onAir.releaseReceiver?.();
    publish(this.#box, siteOff(reason));
  }

  stop(): void {
    this.turnOff();
  }

  /** Turns the site on for the test, if it is off, and then off again. */
  startTest(plan: TestPlan): void {
    if (this.#test) throw new InputError("A test is running; mpt test stop ends it");
    const wasOn = this.#onAir !== undefined;
    this.#test = new TestRun(this.#box, this.turnOn(), plan, () => {
      this.#test = undefined;
      if (!wasOn) this.turnOff();
    });
  }

  #followSettings(onAir: OnAir): void {
    const { site } = onAir;
    const before = site.config;
    const channelSetting = this.#box.settings.get(MPT_CHANNEL);
    const channel = channelSetting === onAir.channelSetting ? before.channel : channelSetting;
    onAir.channelSetting = channelSetting;
    site.configure({ ...siteConfig(this.#box.settings), channel });
    const { sys, sync } = site.config;
    if (sys !== before.sys || channel !== before.channel || sync !== before.sync) this.#announce(site);
  }

  #announce({ config }: Site): void {
    publish(this.#box, siteOn(this.#box, config));
    if (isForbiddenSys(config.sys, SYNC_WORDS[config.sync].control)) publish(this.#box, warning("forbidden-sys"));
  }

  #onNotice(site: Site, notice: Notice): void {
    if (site !== this.site) return;
    this.#test?.note(notice);
    const news = newsOf(this.#box, notice, site.config);
    const toldByTest = this.#test !== undefined && (notice.kind === "outcome" || notice.kind === "ringing");
    publish(this.#box, toldByTest ? { event: news.event } : news);
  }
}
