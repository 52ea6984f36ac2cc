import type { StorePort } from "../ports.js";
import type { Device, Storage } from "./device.js";

const NAMESPACE = "selbox";

/** The store, in ESP-IDF's NVS. It is opened at first use, so that damaged flash fails a read and not the start. */
export class Store implements StorePort {
  readonly #keyValue: Device["keyValue"];
  #storage: Storage | undefined;

  constructor(keyValue: Device["keyValue"]) {
    this.#keyValue = keyValue;
  }

  read(key: string): string | undefined {
    return this.#open().read(key) as string | undefined;
  }

  write(key: string, text: string): void {
    this.#open().write(key, text);
  }

  remove(key: string): void {
    this.#open().delete(key);
  }

  #open(): Storage {
    this.#storage ??= this.#keyValue.open({ path: NAMESPACE, format: "string" });
    return this.#storage;
  }
}
