/// <reference path="../../../hal/esp32/missing-typings.d.ts" />
/** The C of the stand-ins for the SDK's modules: rig/sdk.c and rig/i2c.c. */

export function startTimer(this: unknown, callback: () => void, delayMs: number, periodMs: number): void {
  native("xs_rig_timer").call(this, callback, delayMs, periodMs);
}

export class NativeSerial extends Native("xs_rig_serial_destructor") {
  open(port: number, baud: number, onReadable: () => void, onWritable: (roomBytes: number) => void): void {
    native("xs_rig_serial_open").call(this, port, baud, onReadable, onWritable);
  }
  read(): ArrayBuffer | undefined {
    return native("xs_rig_serial_read").call(this);
  }
  write(bytes: ArrayBuffer): void {
    native("xs_rig_serial_write").call(this, bytes);
  }
  close(): void {
    native("xs_rig_serial_close").call(this);
  }
}

export function transfer(this: unknown, address: number, reads: boolean, bytes: Uint8Array, done: unknown): void {
  native("xs_rig_i2c_transfer").call(this, address, reads, bytes, done);
}

/** No button is ever pressed. */
export class NativeDigital {
  read(): 0 | 1 {
    return native("xs_rig_pin").call(this);
  }
  write(level: 0 | 1): void {
    native("xs_rig_pin").call(this, level);
  }
}

export class NativeStorage {
  read(key: string): string | undefined {
    return native("xs_rig_store_read").call(this, key);
  }
  write(key: string, text: string): void {
    native("xs_rig_store_write").call(this, key, text);
  }
  delete(key: string): void {
    native("xs_rig_store_write").call(this, key);
  }
}
